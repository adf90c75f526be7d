import { expect, test } from 'vitest';
import { seededRandom } from '@test/random';
import { InputError } from '../base/errors';
import { readPly } from './ply-reader';

const XYZ = 'property float x\nproperty float y\nproperty float z\n';
const RGB = (type = 'uchar') => `property ${type} red\nproperty ${type} green\nproperty ${type} blue\n`;
const ascii = (header: string, body: string) => `ply\nformat ascii 1.0\n${header}end_header\n${body}`;
const CLEAN = ascii(`element vertex 2\n${XYZ}${RGB()}`, '1 -2.5 300 10 20 30\n4 5 6 0 128 255\n');
const read = (file: string | Uint8Array) => readPly(typeof file === 'string' ? Buffer.from(file) : file, 'a.ply');

function binary(order: 'little' | 'big', newline = '\n') {
  const header = `ply\nformat binary_${order}_endian 1.0\nelement face 1\nproperty list uchar int vertex_indices\nelement vertex 2\nproperty uint8 blue\nproperty int16 z\nproperty list ushort float uv\nproperty float64 y\nproperty uchar red\nproperty uint x\nproperty uchar green\nend_header\n`;
  const field = (type: string, size: number, value: number) => {
    const view = new DataView(new ArrayBuffer(size));
    view[`set${type}`](0, value, order === 'little');
    return new Uint8Array(view.buffer);
  };
  const vertex = ([x, y, z, r, g, b]: number[]) => [
    Uint8Array.of(b), field('Int16', 2, z), field('Uint16', 2, 1), field('Float32', 4, 9), field('Float64', 8, y),
    Uint8Array.of(r), field('Uint32', 4, x), Uint8Array.of(g),
  ]; // prettier-ignore
  const face = [Uint8Array.of(10), new Uint8Array(40)];
  return Buffer.concat([
    Buffer.from(header.replaceAll('\n', newline)),
    ...face,
    ...vertex([1, -2.5, 300, 10, 20, 30]),
    ...vertex([4, 5, 6, 0, 128, 255]),
  ]);
}

test.each(
  Object.entries({
    clean: CLEAN,
    CRLF: CLEAN.replaceAll('\n', '\r\n'),
    CR: CLEAN.replaceAll('\n', '\r'),
    'a byte order mark': `\ufeff${CLEAN}`,
    'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
    'UTF-16, big-endian, unmarked': Buffer.from(CLEAN, 'utf16le').swap16(),
    'capitals, tabs and blank lines': CLEAN.toUpperCase().replaceAll(' ', ' \t').replaceAll('\n', ' \n\n'),
    'comments, and no last newline': CLEAN.replace('element', 'comment é end_header\nobj_info 1\nelement').trim(),
    exponents: CLEAN.replace('1 -2.5 300', '+1. -25E-1 3e+02'),
    'faces behind': `${CLEAN.replace('end_h', 'element face 1\nproperty list uchar int vertex_index\nend_h')}3 0 1 1\n`,
    'colours from 0 to 1': ascii(
      `element vertex 2\n${XYZ}${RGB('float')}`,
      '1 -2.5 300 .0392 .0784 .1176\n4 5 6 0 .502 1',
    ),
    '16-bit colours': ascii(
      `element vertex 2\n${XYZ}${RGB('ushort')}`,
      '1 -2.5 300 2570 5140 7710\n4 5 6 0 32896 65535',
    ),
    'big-endian floats and bytes': Buffer.concat([
      Buffer.from(CLEAN.replace('ascii', 'binary_big_endian').replace(/(?<=end_header\n).*/s, '')),
      Buffer.from('3f800000c0200000439600000a141e' + '4080000040a0000040c000000080ff', 'hex'),
    ]),
    'little-endian, shuffled, with lists': binary('little'),
    'big-endian with a CRLF header': binary('big', '\r\n'),
    'a CR header before a byte 10': binary('big', '\r'),
  }),
)('%s gives the same cloud', (_name, file) => {
  expect(read(file)).toMatchObject({
    notes: [],
    count: 2,
    positions: Float32Array.of(1, -2.5, 300, 4, 5, 6),
    colours: Uint8Array.of(10, 20, 30, 0, 128, 255),
    attributes: [],
  });
});

test("TMC2's normals and reflectance are kept, and an empty cloud is a cloud", () => {
  const header = `${XYZ}property float nx\nproperty float ny\nproperty float nz\nproperty uint16 refc\n`;
  expect(read(ascii(`element vertex 1\n${header}`, '1 2 3 0 -1 nan 700')).attributes).toEqual([
    { name: 'normal', dimension: 3, values: Float32Array.of(0, -1, 0) },
    { name: 'reflectance', dimension: 1, values: Float32Array.of(700) },
  ]);
  expect(read(ascii(`element vertex 0\n${header}`, '')).count).toBe(0);
});

