import { expect, test } from 'vitest';
import { read } from '../../bits/read';
import { write } from '../../bits/write';
import { atlas_sequence_parameter_set_rbsp } from '../atlas/asps';
import { common_atlas_frame_rbsp } from './caf';
import { common_atlas_sequence_parameter_set_rbsp } from './casps';
import { vps_miv_2_extension } from './vps';

/** Reads bits that end with the stop bit. They must give no finding, and be written back as they were. */
function readBack(table: any, bits: string) {
  const digits = bits.replaceAll(' ', '');
  const bytes = Uint8Array.from(digits.match(/.{1,8}/g)!, (byte) => parseInt(byte.padEnd(8, '0'), 2));
  const { value, findings } = read<any>(table, bytes);
  expect(findings).toEqual([]);
  expect(write<any>(table, value).bytes).toEqual(bytes);
  return value;
}

test.each([
  ['TMIV 19.1', '1 0 0 00000000'],
  ['TMIV 19.0', '1 00000000'],
])('an ASPS with patch margins, as %s writes it', (dialect, extension) => {
  const start = '1 010 010 01001 01001 1 1 0 1 00000 100 0 0000 0 00 0 0';
  expect(readBack(atlas_sequence_parameter_set_rbsp, `${start} 1 00100000 ${extension} 1`)).toMatchObject({
    miv_2_dialect: dialect,
    asps_miv_2_extension: { asme_patch_margin_enabled_flag: 1, asme_colorized_geometry_enabled_flag: 0 },
  });
});

test('the VPS extension of TMIV 19.0 has one flag less', () => {
  const table = (s: any) => vps_miv_2_extension(s, [0], 'TMIV 19.0');
  expect(readBack(table, '1 0 0 0000 0 1 0 00000000').vme_patch_margin_enabled_flag).toBe(1);
  expect(read(table, new Uint8Array(3), { trace: true }).trace.at(-1)).toMatchObject({ bitOffset: 10 });
});

test.each([
  ['TMIV 19', '00011', ''],
  ['TMIV 18', '', '00011'],
])('chroma limits of 4 bits, as %s writes them', (dialect, inCasps, inList) => {
  const casps = readBack(
    (s: any) => common_atlas_sequence_parameter_set_rbsp(s, 10),
    `0000 1 1 11000000 000 0 1 ${inCasps} 0 0 00000000 1`,
  );
  expect(casps.casps_dialect).toBe(dialect);
  const [zeros, one] = [(count: number) => '0'.repeat(count), '00111111100000000000000000000000'];
  const orthographicView = `${zeros(6 * 32)} 0 1 00000010 ${zeros(32)} ${one} ${one}`;
  const list = `${zeros(16)} 0 ${orthographicView} 0 ${inList} 0001 1110 0010 1101`;
  const caf = readBack((s: any) => common_atlas_frame_rbsp(s, true, () => casps), `0000 0000 1 10000000 ${list} 1`);
  expect(Object.values(caf.caf_miv_extension.miv_view_params_list.chroma_scaling[0])).toEqual([1, 14, 2, 13]);
});

test.each([
  ['TMIV 19', '0'],
  ['TMIV 13', ''],
])('a VUI with axes, as %s writes it', (dialect, resolutionFlag) => {
  const vui = `0 0 ${resolutionFlag} 1 00 0 111 1 0 0`;
  const casps = readBack((s: any) => common_atlas_sequence_parameter_set_rbsp(s, 10), `0000 1 1 10000000 011 ${vui} 1`);
  expect(casps).toMatchObject({
    casps_dialect: dialect,
    casps_miv_extension: {
      vui_parameters: {
        coordinate_system_parameters: { csp_forward_axis: 0, csp_up_sign: 1 },
        vui_unit_in_metres_flag: 1,
      },
    },
  });
});
