import { unsupported } from '../base/errors';

export type Numbers = Uint8Array | Uint16Array | Int32Array | Float32Array | Float64Array;

export interface NumbersType<T> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
  BYTES_PER_ELEMENT: number;
}

const PAGE = 2 ** 16;
const MOST_PAGES = 2 ** 16;
const LINE = 64;

/** A module of kernels, with the arrays that it works on laid one behind the other in its memory. */
export class Heap<Kernels extends { heapBase(): number }> {
  readonly kernels: Kernels;
  /** Where the next array goes. Setting it back frees those behind it. */
  end: number;
  /** Shared, since only then do the arrays in it outlive its growth. */
  private readonly memory = new WebAssembly.Memory({ initial: 64, maximum: MOST_PAGES, shared: true });

  /** `code` is in base64. */
  constructor(code: string) {
    const module = new WebAssembly.Module(Uint8Array.from(atob(code), (character) => character.charCodeAt(0)));
    this.kernels = new WebAssembly.Instance(module, { env: { memory: this.memory } }).exports as unknown as Kernels;
    this.end = this.kernels.heapBase();
  }

  /** With whatever was left there. */
  take<T>(Type: NumbersType<T>, length: number): T {
    const start = Math.ceil(this.end / LINE) * LINE;
    // Vector loads and stores may reach a little past an array.
    const end = start + length * Type.BYTES_PER_ELEMENT + LINE;
    if (end >= MOST_PAGES * PAGE)
      throw unsupported('limit', 'the frame is past the limit on working memory for reconstruction, which is 4 GiB');
    const lacking = end - this.memory.buffer.byteLength;
    if (lacking > 0) this.memory.grow(Math.ceil(lacking / PAGE));
    this.end = end;
    return new Type(this.memory.buffer, start, length);
  }
}