test.each([
  ['', 'is empty'],
  ['version https://git-lfs.github.com/spec/v1\n', 'Git LFS pointer'],
  ['OFF\n1 2 3\n', 'not a PLY file'],
  [CLEAN.slice(0, 40), 'no "end_header"'],
  [CLEAN.replace('float y', 'real y'), 'line 5: "real" is not a PLY type'],
  [CLEAN.replace('float y', 'float w'), 'no properties x, y and z'],
  [CLEAN.replace('uchar red', 'float x'), 'property x twice'],
  [CLEAN.replace('-2.5', '-2,5'), 'line 11: "-2,5" is not a number'],
  [CLEAN.replace('128', '300'), 'green of point 1 is 300'],
  [CLEAN.replace(' 20', ''), 'fewer values'],
  [CLEAN.replace(' 20', ' 20 20'), 'line 11: the line has more values'],
  [CLEAN.replace('vertex 2', 'vertex 3'), 'cut short after 2 of 3 rows'],
  [CLEAN.replace('vertex 2', 'vertex 1'), 'more data than the header announces'],
  [CLEAN.replace('vertex 2', 'vertex 60000000'), 'too small for the 60000000 points'],
  [CLEAN.replace('vertex 2', 'vertex 99999999999'), 'limit on points'],
  [binary('big').subarray(0, -1), 'cut short after 1 of 2 rows'],
])('a fault is named: %#', (file, cause) => {
  expect(() => read(file)).toThrow(cause);
});

test('a mutated file gives a cloud of finite points or an input error', () => {
  const random = seededRandom(3);
  for (let round = 0; round < 2000; round++) {
    const file = Buffer.from(round % 2 ? CLEAN : binary('little'));
    file[Math.floor(random() * file.length)] = random() * 256;
    let outcome;
    try {
      outcome = read(file).positions.every(Number.isFinite);
    } catch (error) {
      outcome = error instanceof InputError || error;
    }
    expect(outcome).toBe(true);
  }
});

test('a point without a finite position is left out, with its colour, and counted', () => {
  const cloud = read(
    ascii(`element vertex 4\n${XYZ}${RGB()}`, '1 nan 3 1 1 1\n4 5 6 2 2 2\ninf 0 0 3 3 3\n7 8 9 4 4 4'),
  );
  expect([cloud.count, [...cloud.positions], [...cloud.colours!]]).toEqual([2, [4, 5, 6, 7, 8, 9], [2, 2, 2, 4, 4, 4]]);
  expect(cloud.notes).toEqual(['a.ply: 2 point(s) have no finite position, and are left out.']);
});

test.each([
  ['1.02 0.2 -0.01', [255, 51, 0], '2 colour value(s) lie outside 0 to 1'],
  ['255.4 51 0', [255, 51, 0], '1 colour value(s) lie outside 0 to 255'],
])('the float colour %s is clamped', (colour, bytes, note) => {
  const { colours, notes } = read(ascii(`element vertex 1\n${XYZ}${RGB('float')}`, `0 0 0 ${colour}`));
  expect([...colours!]).toEqual(bytes);
  expect(notes.join()).toContain(note);
});

test('packed colours are read from integers, and from the bits of floats', () => {
  const header = (property: string) => ascii(`element vertex 1\n${XYZ}property ${property}\n`, '');
  // 0xff8f0fc8 is a signalling NaN.
  const bits = Buffer.from('000000000000000000000000' + 'c80f8fff', 'hex');
  const denormal = new Float32Array(Uint32Array.of(0x8f0fc8).buffer)[0];
  for (const file of [
    `${header('uint rgba')}0 0 0 ${0xff8f0fc8}`,
    `${header('int rgba')}0 0 0 ${0xff8f0fc8 | 0}`,
    `${header('float rgb')}0 0 0 ${denormal}`,
    Buffer.concat([Buffer.from(header('float rgb').replace('ascii', 'binary_little_endian')), bits]),
  ])
    expect(read(file)).toMatchObject({ colours: Uint8Array.of(0x8f, 0x0f, 0xc8), unread: [] });
});

test('properties that are not read are named, and doubles keep their digits', () => {
  const header = `element vertex 1\n${XYZ.replaceAll('float', 'double')}property float f_dc_0\nproperty float opacity\n`;
  const { unread, exactPositions } = read(ascii(header, '0 5400000.2 0 1 2'));
  expect([unread, [...exactPositions!]]).toEqual([
    ['f_dc_0', 'opacity'],
    [0, 5400000.2, 0],
  ]);
});
