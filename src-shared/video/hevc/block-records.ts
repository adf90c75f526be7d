// Reads a picture's blocks without making its samples, from the records of kernels/hevc/assembly/records.ts.
import { sumOf } from '../../base/math';
import { passingKernel, type HevcKernel } from '../../kernels/hevc';
import { numberAt, SLICE_TYPES } from '../../syntax/video/elements';
import { sliceQpOf } from '../../syntax/video/hevc/slice';
import type { VideoNal } from '../types';
import type {
  CodingBlocks,
  CodingTreeUnits,
  PictureBlocks,
  PredictionBlocks,
  SliceSegment,
  TransformBlocks,
} from './blocks';
import { layoutOf, motionLengthOf, type Layout } from './layout';
import type { PicturePlan, PlannedReference, SliceFault } from './plan';
import { CTB_INTS, decodePicture, escapedBit, NO_FRAME } from './slice-data';

export interface BlockWork {
  plan: PicturePlan;
  /** The NAL units that the plan was made of: where each lies, and the bytes of the slices. */
  places: VideoNal[];
  nals: Uint8Array[];
  /** By the number of their plans: the `motion` of the pictures that its motion is predicted from. */
  motions: Map<number, Uint8Array>;
}

export interface ReadPicture {
  blocks: PictureBlocks;
  motion: Uint8Array;
  faults: SliceFault[];
}

interface Numbers<T> {
  new (buffer: ArrayBuffer): T;
  BYTES_PER_ELEMENT: number;
}

/** Gives a function that takes one field, of `width` numbers at a byte offset, out of each of some records. */
function fieldsOf(kernel: HevcKernel, at: number, count: number, recordBytes: number) {
  return <T>(Type: Numbers<T>, byteOffset: number, width = 1): T => {
    const fieldBytes = width * Type.BYTES_PER_ELEMENT;
    const to = kernel.area('field', count * fieldBytes);
    kernel.exports.gatherField(to, at + byteOffset, count, recordBytes, fieldBytes);
    return new Type(kernel.bytes(to, count * fieldBytes).slice().buffer);
  };
}

function codingBlocksOf(kernel: HevcKernel, { plan, places }: BlockWork, removedAt: number[][]): CodingBlocks {
  const count = kernel.exports.recordCount(0);
  const field = fieldsOf(kernel, kernel.exports.codingRecords(), count, 24);
  const [slice, firstBit, bits] = [field(Uint32Array, 12), field(Uint32Array, 16), field(Uint32Array, 20)];
  const [bitOffset, bitSpan] = [new Float64Array(count), new Uint32Array(count)];
  for (let i = 0; i < count; i++) {
    const removed = removedAt[slice[i]!]!;
    const start = escapedBit(removed, firstBit[i]!);
    bitOffset[i] = 8 * places[plan.slices[slice[i]!]!.nal]!.byteOffset + start;
    bitSpan[i] = bits[i]! && escapedBit(removed, firstBit[i]! + bits[i]! - 1) + 1 - start;
  }
  return {
    count,
    x: field(Uint16Array, 0),
    y: field(Uint16Array, 2),
    size: field(Uint8Array, 4),
    mode: field(Uint8Array, 5),
    partition: field(Uint8Array, 6),
    qp: field(Int8Array, 7),
    isLossless: field(Uint8Array, 8),
    slice,
    bits,
    bitOffset,
    bitSpan,
  };
}

function predictionBlocksOf(kernel: HevcKernel): PredictionBlocks {
  const count = kernel.exports.recordCount(1);
  const field = fieldsOf(kernel, kernel.exports.predictionRecords(), count, 24);
  return {
    count,
    x: field(Uint16Array, 0),
    y: field(Uint16Array, 2),
    width: field(Uint8Array, 4),
    height: field(Uint8Array, 5),
    intraMode: field(Int8Array, 6),
    mergeIndex: field(Int8Array, 7),
    block: field(Uint32Array, 8),
    vectors: field(Int16Array, 12, 4),
    references: field(Int8Array, 20, 2),
  };
}

