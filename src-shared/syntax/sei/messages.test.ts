import { describe, expect, test } from 'vitest';
import { expectRoundTrips, randomFiller } from '@test/round-trip';
import { read } from '../../bits/read';
import { codedValues, walkTrace } from '../../bits/trace';
import { write } from '../../bits/write';
import { explain } from '../glossary/lookup';
import { vui_parameters } from '../vui/vui';
import { SEI_MESSAGES } from './catalogue';
import { sei_rbsp } from './message';

const bufferingPeriod: any = {
  bp_nal_hrd_params_present_flag: 1,
  bp_max_sub_layers_minus1: 0,
  bp_au_cab_removal_delay_length_minus1: 4,
  bp_dab_output_delay_length_minus1: 2,
};

const tableFor = (type: number) => (s: any) => sei_rbsp(s, SEI_MESSAGES[type]?.place === 'suffix', { bufferingPeriod });

/** Only one message, and no extension data: the filler says yes to neither. */
function randomMessage(type: number, seed: number) {
  const random = randomFiller(seed);
  const fill = {
    ...random,
    isPresent: (path: any) => path.at(-2) === 'ff_byte' && random.isPresent(path),
    choice: (choices: readonly any[]) => choices[seed % choices.length],
  };
  return write(
    tableFor(type),
    { sei_message: [{ payloadType: type, miv_registered_sei_message: { mrsm_payload_type: 11 * seed } }] } as any,
    { fill, trace: true },
  );
}

const TYPES = [
  ...Object.entries(SEI_MESSAGES).map(([type, { name }]) => [name, Number(type)] as const),
  ['reserved_sei_message', 300] as const,
];

const unexplained = (trace: any) => {
  const names = new Set<string>();
  walkTrace(trace, ({ name }) => explain(name) ?? names.add(name));
  return [...names];
};

describe('with seeded random values', () => {
  test.each(TYPES)('%s reads back as it was written, and each of its elements is in the glossary', (name, type) => {
    for (let seed = 1; seed <= 60; seed++) {
      const written = randomMessage(type, seed);
      const back = read(tableFor(type), written.bytes, { trace: true });
      expect([back.isComplete, back.findings, back.bitCount], `seed ${seed}`).toEqual([true, [], written.bitCount]);
      expect(write(tableFor(type), JSON.parse(JSON.stringify(codedValues(back.trace)))).bytes, `seed ${seed}`).toEqual(
        written.bytes,
      );
      // Some payloads fit both dialects, and are then read in the reference program's.
      const [ours, theirs] = [written, back].map(({ value }: any) => value.sei_message[0][name]);
      if (ours.dialect !== 'text' || theirs.dialect === 'text')
        expect(back.value, `seed ${seed}`).toEqual(written.value);
      expect(unexplained(back.trace)).toEqual([]);
    }
  });

  test('so does the VUI with its HRD parameters', () => {
    const table = (s: any) => vui_parameters(s, 11);
    expectRoundTrips(table, {}, 80);
    for (let seed = 1; seed <= 80; seed++)
      expect(unexplained(write(table, {}, { fill: randomFiller(seed), trace: true }).trace)).toEqual([]);
  });
});

const bytesOf = (bits: string) =>
  Uint8Array.from(bits.replaceAll(' ', '').match(/.{8}/g) ?? [], (byte) => parseInt(byte, 2));
const u = (value: number, bitCount: number) => value.toString(2).padStart(bitCount, '0');
const text = (characters: string) => [...`${characters}\0`].map((character) => u(character.charCodeAt(0), 8)).join('');
const [HALF_ONE, HALF_TWO, FLOAT_ONE] = [u(0x3c00, 16), u(0x4000, 16), u(0x3f800000, 32)];

/** The bits of a payload, closed and framed as 8.3.8 and F.2.1 say. */
function framed(type: number, bits: string): Uint8Array {
  const plain = bits.replaceAll(' ', '');
  const payload = bytesOf(plain.length % 8 === 0 ? plain : `${plain}10000000`);
  return Uint8Array.of(type, payload.length, ...payload, 0x80);
}

