// The part of our HEVC decoder that reads slice data, as WebAssembly. Not for the window, whose security policy forbids that.
import { unsupported } from '../../base/errors';
import { CODE } from './code.js';

type Address = number;
type Table = 'references' | 'scalingFactors' | 'chromaOffsetList' | 'colourTransformOffsets' | 'initialPalette';

/** Each is described where `assembly/index.ts` takes it from. */
interface Exports extends Record<Table, { value: Address }> {
  memory: WebAssembly.Memory;
  heapBase(): Address;
  layOut(at: Address, hasSamples: boolean, hasRecords: boolean): Address;
  startPicture(): void;
  decodeRun(nal: Address, length: number, byte: number, firstCtb: number, startsSlice: boolean): number;
  finishPicture(): void;
  bitPosition(): number;
  currentCtb(): number;
  runEnd(): number;
  endBitCount(): number;
  ctbTable(): Address;
  codingRecords(): Address;
  predictionRecords(): Address;
  transformRecords(): Address;
  recordCount(kind: number): number;
  gatherField(to: Address, from: Address, count: number, recordBytes: number, fieldBytes: number): void;
  narrowRow(to: Address, from: Address, count: number): void;
}

/** In the order of `Fault` in assembly/faults.ts. */
const FAULTS = [
  'the data ends before the slice segment does',
  'the arithmetic decoder is in a state that no encoder can cause',
  'the arithmetic code does not end in a 1 and zeros to the byte boundary',
  'end_of_subset_one_bit is 0',
  'an earlier slice segment has given this CTU',
  'a code is longer than any value needs',
  'a coefficient is out of range',
  'a QP difference is out of range',
  'a motion vector difference is out of range',
  'a block is copied from samples that are not decoded before it in its slice and tile',
  'a palette has more colours than it may',
  'the runs of a palette block do not fit it',
];

/** Slice data that breaks the standard. It ends the call of the kernel that met it. */
export class DataFault extends Error {}

const PAGE = 2 ** 16;
const LINE = 64;
/** Addresses then stay positive as 32-bit numbers. */
const MOST_BYTES = 2 ** 31 - PAGE;

let compiled: WebAssembly.Module | undefined;

/** One instance, with memory of its own. Views on the memory are good only until the next `allocate`. */
export class HevcKernel {
  readonly exports: Exports;
  private readonly parameters: Record<string, { value: number }>;
  private readonly elementNames: string[];
  private readonly areas = new Map<string, { at: Address; byteLength: number }>();
  private end: Address;

  constructor() {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(CODE), (character) => character.charCodeAt(0)));
    const fail = (fault: number): never => {
      throw new DataFault(FAULTS[fault]);
    };
    const { exports } = new WebAssembly.Instance(compiled, { env: { fail } });
    this.exports = exports as unknown as Exports;
    this.parameters = exports as unknown as typeof this.parameters;
    this.elementNames = Object.keys(exports).filter((name) => name.includes('_'));
    this.end = this.exports.heapBase();
  }

  /** Sets parameters of assembly/parameters.ts by name. */
  set(values: Record<string, number | boolean>): void {
    for (const name in values) this.parameters[name]!.value = Number(values[name]);
  }

  /** Sets all parameters that are syntax elements. */
  setElements(values: Record<string, unknown>): void {
    for (const name of this.elementNames) this.parameters[name]!.value = (values[name] as number | undefined) ?? 0;
  }

  allocate(byteLength: number): Address {
    const { memory } = this.exports;
    const start = Math.ceil(this.end / LINE) * LINE;
    // Vector loads and stores may reach a little past an area.
    const end = start + byteLength + LINE;
    if (end > MOST_BYTES)
      throw unsupported('limit', 'the video is past the limit on memory for decoding, which is 2 GiB');
    if (end > memory.buffer.byteLength) memory.grow(Math.ceil((end - memory.buffer.byteLength) / PAGE));
    this.end = end;
    return start;
  }

  /** Memory that is used again under the same name, as long as it is large enough. */
  area(name: string, byteLength: number): Address {
    const old = this.areas.get(name);
    if (old && old.byteLength >= byteLength) return old.at;
    const room = Math.max(byteLength, 2 * (old?.byteLength ?? 0));
    this.areas.set(name, { at: this.allocate(room), byteLength: room });
    return this.areas.get(name)!.at;
  }

  bytes(at: Address, length: number): Uint8Array {
    return new Uint8Array(this.exports.memory.buffer, at, length);
  }

  ints(at: Address, length: number): Int32Array {
    return new Int32Array(this.exports.memory.buffer, at, length);
  }
}

let shared: HevcKernel | undefined;

/** For work that keeps nothing in the kernel once it returns. */
export const passingKernel = (): HevcKernel => (shared ??= new HevcKernel());