function transformBlocksOf(kernel: HevcKernel): TransformBlocks {
  const count = kernel.exports.recordCount(2);
  const field = fieldsOf(kernel, kernel.exports.transformRecords(), count, 12);
  return {
    count,
    x: field(Uint16Array, 0),
    y: field(Uint16Array, 2),
    block: field(Uint32Array, 4),
    size: field(Uint8Array, 8),
    coded: field(Uint8Array, 9),
  };
}

function codingTreeUnitsOf(kernel: HevcKernel, { shape, tileColumns, tileRows }: Layout): CodingTreeUnits {
  const [columns, rows] = [tileColumns.at(-1)!, tileRows.at(-1)!];
  const field = fieldsOf(kernel, kernel.exports.ctbTable(), columns * rows, 4 * CTB_INTS);
  const slice = field(Int32Array, 0).map((segment) => segment - 1);
  return {
    size: 2 ** shape.ctbLog2,
    columns,
    rows,
    slice,
    filterBits: field(Uint32Array, 4),
    bits: field(Uint32Array, 8),
  };
}

function segmentsOf({ plan, places }: BlockWork): SliceSegment[] {
  const shown = (list: PlannedReference[]) => list.map(({ orderCount, isLongTerm }) => ({ orderCount, isLongTerm }));
  return plan.slices.map(({ nal, slice, header, lists }) => ({
    address: { unit: places[nal]!.unit, nal: places[nal]!.nal },
    slice,
    type: SLICE_TYPES[header.slice_type as 0 | 1 | 2],
    qp: sliceQpOf(header, plan.pps),
    firstCtu: numberAt(header, 'slice_segment_address'),
    lists: [shown(lists[0]), shown(lists[1])],
  }));
}

/** Throws a `StreamError` for parameter sets that cannot be decoded with. */
export function readPicture(work: BlockWork): ReadPicture {
  const { plan, nals, motions } = work;
  const kernel = passingKernel();
  const layout = layoutOf(plan.sps, plan.pps);
  const length = motionLengthOf(layout.shape);
  const earlier = [...motions].filter(([, motion]) => motion.length === length);
  const own = kernel.area('motion', (1 + earlier.length) * length);
  const frames = new Map(
    earlier.map(([number, motion], i) => {
      kernel.bytes(own + (i + 1) * length, length).set(motion);
      return [number, { samples: 0, motion: own + (i + 1) * length }];
    }),
  );
  const { faults, bits, removedAt } = decodePicture(kernel, {
    plan,
    layout,
    nals,
    frame: { samples: 0, motion: own },
    frameOf: ({ picture }) => frames.get(picture ?? -1) ?? NO_FRAME,
    isRecording: true,
  });
  const [coding, ctus] = [codingBlocksOf(kernel, work, removedAt), codingTreeUnitsOf(kernel, layout)];
  const counted = { ...bits, blocks: sumOf(coding.bits), filters: sumOf(ctus.filterBits) };
  const unread = faults.length > 0 ? 8 * sumOf(nals, ({ length }) => length) - sumOf(Object.values(counted)) : 0;
  const starts = (bounds: number[]): number[] => bounds.slice(0, -1).map((bound) => bound * ctus.size);
  const blocks = {
    width: layout.shape.width,
    height: layout.shape.height,
    window: layout.window,
    orderCount: plan.orderCount,
    tiles: { x: starts(layout.tileColumns), y: starts(layout.tileRows) },
    slices: segmentsOf(work),
    ctus,
    coding,
    prediction: predictionBlocksOf(kernel),
    transform: transformBlocksOf(kernel),
    bits: { ...counted, unread },
  };
  return { blocks, motion: kernel.bytes(own, length).slice(), faults };
}