describe('bits worked from the syntax tables', () => {
  test.each<[number, string, object]>([
    [
      0,
      `1 0 ${u(3, 5)} ${u(1, 5)} ${u(0, 5)} 1 10 1 0 11 000 1 0101 0001 0110 0010`,
      {
        bp_cab_delay_offset: 2,
        bp_dab_delay_offset: 1,
        bp_atlas_cab_removal_delay_delta_minus1: 3,
        bp_nal_initial_cab_removal_delay: [[5]],
        bp_nal_initial_alt_cab_removal_offset: [[2]],
      },
    ],
    [1, '10010 011', { aft_au_cab_removal_delay_minus1: [18], aft_dab_output_delay: [3] }],
    [2, '11111111 11111111', { ff_byte: [255, 255] }],
    [
      3,
      `${u(255, 8)} ${u(7, 8)} ${u(0xab, 8)}`,
      { itu_t_t35_country_code_extension_byte: 7, itu_t_t35_payload_byte: 'ab' },
    ],
    [4, `${u(1, 8).repeat(16)} ${u(0xcd, 8)}`, { uuid_iso_iec_11578: '01'.repeat(16), user_data_payload_byte: 'cd' }],
    [5, '00101 1 0', { recovery_afoc_cnt: -2, exact_match_flag: 1, broken_link_flag: 0 }],
    [6, '', {}],
    [
      7,
      `${u(1, 32)} ${u(25, 32)} 00001 0 0 1 ${u(24, 9)} 1 ${u(59, 6)} 1 ${u(3, 6)} 0 00011 110`,
      { time_scale: 25, n_frames: 24, seconds_value: 59, minutes_value: 3, time_offset_value: -2 },
    ],
    [8, `${u(1, 16)} ${u(66, 16)} ${u(2, 8)}`, { manifest_sei_payload_type: [66], manifest_sei_description: [2] }],
    [9, `${u(5, 16)} ${u(0, 8)} ${u(2, 16)} 010 11111`, { prefix_sei_payload_type: 5, sei_prefix_data_bit: ['010'] }],
    [
      10,
      `0 1 1 0 0 ${u(0, 7)} ${u(3, 7)} 0 0001 0000 0010`,
      { asb_active_attribute_idx: [3], asb_active_map_idx: [0, 2] },
    ],
    [11, `0 ${u(0, 8)} ${u(1, 8)} 0000000 ${text('hev1')}`, { ccm_codec_id: [1], ccm_codec_4cc: ['hev1'] }],
    [
      12,
      `1 0 010 0 0100010000 00010 00001 11 0 1 0111 1 1 010 011 00100 00101 00110`,
      {
        soi_3d_bounding_box_scale_log2: 2,
        soi_object_idx: [3],
        soi_priority_value: [7],
        soi_3d_bounding_box_z: [2],
        soi_3d_bounding_box_size_z: [5],
      },
    ],
    [
      13,
      `0 1 000000 ${text('en')} 010 011 0 0 ${text('cat')} 1`,
      { oli_label_language: 'en', oli_label_idx: [2], oli_label: ['cat'], oli_persistence_flag: 1 },
    ],
    [
      14,
      '0 1 010 00001 0010 011 0 010 101 0 010 01 11',
      { pi_tile_id: [2], pi_patch_idx: [[5]], pi_patch_object_idx: [[[1, 3]]] },
    ],
    [
      15,
      '0 0 010 00000 0001 10 0 1 1 010 011 00100 1 1',
      {
        vri_rectangle_idx: [2],
        vri_bounding_box_left: [1],
        vri_bounding_box_height: [3],
        vri_rectangle_object_idx: [[1]],
      },
    ],
    [
      16,
      '1 0 000001 010 00001 000100 000111 10 0 1',
      { aoa_atlas_id: [4, 7], aoa_object_idx: [2], aoa_object_in_atlas: [[0, 1]] },
    ],
    [
      17,
      `${u(3, 10)} 0 1 000 ${u(90 << 16, 32)} ${u(45 << 16, 32)} ${u(0, 32)} ${FLOAT_ONE}`,
      { vcp_camera_id: 3, vcp_erp_vertical_fov: 45 << 16, vcp_clipping_far_plane: 1 },
    ],
    [
      18,
      `010 1 ${u(3, 10)} 0 1 ${u(0, 32)} ${FLOAT_ONE} ${u(0, 32)} ${u(0xffff, 16)} ${u(2, 16)} ${u(0, 16)} 0 1`,
      { vp_vcp_camera_id: 3, vp_position: [0, 1, 0], vp_rotation_qx: -1, vp_left_view_flag: 1 },
    ],
    [
      19,
      `0 0 ${u(1, 8)} 1 0 0 0 1 0 ${u(0x1234, 16)} 1 010 11 10 ${u(0xbeef, 16)}`,
      {
        decoded_high_level_hash: { daih_high_level_crc: 0x1234 },
        daih_tile_id: [3],
        decoded_atlas_tile_b2p_hash: [{ daih_atlas_tile_b2p_crc: 0xbeef }],
      },
    ],
    [
      20,
      `00000 00010 00 ${u(0, 8)} 010 00100`,
      { pir_packed_frame_id: [2], pir_top_left_tile_idx: [[1]], pir_bottom_right_tile_idx: [[3]] },
    ],
    [
      64,
      `0 010 ${u(1, 8)} ${u(0, 8)} 1 1 ${u(2, 32)} ${'1'.repeat(32)} 1`,
      { atp_attribute_idx: [1], atp_attribute_scale_minus1: [[2]], atp_attribute_offset: [[-1]] },
    ],
    [
      65,
      `1 0 ${u(1, 8)} ${u(4, 8)} 0 010 01 10 011`,
      {
        os_instance_index: [4],
        os_log2_threshold_minus1: [1],
        os_passes_count_minus1: [2],
        os_filter_size_minus1: [3],
      },
    ],
    [
      66,
      `1 1 ${u(1, 8)} ${u(0, 8)} 0 010 0 ${u(6, 5)} ${u(64, 8)}`,
      { dialect: 'text', gs_grid_size_minus2: [6], gs_threshold: [64] },
    ],
    [
      66,
      `1 1 ${u(1, 8)} ${u(0, 8)} 0 010 0 ${u(6, 7)} ${u(64, 8)}`,
      { dialect: 'TMC2', gs_grid_size_minus2: [6], gs_threshold: [64] },
    ],
    [
      67,
      `1 0 010 ${u(0, 7)} 0 ${u(1, 8)} ${u(0, 8)} 0 010 1 00010 ${u(10, 8)} ${u(6, 8)} ${u(9, 8)}`,
      {
        as_grid_size_minus2: [[2]],
        as_threshold: [[10]],
        as_threshold_variation: [[6]],
        as_threshold_difference: [[9]],
      },
    ],
    [
      128,
      `1 1 ${u(0, 8)} 00 0 0 0 1 ${u(5, 16)} 01 ${HALF_ONE} ${HALF_TWO} ${HALF_ONE}`,
      {
        dialect: 'text',
        vs_elementary_shape_operation: [1],
        elementary_shape: [{ primitive_shape: [{ es_view_idx: 5, spheroid_primitive: { sp_radius_y: 2 } }] }],
      },
    ],
    [
      129,
      '010 000001 000010 000011',
      { vs_handling_device_class: [1], vs_handling_application_class: [2], vs_handling_method: [3] },
    ],
    [130, `1 ${HALF_TWO} 0001011 101`, { gup_erode_threshold: 2, gup_delta_threshold: 10, gup_max_curvature: 5 }],
    [
      131,
      `0 1 000001 ${u(1, 16)} 0 11 0 1 0 10`,
      {
        ave_atlas_id: [0, 1],
        ave_view_enabled_in_atlas_flag: [
          [1, 0],
          [0, 1],
        ],
      },
    ],
    [132, '000001 000011 000101', { ov1_atlas_id: [3, 5] }],
    [
      133,
      '010 1 1 00100 00100 0 0 010 011',
      { gas_qs: 1, assisted_view: [{ block: [[{ gas_split_flag: 0, gas_zmin_delta: 1, gas_zmax_delta: -1 }]] }] },
    ],
    [
      134,
      '1 1 1 1 011 1 010 00100 00100 1 0 1 1 1 0 010 1',
      {
        block_based_geometry_features: [
          {
            bbgf_qs: 2,
            block: [[{ sub_block: [[{ bbgf_skip_flag: 1 }, { bbgf_zmin_delta: 1, bbgf_zmax_delta: 0 }]] }]],
          },
        ],
      },
    ],
    [135, `${u(255, 8)} ${u(2, 8)} ${u(9, 8)}`, { mrsm_payload_type: 257, mrsm_payload_byte: '09' }],
  ])('payload type %i', (type, bits, values) => {
    const bytes = framed(type, bits);
    const { value, findings, trace } = read(tableFor(type), bytes, { trace: true });
    expect(findings).toEqual([]);
    expect(value).toMatchObject({ sei_message: [{ payloadType: type, [SEI_MESSAGES[type]!.name]: values }] });
    expect(write(tableFor(type), codedValues(trace)).bytes).toEqual(bytes);
  });

  test('a VUI with HRD parameters', () => {
    const hrd = '0 1 0001 0010 0 1 011 010 00100 1 0 00101 010 1';
    const bits = `1 ${u(1, 32)} ${u(50, 32)} 0 1 ${hrd} 0 1 010 00100 011 0 1 0 1 001 010 011`;
    const { value, bitCount } = read((s: any) => vui_parameters(s, 3), bytesOf(`${bits}0000000`));
    expect(bitCount).toBe(bits.replaceAll(' ', '').length);
    expect(value).toMatchObject({
      vui_time_scale: 50,
      hrd_parameters: { hrd_cab_size_scale: 2, hrd_elemental_duration_in_tc_minus1: 2, hrd_low_delay_flag: 0 },
      max_coded_video_resolution: { mcv_geometry_width: 3, mcv_geometry_height: 2 },
      vui_unit_in_metres_flag: 1,
      vui_anchor_point: [1, 2, 3],
    });
    expect((value as any).hrd_parameters.hrd_sub_layer_parameters[1]).toEqual({
      hrd_bit_rate_value_minus1: [3, 4],
      hrd_cab_size_value_minus1: [0, 1],
      hrd_cbr_flag: [0, 1],
    });
  });
});

test('a payload that cannot be read is left out, and the next message is still read', () => {
  const { value, findings } = read(tableFor(8), Uint8Array.of(8, 2, 0, 9, 5, 1, 0b1_1_0_10000, 0x80));
  expect(findings).toMatchObject([{ rule: 'syntax.truncated' }]);
  expect(value).toEqual({
    sei_message: [
      { payloadType: 8, payloadSize: 2 },
      {
        payloadType: 5,
        payloadSize: 1,
        recovery_point: {
          recovery_afoc_cnt: 0,
          exact_match_flag: 1,
          broken_link_flag: 0,
          alignment_bit_equal_to_one: 1,
          alignment_bit_equal_to_zero: 0,
        },
      },
    ],
    rbsp_stop_one_bit: 1,
    rbsp_alignment_zero_bit: 0,
  });
});
