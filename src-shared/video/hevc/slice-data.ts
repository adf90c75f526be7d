// Runs the kernel over the slice segments of one picture, tile by tile or row by row, and holds their data to its bounds.
import { lastAtOrBelow } from '../../base/math';
import { DataFault, passingKernel, type HevcKernel } from '../../kernels/hevc';
import { numberAt } from '../../syntax/video/elements';
import { unescapeNal } from '../../syntax/video/emulation';
import type { PictureBits } from './blocks';
import { layoutOf, type Layout } from './layout';
import { loadPicture, loadSlice, type Frame, type FrameFinder } from './parameters';
import { NO_HEADER, Planner, type PicturePlan, type PlannedSlice, type SliceFault } from './plan';

export interface PictureWork {
  plan: PicturePlan;
  layout: Layout;
  /** Those of the access unit. Only its slices are read. */
  nals: readonly Uint8Array[];
  frame: Frame;
  frameOf: FrameFinder;
  /** Whether the kernel is to note each block. */
  isRecording?: boolean;
}

export interface PictureOutcome {
  faults: SliceFault[];
  bits: Pick<PictureBits, 'headers' | 'ends' | 'escapes'>;
  /** For each slice segment of the plan, as `Unescaped.removedAt`. */
  removedAt: number[][];
}

/** See `Ctb` in the kernel. */
export const CTB_INTS = 16;

/** Where a bit of a NAL unit lies once emulation prevention is counted. */
export const escapedBit = (removedAt: readonly number[], bit: number): number =>
  removedAt[0]! <= bit / 8 ? bit + 8 * (lastAtOrBelow(removedAt, bit / 8) + 1) : bit;

class SliceReader {
  readonly outcome: PictureOutcome;
  private readonly columns: number;
  private readonly ctbCount: number;
  /** The coding tree block behind the last slice segment, if that was read to its end. */
  private next: number | undefined;
  /** The byte at which each run of the last slice segment began. */
  private starts: number[] = [];

  constructor(
    private readonly kernel: HevcKernel,
    private readonly work: PictureWork,
  ) {
    this.outcome = { faults: [...work.plan.faults], bits: { headers: 0, ends: 0, escapes: 0 }, removedAt: [] };
    this.columns = work.layout.tileColumns.at(-1)!;
    this.ctbCount = this.columns * work.layout.tileRows.at(-1)!;
  }

  read(slice: PlannedSlice, segmentNumber: number): void {
    const { kernel, outcome } = this;
    const { plan, layout, nals, frameOf } = this.work;
    const { bytes, removedAt } = unescapeNal(nals[slice.nal]!);
    outcome.removedAt.push(removedAt);
    outcome.bits.headers += 8 * slice.headerLength;
    outcome.bits.escapes += 8 * removedAt.length;
    const place = { ctb: numberAt(slice.header, 'slice_segment_address'), bit: 8 * slice.headerLength };
    const report = (cause: string): void => {
      const bit = Math.min(escapedBit(removedAt, place.bit), 8 * nals[slice.nal]!.length - 1);
      const message = `${this.describe(place.ctb)}, bit ${bit} of slice segment ${segmentNumber}: ${cause}`;
      outcome.faults.push({ message, nal: slice.nal, bit });
    };
    const follows = this.next === place.ctb;
    this.next = undefined;
    try {
      if (place.ctb >= this.ctbCount) throw new DataFault('the slice segment starts outside the picture');
      if (slice.header.dependent_slice_segment_flag && !follows)
        throw new DataFault('the dependent slice segment does not carry on from the one before it');
      loadSlice(kernel, plan, layout, slice, frameOf);
      kernel.set({ segmentNumber });
      this.readRuns(slice, bytes, place);
      const entry = this.misplacedEntry(slice, removedAt);
      if (entry) report(entry);
    } catch (error) {
      if (!(error instanceof DataFault)) throw error;
      report(error.message);
    }
  }

  /** Reports the first CTU that no slice has given, unless a fault explains it. */
  requireWhole(): void {
    const { kernel, work, outcome } = this;
    const table = kernel.ints(kernel.exports.ctbTable(), this.ctbCount * CTB_INTS);
    const missing: number[] = [];
    for (let ctb = 0; ctb < this.ctbCount; ctb++) if (table[ctb * CTB_INTS] === 0) missing.push(ctb);
    if (missing.length === 0 || outcome.faults.length > 0) return;
    const segment = Math.max(0, table[(missing[0]! - 1) * CTB_INTS]! - 1 || 0);
    const { nal } = work.plan.slices[segment]!;
    const bit = 8 * work.nals[nal]!.length - 1;
    const cause = `no slice segment gives it, or ${missing.length - 1} more of the ${this.ctbCount}`;
    outcome.faults.push({
      message: `${this.describe(missing[0]!)}, bit ${bit} of slice segment ${segment}: ${cause}`,
      nal,
      bit,
    });
  }

