import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { expectRoundTrips, randomFiller } from '@test/round-trip';
import { mivUnits, vpccUnits } from '@test/streams';
import { AtlasDecoder } from '../atlas/decoder';
import { StreamError } from '../base/errors';
import { read } from '../bits/read';
import { walkTrace } from '../bits/trace';
import { presets, write } from '../bits/write';
import { NalType } from './atlas/nal-types';
import { explain } from './glossary/lookup';
import { v3c_unit_header } from './v3c/unit';
import { v3c_parameter_set } from './v3c/vps';
import { findExtension } from './v3c/vps-extensions';

/** Every element and structure that the seeded values have reached, apart from VUI. */
const reached = new Set<string>();

/** Writes seeded values around `given`, reads them back and writes them again. Nothing if they cannot be coded. */
function roundTrip(table: any, given: any, seed: number) {
  const filler = randomFiller(seed);
  // A run of no bytes cannot be told from none.
  const value = (element: any) => {
    const drawn = filler.value(element);
    return drawn === '' ? 'c3' : drawn;
  };
  let written;
  try {
    written = write<any>(table, given, { fill: { ...filler, value }, trace: true });
  } catch (error) {
    if (error instanceof StreamError && /^(atlas\.|limit|syntax\.(reserved|width))/.test(error.finding.rule))
      return undefined;
    throw error;
  }
  const back = read(table, written.bytes);
  expect([back.value, back.bitCount], `seed ${seed}`).toEqual([written.value, written.bitCount]);
  expect(write<any>(table, back.value).bytes, `seed ${seed}`).toEqual(written.bytes);
  walkTrace(written.trace, ({ name }, path) => path.includes('vui_parameters') || reached.add(name));
  return written.bytes;
}

/** These have tests of their own. */
const OTHERS = ['sei_rbsp', 'vui_parameters'];

const seeds = (count: number) => Array.from({ length: count }, (_, i) => i + 1);
const decoderOf = (units: any[]) =>
  new AtlasDecoder({ vps: write(v3c_parameter_set, units[0].v3c_parameter_set, { fill: presets }).value });
const nal = (nal_unit_type: number, payload = {}) => ({
  nal_unit_header: { nal_unit_type, nal_layer_id: 0 },
  ...payload,
});

/** Each NAL unit is coded under the ones before it. Gives how many runs reached their end. */
const runsOf = (count: number, units: any[], nalsOf: (seed: number) => any[]) =>
  seeds(count).filter((seed) => {
    const decoder = decoderOf(units);
    return nalsOf(seed).every((given, i) => {
      const bytes = roundTrip(decoder.table, given, seed * 8 + i);
      return bytes && decoder.push(bytes);
    });
  }).length;

test('unit headers of every type take 32 bits', () => {
  for (const type of seeds(31)) expect(roundTrip(v3c_unit_header, { vuh_unit_type: type }, type)).toHaveLength(4);
  expectRoundTrips(v3c_unit_header, { vuh_unit_type: 0 });
});

describe('V3C parameter set', () => {
  const atlases = { vps_atlas_count_minus1: 1, vps_atlas_id: [5, 2] };
  const extended = (more: any) => ({ ...atlases, vps_extension_present_flag: 1, ...more });

  test('with each form of extension', () => {
    const counted = extended({
      vps_extension_count: 4,
      vps_extension: [1, 2, 3, 9].map((type) => ({ vps_extension_type: type })),
    });
    for (const given of [atlases, counted])
      expect(seeds(60).filter((seed) => roundTrip(v3c_parameter_set, given, seed))).toHaveLength(60);
  });

  test.each([
    [
      'opaque',
      { vps_extension_8bits: 1, vps_extension_length_minus1: 1, vps_extension_data_byte: 'abcd' },
      '1 00000001 010 1010101111001101',
      undefined,
    ],
    [
      'counted',
      { vps_extension: [{ vps_extension_type: 2, vps_miv_extension: { vme_embedded_occupancy_enabled_flag: 1 } }] },
      '1 00000001 00100 00000010 0000000000000001 01000000',
      1,
    ],
    [
      'flags',
      { vps_miv_extension_present_flag: 1, vps_miv_extension: { vme_embedded_occupancy_enabled_flag: 1 } },
      '1 01000000 010000',
      1,
    ],
  ])('the %s form has the bits worked out by hand, and is told from the others', (_, more, bits, flag) => {
    const { bytes, trace } = write(v3c_parameter_set, extended(more), { fill: presets, trace: true });
    const [start, end] = ['vps_extension_present_flag', 'alignment_bit_equal_to_one'].map(
      (name) => trace.find((node) => node.name === name)!.bitOffset,
    );
    expect(
      [...bytes]
        .map((byte) => byte.toString(2).padStart(8, '0'))
        .join('')
        .slice(start, end),
    ).toBe(bits.replaceAll(' ', ''));
    const back = read(v3c_parameter_set, bytes);
    expect([
      back.findings,
      findExtension(back.value, 'vps_miv_extension')?.vme_embedded_occupancy_enabled_flag,
    ]).toEqual([[], flag]);
  });
});

