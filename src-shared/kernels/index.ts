// The inner loops of V-PCC reconstruction, as WebAssembly. Not for the window, whose security policy forbids that.
import { unsupported } from '../base/errors';
import { CODE } from './code.js';

/** The `byteOffset` of a kernel array. */
type Address = number;

/** Each is described where `assembly/index.ts` takes it from. */
interface Kernels {
  heapBase(): Address;

  setPoints(positions: Address, samples: Address, kinds: Address): void;
  addPlainBlock(
    patch: Address,
    count: number,
    x: number,
    y: number,
    u: number,
    v: number,
    width: number,
    height: number,
  ): number;
  readAttribute(frame: Address, start: number, end: number, values: Address): number;
  startPlyRows(positions: Address, colours: Address, count: number, rows: Address, stride: number): void;
  convertToRgb(triples: Address, count: number, rgb: Address, ...rangeAndMatrix: number[]): void;

  setCells(size: number, cells: Address, spans: Address, slots: Address, slotBits: number): void;
  clearCells(): void;
  addToCells(start: number, end: number, label: number): void;
  cellCount(): number;
  spanCount(): number;
  largestCoordinate(): number;

  setGroups(interior: Address, stride: number, height: number, gridEnd: number, cells: Address, weights: Address): void;
  nextSeamPoint(start: number, end: number): number;
  setCentroids(centroids: Address, threshold: number, test: Address): void;
  testSmoothing(point: number): number;
  findMoves(start: number, end: number, moved: Address, place: number): number;

  setSearch(roles: Address, next: Address, bricks: Address): void;
  transferAttribute(attribute: Address, transfer: Address): void;

  plantTree(points: Address, count: number, columns: Address, forks: Address): void;
  findNearest(points: Address, count: number, wanted: number, found: Address, distances2: Address): void;
}

const PAGE = 2 ** 16;
const MOST_PAGES = 2 ** 16;
const LINE = 64;

let loaded: { exports: Kernels; memory: WebAssembly.Memory; end: number } | undefined;

function load(): NonNullable<typeof loaded> {
  // Shared, since only then do the arrays in it outlive its growth.
  const memory = new WebAssembly.Memory({ initial: 64, maximum: MOST_PAGES, shared: true });
  const code = Uint8Array.from(atob(CODE), (character) => character.charCodeAt(0));
  const exports = new WebAssembly.Instance(new WebAssembly.Module(code), { env: { memory } })
    .exports as unknown as Kernels;
  return { exports, memory, end: exports.heapBase() };
}

export const kernels = (): Kernels => (loaded ??= load()).exports;

type Numbers = Uint8Array | Uint16Array | Int32Array | Float32Array | Float64Array;

interface NumbersType<T> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
  BYTES_PER_ELEMENT: number;
}

function allocate<T>(Type: NumbersType<T>, length: number): T {
  const state = (loaded ??= load());
  const start = Math.ceil(state.end / LINE) * LINE;
  // Vector loads may reach a little past an array.
  const end = start + length * Type.BYTES_PER_ELEMENT + LINE;
  if (end >= MOST_PAGES * PAGE)
    throw unsupported('limit', 'the frame is past the limit on working memory for reconstruction, which is 4 GiB');
  state.memory.grow(Math.max(0, Math.ceil((end - state.memory.buffer.byteLength) / PAGE)));
  state.end = end;
  return new Type(state.memory.buffer, start, length);
}

const kept = new Map<string, Numbers>();

/** As `scratch`, but in the kernels' memory. When it must grow, its first `keep` elements stay. */
export function kernelArray<T extends Numbers>(name: string, Type: NumbersType<T>, length: number, keep = 0): T {
  const old = kept.get(name) as T | undefined;
  if (old && old.length >= length) return old;
  const grown = allocate(Type, Math.ceil(length * 1.5));
  if (old) grown.set(old.subarray(0, keep));
  kept.set(name, grown);
  return grown;
}

/** Writes the fields of one or more structures of the kernels, which are all 32-bit integers. */
export function kernelFields(name: string, fields: number[]): Address {
  const array = kernelArray(name, Int32Array, fields.length);
  array.set(fields);
  return array.byteOffset;
}