  private describe(ctb: number): string {
    const size = 2 ** this.work.layout.shape.ctbLog2;
    return `CTU ${ctb} (at ${(ctb % this.columns) * size}, ${Math.floor(ctb / this.columns) * size})`;
  }

  /** Keeps `place` at what is being read. */
  private readRuns(
    { header, headerLength }: PlannedSlice,
    bytes: Uint8Array,
    place: { ctb: number; bit: number },
  ): void {
    const { kernel, outcome } = this;
    const { exports } = kernel;
    const data = kernel.area('slice data', bytes.length + 8);
    kernel
      .bytes(data, bytes.length + 8)
      .fill(0, bytes.length)
      .set(bytes);
    let [ctb, byte, hasEnded] = [place.ctb, headerLength, false];
    this.starts = [];
    while (!hasEnded) {
      if (ctb === this.ctbCount) throw new DataFault('the slice segment goes on past the end of the picture');
      const tile = this.tileOf(ctb);
      kernel.set(tile);
      try {
        const startsSlice = this.starts.push(byte) === 1 && !header.dependent_slice_segment_flag;
        hasEnded = exports.decodeRun(data, bytes.length, byte, ctb, startsSlice) === 1;
      } finally {
        Object.assign(place, { ctb: exports.currentCtb(), bit: exports.bitPosition() });
        outcome.bits.ends += exports.endBitCount();
      }
      [ctb, byte] = [this.after(place.ctb, tile), exports.runEnd()];
    }
    place.bit = 8 * byte;
    if (bytes.subarray(byte).some(Boolean))
      throw new DataFault(`${bytes.length - byte} byte(s) follow the end of its data`);
    outcome.bits.ends += 8 * (bytes.length - byte);
    this.next = ctb;
  }

  private misplacedEntry({ header }: PlannedSlice, removedAt: number[]): string | undefined {
    const { starts } = this;
    const count = numberAt(header, 'num_entry_point_offsets');
    if (count !== starts.length - 1) return `its header has ${count} entry point(s), and its data ${starts.length - 1}`;
    for (let i = 0; i < count; i++) {
      const length = (escapedBit(removedAt, 8 * starts[i + 1]!) - escapedBit(removedAt, 8 * starts[i]!)) / 8;
      const stated = numberAt(header, 'entry_point_offset_minus1', i) + 1;
      if (stated !== length) return `its header gives subset ${i} ${stated} bytes, and it has ${length}`;
    }
    return undefined;
  }

  private tileOf(ctb: number): Tile {
    const { tileColumns, tileRows } = this.work.layout;
    const [i, j] = [
      lastAtOrBelow(tileColumns, ctb % this.columns),
      lastAtOrBelow(tileRows, Math.floor(ctb / this.columns)),
    ];
    return {
      tileLeft: tileColumns[i]!,
      tileRight: tileColumns[i + 1]!,
      tileTop: tileRows[j]!,
      tileBottom: tileRows[j + 1]!,
    };
  }

  /** The next coding tree block in decoding order; their count after the last. */
  private after(ctb: number, { tileLeft, tileRight, tileTop, tileBottom }: Tile): number {
    const { columns } = this;
    const row = Math.floor(ctb / columns);
    if ((ctb % columns) + 1 < tileRight) return ctb + 1;
    if (row + 1 < tileBottom) return (row + 1) * columns + tileLeft;
    return tileRight < columns ? tileTop * columns + tileRight : tileBottom * columns;
  }
}

type Tile = Record<'tileLeft' | 'tileRight' | 'tileTop' | 'tileBottom', number>;

/** Decodes as much of a picture as `frame` has room for. A fault ends its slice segment, and the next is tried. */
export function decodePicture(kernel: HevcKernel, work: PictureWork): PictureOutcome {
  const { plan, layout, frame, isRecording = false } = work;
  const { layOut, startPicture, finishPicture } = kernel.exports;
  loadPicture(kernel, plan, layout);
  const hasSamples = frame.samples !== 0;
  layOut(kernel.area('tables', layOut(0, hasSamples, isRecording) >>> 0), hasSamples, isRecording);
  kernel.set({ samples: frame.samples, motionField: frame.motion, isRecording });
  startPicture();
  const reader = new SliceReader(kernel, work);
  plan.slices.forEach((slice, number) => reader.read(slice, number));
  reader.requireWhole();
  if (hasSamples) finishPicture();
  return reader.outcome;
}

export const NO_FRAME: Frame = { samples: 0, motion: 0 };

/**
 * The first fault in the slice data of one picture, found without its references and without making samples. `nals`
 * are its parameter sets and slices. Throws a `StreamError` for parameter sets that cannot be decoded with.
 */
export function sliceDataFault(nals: readonly Uint8Array[]): SliceFault | undefined {
  const plan = new Planner().plan(nals);
  if (!plan) return { message: NO_HEADER, nal: Math.max(0, nals.length - 1), bit: 0 };
  const work = { plan, layout: layoutOf(plan.sps, plan.pps), nals, frame: NO_FRAME, frameOf: () => NO_FRAME };
  return decodePicture(passingKernel(), work).faults[0];
}
