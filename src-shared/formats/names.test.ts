import { expect, test } from 'vitest';
import { decodeText, parseJson } from '../base/text';
import { csvRows } from './csv';
import { fillPattern, frameFiles, matchPattern } from './pattern';
import { parseYuvName, yuvFileName } from './yuv';

test('patterns are filled and matched from any starting number', () => {
  expect(['f_%04d.ply', '%i', '100%%_%d'].map((pattern) => fillPattern(pattern, 12))).toEqual([
    'f_0012.ply',
    '12',
    '100%_12',
  ]);
  expect(
    matchPattern('vox10_%i.ply', ['vox10_1052.ply', 'vox10_999.ply', 'vox10_07.ply', 'vox10_1_n.ply']).map(
      ({ number }) => number,
    ),
  ).toEqual([999, 1052]);
  expect(() => frameFiles('a.ply', 2)).toThrow('as in a_%04d.ply');
});

test.each([
  ['S26_dec_GOF0_geometry_rec_1280x1344_10bit_p420.yuv', 1280, 10, '420'],
  ['S26_GOF1_attribute_320x256_8bit_p444.rgb', 320, 8, '444'],
  ['TMIV_A97_A_RP0_tex_c00_4096x2176_yuv420p10le.yuv', 4096, 10, '420'],
  ['v3_depth_64x64_YUV400p16le.yuv', 64, 16, '400'],
  ['d_64x64_gray16le.yuv', 64, 16, '400'],
  ['Name_1920x1080_50.yuv', 1920, 8, '420'],
])('%s gives its format', (name, width, bitDepth, chroma) => {
  const { format } = parseYuvName(name);
  expect(format).toMatchObject({ width, bitDepth, chroma });
  expect(parseYuvName(yuvFileName('a', format))).toEqual({ stem: 'a', format });
});

test('text is the same in every Unicode form', () => {
  const utf16 = Buffer.from('{"é":1}', 'utf16le');
  const utf32 = new Uint8Array(Uint32Array.from('\ufeff{"é":1}', (c) => c.codePointAt(0)).buffer);
  for (const bytes of [
    Buffer.from('\ufeff{"é":1}'),
    utf16,
    Buffer.from(utf16).swap16(),
    Buffer.from('\ufeff{"é":1}', 'utf16le'),
    utf32,
  ]) {
    expect(parseJson(bytes, 'a')).toEqual({ é: 1 });
  }
  expect(() => decodeText(Buffer.from('caf\xe9 ', 'latin1'), 'a.json')).toThrow('a.json is not text in UTF-8');
  expect(() => parseJson('{\r\n"a": 1\r\n"b": 2}', 'a.json')).toThrow('comma expected at line 3, column 1');
});

test('CSV keeps text from running as a formula, and negative numbers as they are', () => {
  expect(csvRows([['=1+1', -2, 'a,"b"\n']])).toBe(`"'=1+1",-2,"a,""b""\n"\n`);
});
