import { describe, expect, test } from 'vitest';
import { expectRoundTrips } from '@test/round-trip';
import { read } from '../../../bits/read';
import { codedValues } from '../../../bits/trace';
import { write } from '../../../bits/write';
import { vui_parameters } from '../vui';
import { H274_MESSAGES } from './kinds';
import { sei_rbsp, videoSeiMessage } from './message';

const rbsp = (codec: any) => (s: any) => sei_rbsp(s, { codec });

test('H.274 has 33 messages', () => expect(Object.keys(H274_MESSAGES)).toHaveLength(33));

describe.each(['vvc', 'hevc', 'avc'].map((codec, column) => [codec, column] as const))('in %s', (codec, column) => {
  const messages = Object.entries(H274_MESSAGES).flatMap(([name, [, ...types]]) =>
    types[column] ? [[name, types[column]] as const] : [],
  );
  test.each([...messages, ['a reserved message', 300] as const])(
    '%s reads back what was written',
    (_name, payloadType) => {
      expectRoundTrips(videoSeiMessage({ codec } as any), { payloadType }, 10);
    },
  );
});

test('the VUI reads back what was written', () => expectRoundTrips(vui_parameters));

/** Groups of binary digits, and of hexadecimal ones behind an x. */
const bytesOf = (text: string) => {
  const bits = text
    .split(' ')
    .map((part) =>
      part[0] === 'x'
        ? [...part.slice(1)].map((digit) => parseInt(digit, 16).toString(2).padStart(4, '0')).join('')
        : part,
    );
  expect(bits.join('').length % 8).toBe(0);
  return (bits.join('').match(/.{8}/g) ?? []).map((byte) => parseInt(byte, 2));
};

test('a VUI worked from the text', () => {
  const { value, bitCount } = read(
    vui_parameters,
    Uint8Array.from(bytesOf('1 0 1 1 1 1 xff x0005 x0007 0 1 x01 x08 x00 1 1 011 000')),
  );
  expect(value).toMatchObject({
    vui_sar_height: 7,
    vui_transfer_characteristics: 8,
    vui_full_range_flag: 1,
    vui_chroma_sample_loc_type_frame: 2,
  });
  expect(bitCount).toBe(77);
});

