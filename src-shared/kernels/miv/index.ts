// The inner loops of MIV reconstruction and rendering, as WebAssembly. Not for the window, whose security policy forbids that.
import { Heap, type Numbers, type NumbersType } from '../heap';
import { CODE } from './code.js';

/** The `byteOffset` of an array from `take`, or a structure from `structure`. */
export type Address = number;

/** The sources of a tile, their number, and its left, top, right and bottom. */
type TileKernel = (sources: Address, count: number, ...box: number[]) => void;

/** Each is described where `assembly/index.ts` takes it from. */
interface Kernels {
  heapBase(): Address;
  clear(address: Address, byteLength: number): void;

  makeNominal(samples: Address, count: number, right: number, left: number, largest: number): void;
  upscale(atlas: Address, upscaling: Address, erodeThreshold: number): void;
  setRaster(disparity: Address, luma: Address, chroma: Address, opacity: Address): void;
  markPatch(atlas: Address, patch: Address, marks: Address): number;
  readPatch(atlas: Address, patch: Address): number;
  placeRow(
    row: number,
    count: number,
    forward: Address,
    left: Address,
    level: number,
    up: number,
    isParallel: boolean,
    pose: Address,
    positions: Address,
    triples: Address,
    columns: Address,
  ): number;

  interleave(a: Address, b: Address, c: Address, count: number, triples: Address): void;
  sheetTriples(row: number, count: number, triples: Address): void;
  convertToRgb(triples: Address, count: number, rgb: Address, ...rangeAndMatrix: number[]): void;
  withOpacity(row: number, count: number, rgb: Address, colours: Address): void;

  setCanvas(canvas: Address): void;
  setLayers(layers: Address): void;
  setTiles(shift: number, lastSources: Address, reached: Address, turn: number, longestArc: number): void;
  warpSheet(source: Address, corners: Address, blockSize: number): number;
  blendTile: TileKernel;
  compositeTile: TileKernel;
  listHoles(holes: Address): number;
  softenOutlines(spare: Address): void;
  noteCount(): number;
}

let loaded: Heap<Kernels> | undefined;
const heap = (): Heap<Kernels> => (loaded ??= new Heap(CODE));

export const mivKernels = (): Kernels => heap().kernels;

/**
 * An array in the kernels' memory, with whatever was left there. The memory is a stack, so that each stage of a frame
 * works in the pages of the stage before: new pages cost more than the work done in them.
 */
export const take = <T extends Numbers>(Type: NumbersType<T>, length: number): T => heap().take(Type, length);

export function takeZeros<T extends Numbers>(Type: NumbersType<T>, length: number): T {
  const array = take(Type, length);
  mivKernels().clear(array.byteOffset, array.byteLength);
  return array;
}

export function takeCopy<T extends Numbers>(Type: NumbersType<T>, values: ArrayLike<number>): T {
  const array = take(Type, values.length);
  array.set(values);
  return array;
}

/** A structure of the kernels: its single-precision fields come first, and then its integers and addresses. */
export function structure(floats: number[], integers: number[]): Address {
  const fields = take(Int32Array, floats.length + integers.length);
  new Float32Array(fields.buffer, fields.byteOffset, floats.length).set(floats);
  fields.set(integers, floats.length);
  return fields.byteOffset;
}

/** What `work` takes is free again afterwards. */
export function briefly<T>(work: () => T): T {
  const { end } = heap();
  try {
    return work();
  } finally {
    heap().end = end;
  }
}

/** Frees all that has been taken. */
export function startAfresh(): void {
  if (loaded) loaded.end = loaded.kernels.heapBase();
}