test('ASPS, AFPS, AAPS and tiles with every patch mode', () => {
  const asps = {
    asps_atlas_sequence_parameter_set_id: 0,
    asps_frame_width: 320,
    asps_frame_height: 200,
    asps_geometry_3d_bit_depth_minus1: 9,
    asps_log2_patch_packing_block_size: 3,
  };
  const afps = {
    afps_atlas_frame_parameter_set_id: 0,
    afps_atlas_sequence_parameter_set_id: 0,
    atlas_frame_tile_information: { afti_tile_id: [0] },
  };
  const tile = (type: number, header: any, modes: number[], patches: any[] = []) =>
    nal(type, {
      atlas_tile_layer_rbsp: {
        atlas_tile_header: { ath_atlas_frame_parameter_set_id: 0, ath_id: 0, ...header },
        atlas_tile_data_unit: { atdu_patch_mode: [...modes, 14], patch_information_data: patches },
      },
    });
  const list = {
    num_ref_entries: 2,
    st_ref_atlas_frame_flag: [1, 1],
    abs_delta_afoc_st: [1, 0],
    straf_entry_sign_flag: [1],
  };
  const predicted = {
    ath_type: 0,
    ath_atlas_frm_order_cnt_lsb: 1,
    ath_ref_atlas_frame_list_asps_flag: 0,
    ref_list_struct: list,
  };
  const whole = runsOf(100, vpccUnits(), () => [
    nal(NalType.ASPS, { atlas_sequence_parameter_set_rbsp: asps }),
    nal(NalType.AFPS, { atlas_frame_parameter_set_rbsp: afps }),
    nal(NalType.AAPS),
    tile(NalType.IDR_N_LP, { ath_type: 1, ath_atlas_frm_order_cnt_lsb: 0 }, [0, 0, 0, 1, 2]),
    tile(NalType.TRAIL_R, predicted, [0, 1, 2, 3, 4, 5], [{}, {}, { inter_patch_data_unit: { ipdu_patch_index: 0 } }]),
    tile(NalType.SKIP_R, { ath_type: 2 }, []),
    nal(NalType.AUD),
    nal(NalType.FD),
  ]);
  expect(whole).toBeGreaterThan(80);
});

test('CASPS and common atlas frames', () => {
  const casps = { casps_common_atlas_sequence_parameter_set_id: 0, casps_extension_present_flag: 1 };
  const caf = {
    common_atlas_frame_rbsp: {
      caf_common_atlas_sequence_parameter_set_id: 0,
      caf_extension_present_flag: 1,
      caf_miv_extension_present_flag: 1,
    },
  };
  const depth = (seed: number) => ({ depth_quantization: [{ dq_quantization_law: 2 * (seed % 3) }] });
  const whole = runsOf(100, mivUnits(), (seed) => [
    nal(NalType.CASPS, { common_atlas_sequence_parameter_set_rbsp: casps }),
    nal(NalType.CAF_IDR, {
      common_atlas_frame_rbsp: {
        ...caf.common_atlas_frame_rbsp,
        caf_miv_extension: { miv_view_params_list: depth(seed) },
      },
    }),
    nal(NalType.CAF_TRAIL, caf),
  ]);
  expect(whole).toBeGreaterThan(90);
});

test("a view list in the text's form is told from TMIV's", () => {
  const decoder = decoderOf(mivUnits());
  decoder.push(write(decoder.table, nal(NalType.CASPS), { fill: presets }).bytes);
  const pruning_parents = [{}, {}, { pp_is_root_flag: 0, pp_num_parents_minus1: 1, pp_parent_idx: [0, 1] }];
  const miv_view_params_list = { mvp_num_views_minus1: 2, mvp_pruning_graph_params_present_flag: 1, pruning_parents };
  for (const pruning_parents_dialect of ['text', 'TMIV']) {
    const caf = { common_atlas_frame_rbsp: { pruning_parents_dialect, caf_miv_extension: { miv_view_params_list } } };
    expect(
      read(decoder.table, write(decoder.table, nal(NalType.CAF_IDR, caf), { fill: presets }).bytes).value,
    ).toMatchObject(caf);
  }
});

test('the tests above reached every structure, and all that they reached is in the glossary', () => {
  const folders = ['v3c', 'atlas', 'miv'].map((name) => `src-shared/syntax/${name}`);
  const source = folders
    .flatMap((folder) => readdirSync(folder).map((file) => readFileSync(`${folder}/${file}`, 'utf8')))
    .join('');
  const named = [...source.matchAll(/\b[a-z]\.(?:struct|u|ue|se|i|fl|flag|bits|bytes)\(\[?'(\w+)'/g)].map(
    ([, name]) => name!,
  );
  expect(named.filter((name) => !explain(name) && !OTHERS.includes(name))).toEqual([]);
  expect([...reached].filter((name) => !explain(name) && !OTHERS.includes(name))).toEqual([]);
  const structures = [...source.matchAll(/\.struct\(\[?'(\w+)'/g)].map(([, name]) => name!);
  expect(structures.filter((name) => !reached.has(name) && !OTHERS.includes(name))).toEqual([]);
});