test.each([
  ['vvc', 3, 'xffff', { ff_byte: [255, 255] }],
  ['vvc', 4, 'xff x01 xabcd', { itu_t_t35_country_code_extension_byte: 1, itu_t_t35_payload_byte: 'abcd' }],
  ['vvc', 5, `x${'12'.repeat(16)} x41`, { user_data_payload_byte: '41' }],
  [
    'vvc',
    19,
    '0 01 0 00 0011 010 x00 001 x10 xf0 010 011 1 1',
    { fg_comp_model_value: { 1: [[1, -1]] }, fg_characteristics_persistence_flag: 1 },
  ],
  ['avc', 19, '0 00 0 00 0000 000 011', { fg_characteristics_repetition_period: 2 }],
  [
    'vvc',
    45,
    '1 0 0000011 0 000001 000100 x1234 x00 1 0',
    { fp_frame1_grid_position_y: 4, fp_current_frame_is_frame0_flag: 1 },
  ],
  ['vvc', 129, '1 1000000', { psii_self_contained_clvs_flag: 1 }],
  ['vvc', 132, 'x01 1 0000000 xbeef', { dph_sei_picture_crc: [0xbeef] }],
  ['hevc', 132, 'x01 x0001 x0002 x0003', { dph_sei_picture_crc: [1, 2, 3] }],
  ['vvc', 145, '', {}],
  ['vvc', 148, 'x00002710 x3d13 x4042', { ambient_illuminance: 10000, ambient_light_y: 16450 }],
  ['vvc', 149, '0 1 0 0 1 0 00 x00000100', { ccv_max_luminance_value: 256 }],
  ['vvc', 150, '0 1 1 00 011 x08 x10', { erp_guard_band_type: 3, erp_right_guard_band_width: 16 }],
  [
    'vvc',
    153,
    '0 1 100 00 00001 00100 01000 01100 10011 1 001 0 0011 1000000',
    { gcmp_face_rotation: [1, 0, 0, 0, 3], gcmp_guard_band_samples_minus1: 3 },
  ],
  ['vvc', 154, '0 1 000000 xffa60000 x00010000 x00000000', { yaw_rotation: -90 * 65536, pitch_rotation: 65536 }],
  [
    'vvc',
    155,
    `0 0 0 00000 x01 x00000002 x00000003 x0004 x0005 0000 101 1 x${'00000001'.repeat(4)} x0001000200030004 x01020304 1 001 010 011 100 000`,
    { rwp_packed_region_left: [4], rwp_guard_band_type: [[1, 2, 3, 4]] },
  ],
  [
    'vvc',
    156,
    '0000000011 0 1 0000 x00000001 x00000002 x00000003 x00000004 x00000005',
    { omni_viewport_id: 3, omni_viewport_ver_range: [5] },
  ],
  [
    'vvc',
    168,
    '0 1 1 x02 01 0 10',
    { ffi_top_field_first_flag: 1, ffi_display_elemental_periods_minus1: 2, ffi_source_scan_type: 1 },
  ],
  ['vvc', 204, '0 1 xff x0004 x0003 100000', { sari_sar_width: 4, sari_sar_height: 3 }],
  [
    'vvc',
    202,
    '0 0 0 0 0 1 1 0010 0 010 011 0 00000 x6100 010 1 0 1 011 1 0 x0001000200030004 101 10',
    {
      ar_label_update: [{ ar_label_idx: 2, ar_label: 'a' }],
      ar_object_update: [{ ar_object_label_idx: 2, ar_bounding_box_height: 4, ar_object_confidence: 5 }],
    },
  ],
  [
    'vvc',
    205,
    '000000 1 1 0001 000101 10 x02 000000 000011',
    { sdi_view_id_val: [2], sdi_associated_primary_layer_idx: [[3]] },
  ],
  [
    'vvc',
    179,
    `1 0 1 1 011 1 1 1 100000 101 0 000000 ${'0 000000 '.repeat(3)}1`,
    { exponent_focal_length_x: [32], mantissa_focal_length_x: [5] },
  ],
  ['vvc', 180, '010 011 1 1', { view_position: [2, 0] }],
  [
    'vvc',
    177,
    '1 0 0 0 00100 1 0011111 00001 10 1 011 1000',
    { depth_rep_info_element: [{ da_exponent: 31, da_mantissa: 2 }], depth_nonlinear_representation_model: { 1: 2 } },
  ],
  [
    'vvc',
    165,
    '0 001 000 000000001 011111111 0 1 1 1000',
    { alpha_opaque_value: 255, alpha_channel_clip_type_flag: 1 },
  ],
  ['vvc', 206, 'x0002 1 000000000000 001 x0000 x0001', { edrap_ref_rap_id: [0, 1] }],
  ['vvc', 47, '0 1 101 000', { display_orientation_transform_type: 5 }],
  ['hevc', 47, '0 1 0 x4000 1 1000', { hor_flip: 1, anticlockwise_rotation: 16384 }],
  [
    'vvc',
    142,
    '1 0 1 0 0000 000 1 1 000000001 000000010 000000011 000000100 1000000',
    { colour_transf_lut: [[1, 2, 3]], colour_transform_chroma_offset: 4 },
  ],
  ['vvc', 209, 'x0000003c 0 001 x00000001 x00000002 1000', { sii_sub_layer_num_units_in_shutter_interval: [1, 2] }],
  [
    'vvc',
    210,
    'x0004 1 1 1 1 1 010 1 011 1 0 1 1 1 1 1 0 1 1 010 011 010 0 1 0000000 xc0de',
    { nnpfc_pic_height_num_minus1: 2, nnpfc_padding_type: 1, nnpfc_payload_byte: 'c0de' },
  ],
  ['vvc', 211, '010 0 1 1 0 1 011 10 100', { nnpfa_no_foll_clvs_flag: 1, nnpfa_output_flag: [1, 0] }],
  ['vvc', 212, 'x01020304', { pi_hor_phase_den_minus1: 2, pi_ver_phase_num: 3 }],
] as const)('in %s, message %d worked from the text', (codec, type, bits, expected) => {
  const payload = bytesOf(bits);
  const bytes = Uint8Array.from([type, payload.length, ...payload, 0x80]);
  const { trace, findings } = read(rbsp(codec), bytes, { trace: true });
  expect(findings).toEqual([]);
  const values: any = codedValues(trace[0]!.children!.at(-1)!.children!);
  expect(Object.keys(values)).not.toContain('sei_reserved_payload_extension_data');
  const asObjects = (value: any): any =>
    typeof value === 'object'
      ? Object.fromEntries(Object.entries(value).map(([key, part]) => [key, asObjects(part)]))
      : value;
  expect(asObjects(values)).toMatchObject(asObjects(expected));
  expect(write(rbsp(codec), codedValues(trace)).bytes).toEqual(bytes);
});

test('a payload that is too short is a finding, and the next message is still read', () => {
  const { value, findings } = read<any>(rbsp('vvc'), Uint8Array.of(144, 1, 0, 147, 1, 18, 0x80));
  expect(findings).toMatchObject([
    { rule: 'syntax.truncated', element: 'clli_max_content_light_level', bitOffset: 16 },
  ]);
  expect(value.sei_message[1].alternative_transfer_characteristics.preferred_transfer_characteristics).toBe(18);
});
