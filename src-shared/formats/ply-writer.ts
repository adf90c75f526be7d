import { sumOf } from '../base/math';
import type { PointCloud } from '../cloud/point-cloud';
import { kernelArray, kernels } from '../kernels';

type Values = Uint8Array | Uint16Array | Uint32Array | Float32Array;

/** Some properties of each point, interleaved. */
export interface PlyColumns {
  names: string[];
  values: Values;
}

export interface PlyOptions {
  isAscii?: boolean | undefined;
  /** Properties besides the cloud's own, such as normals or the patch index. */
  extra?: PlyColumns[];
  /** Saves memory, but each piece is then good only until the next is taken. */
  borrow?: boolean | undefined;
}

const POINTS_PER_CHUNK = 16_384;

const typeOf = (values: Values): string =>
  values instanceof Float32Array
    ? 'float'
    : values instanceof Uint32Array
      ? 'uint'
      : values instanceof Uint16Array
        ? 'ushort'
        : 'uchar';

/** The names that TMC2 and other tools expect of some attributes. */
const USUAL_NAMES: Record<string, string[]> = { normal: ['nx', 'ny', 'nz'], reflectance: ['refc'] };

function columnsOf({ positions, colours, attributes }: PointCloud, extra: PlyColumns[]): PlyColumns[] {
  const own = attributes.map(({ name, dimension, values }) => {
    const plain = name.replaceAll(/\W+/g, '_');
    const numbered = Array.from({ length: dimension }, (_, i) => (dimension > 1 ? `${plain}_${i}` : plain));
    return { names: USUAL_NAMES[name]?.length === dimension ? USUAL_NAMES[name] : numbered, values };
  });
  const all = [
    { names: ['x', 'y', 'z'], values: positions },
    ...(colours ? [{ names: ['red', 'green', 'blue'], values: colours }] : []),
    ...own,
    ...extra,
  ];
  return all.filter(({ names }, i) => all.findIndex((other) => other.names[0] === names[0]) === i);
}

/** The shortest decimal that gives the same single-precision value back. */
function decimal(value: number): string {
  if (Number.isInteger(value)) return String(value);
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return String(Number(value.toPrecision(9)));
}

function asciiRows(columns: readonly PlyColumns[], first: number, count: number): string {
  let text = '';
  for (let point = first; point < first + count; point++) {
    let row = '';
    for (const { names, values } of columns)
      for (let i = 0; i < names.length; i++) row += ` ${decimal(values[point * names.length + i]!)}`;
    text += `${row.slice(1)}\n`;
  }
  return text;
}

/** Copies `size` bytes of each point into its row. Typed arrays are little-endian here. */
function scatter(rows: DataView, offset: number, stride: number, source: DataView, size: number, count: number): void {
  for (let from = 0, to = offset; from < count * size; from += size, to += stride) {
    let i = 0;
    for (; i + 4 <= size; i += 4) rows.setInt32(to + i, source.getInt32(from + i, true), true);
    for (; i < size; i++) rows.setUint8(to + i, source.getUint8(from + i));
  }
}

/** The usual start of a row, in one pass. */
function startRows(rows: Uint8Array, stride: number, positions: Float32Array, colours: Uint8Array): void {
  const ownPositions = kernelArray('PLY positions', Float32Array, positions.length);
  const ownColours = kernelArray('PLY colours', Uint8Array, colours.length);
  const ownRows = kernelArray('PLY rows', Uint8Array, rows.length);
  ownPositions.set(positions);
  ownColours.set(colours);
  kernels().startPlyRows(
    ownPositions.byteOffset,
    ownColours.byteOffset,
    colours.length / 3,
    ownRows.byteOffset,
    stride,
  );
  rows.set(ownRows.subarray(0, rows.length));
}

/** A PLY file in pieces, binary little-endian unless ASCII is asked for. */
export function* plyChunks(
  cloud: PointCloud,
  { isAscii, extra = [], borrow }: PlyOptions = {},
): Generator<Uint8Array | string> {
  const columns = columnsOf(cloud, extra);
  const properties = columns.flatMap(({ names, values }) => names.map((name) => `property ${typeOf(values)} ${name}`));
  yield [
    'ply',
    `format ${isAscii ? 'ascii' : 'binary_little_endian'} 1.0`,
    `element vertex ${cloud.count}`,
    ...properties,
    'end_header',
    '',
  ].join('\n');

  const sizes = columns.map(({ names, values }) => names.length * values.BYTES_PER_ELEMENT);
  const stride = sumOf(sizes);
  const rows = new DataView(new ArrayBuffer(isAscii ? 0 : stride * POINTS_PER_CHUNK));
  for (let first = 0; first < cloud.count; first += POINTS_PER_CHUNK) {
    const count = Math.min(POINTS_PER_CHUNK, cloud.count - first);
    if (isAscii) {
      yield asciiRows(columns, first, count);
      continue;
    }
    const { positions, colours } = cloud;
    const piece = new Uint8Array(rows.buffer, 0, count * stride);
    const [from, to] = [3 * first, 3 * (first + count)];
    if (colours) startRows(piece, stride, positions.subarray(from, to), colours.subarray(from, to));
    for (let i = colours ? 2 : 0; i < columns.length; i++) {
      const [{ values }, size] = [columns[i]!, sizes[i]!];
      const source = new DataView(values.buffer, values.byteOffset + first * size, count * size);
      scatter(rows, sumOf(sizes.slice(0, i)), stride, source, size, count);
    }
    yield borrow ? piece : piece.slice();
  }
}
