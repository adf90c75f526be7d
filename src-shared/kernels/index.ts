// The inner loops of V-PCC reconstruction, as WebAssembly. Not for the window, whose security policy forbids that.
import { CODE } from './code.js';
import { Heap, type Numbers, type NumbersType } from './heap';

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

let loaded: Heap<Kernels> | undefined;
const heap = (): Heap<Kernels> => (loaded ??= new Heap(CODE));

export const kernels = (): Kernels => heap().kernels;

const kept = new Map<string, Numbers>();

/** As `scratch`, but in the kernels' memory. When it must grow, its first `keep` elements stay. */
export function kernelArray<T extends Numbers>(name: string, Type: NumbersType<T>, length: number, keep = 0): T {
  const old = kept.get(name) as T | undefined;
  if (old && old.length >= length) return old;
  const grown = heap().take(Type, Math.ceil(length * 1.5));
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
