import type { Patch } from '../atlas/frame';
import { requireWithin } from '../base/limits';
import { POINT_TYPES } from '../cloud/point-cloud';
import { kernelArray, kernels } from '../kernels';

/** A point's kind is its map in the low four bits, its type in the next three, and `MOVED`. */
export const MAP_BITS = 15;
export const MOVED = 128;
export const kindOf = (type: (typeof POINT_TYPES)[number]): number => POINT_TYPES.indexOf(type) << 4;
export const typeOf = (kind: number): number => (kind >> 4) & 7;

export const packSample = (x: number, y: number): number => x | (y << 16);
export const sampleX = (sample: number): number => sample & 0xffff;
export const sampleY = (sample: number): number => sample >> 16;

/** The points of one patch, which follow each other. */
export interface Run {
  patch: Patch;
  /** What smoothing tells patches apart by: the index among the tile's projected patches, or their number. */
  label: number;
  start: number;
  end: number;
}

/** The points of one atlas while they are made. All share the thread's working memory, so only the latest is good. */
export class Points {
  count = 0;
  readonly runs: Run[] = [];
  positions = kernelArray('positions', Float32Array, 0);
  /** Where each takes its attributes from, as `packSample` gives it. */
  samples = kernelArray('samples', Int32Array, 0);
  kinds = kernelArray('kinds', Uint8Array, 0);
  private capacity = 0;

  /** Makes room for so many more. The arrays may then be other ones, with `spare` positions behind the points kept. */
  reserve(more: number, spare = 0): void {
    const { count } = this;
    if (count + more <= this.capacity) return;
    requireWithin('points in a frame', count + more);
    this.positions = kernelArray('positions', Float32Array, 3 * (count + more), 3 * (count + spare));
    this.samples = kernelArray('samples', Int32Array, count + more, count);
    this.kinds = kernelArray('kinds', Uint8Array, count + more, count);
    kernels().setPoints(this.positions.byteOffset, this.samples.byteOffset, this.kinds.byteOffset);
    this.capacity = Math.min(Math.floor(this.positions.length / 3), this.samples.length, this.kinds.length);
  }

  /** Gives the index in `positions` at which the caller writes x, y and z. */
  add(sample: number, kind: number): number {
    this.reserve(1);
    this.samples[this.count] = sample;
    this.kinds[this.count] = kind;
    return 3 * this.count++;
  }

  /** Gives the points since the last run to a patch. */
  endRun(patch: Patch, label: number): Run {
    const run = { patch, label, start: this.runs.at(-1)?.end ?? 0, end: this.count };
    this.runs.push(run);
    return run;
  }
}
