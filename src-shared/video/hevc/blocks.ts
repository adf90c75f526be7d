// How an HEVC picture was coded, as plain data. Places are in luma samples of the picture before cropping.
import type { SyntaxAddress } from '../../base/findings';

/** `CodingBlocks.mode` holds indices into this. `copy` is intra block copy: prediction from the picture itself. */
export const BLOCK_MODES = ['intra', 'inter', 'skip', 'pcm', 'palette', 'copy'] as const;
export type BlockMode = (typeof BLOCK_MODES)[number];

/** `CodingBlocks.partition` holds indices into this, as PartMode does. */
export const PARTITIONS = ['2Nx2N', '2NxN', 'Nx2N', 'NxN', '2NxnU', '2NxnD', 'nLx2N', 'nRx2N'] as const;

/** In decoding order. Each array has `count` items. */
export interface CodingBlocks {
  count: number;
  x: Uint16Array;
  y: Uint16Array;
  size: Uint8Array;
  mode: Uint8Array;
  partition: Uint8Array;
  /** QpY */
  qp: Int8Array;
  /** 1 where transform and quantization are bypassed, so that the QP has no effect on the samples. */
  isLossless: Uint8Array;
  /** Index in `PictureBlocks.slices`. */
  slice: Uint32Array;
  /** What the arithmetic decoder took in for it, with the split flags before it. A cheap block may take none. */
  bits: Uint32Array;
  /** Where those bits start, from the start of the file. */
  bitOffset: Float64Array;
  /** How far they reach in the file, which is farther where emulation prevention bytes lie among them. */
  bitSpan: Uint32Array;
}

/** In decoding order. Each array has `count` items, unless it says otherwise. */
export interface PredictionBlocks {
  count: number;
  x: Uint16Array;
  y: Uint16Array;
  width: Uint8Array;
  height: Uint8Array;
  /** Index of its coding block. */
  block: Uint32Array;
  /** 0 is planar, 1 is DC, and 2 to 34 are angles; -1 without intra prediction. */
  intraMode: Int8Array;
  /** -1 unless the motion is merged. */
  mergeIndex: Int8Array;
  /** Two for each: the indices in the slice's reference lists 0 and 1, or -1. */
  references: Int8Array;
  /** Four for each: x and y for list 0, then for list 1, in quarter samples. */
  vectors: Int16Array;
}

/** The leaves of the transform trees, in decoding order. A block without a residual has none. */
export interface TransformBlocks {
  count: number;
  x: Uint16Array;
  y: Uint16Array;
  size: Uint8Array;
  /** Index of its coding block. */
  block: Uint32Array;
  /** Bits 0, 1 and 2: whether the first, second and third plane has coefficients. */
  coded: Uint8Array;
}

/** In raster order. */
export interface CodingTreeUnits {
  size: number;
  columns: number;
  rows: number;
  /** Index in `PictureBlocks.slices`, or -1 for one that could not be read. */
  slice: Int32Array;
  /** Those of its coding blocks, and `filterBits`. */
  bits: Uint32Array;
  /** The parameters of its sample adaptive offset. */
  filterBits: Uint32Array;
}

export interface ReferencePicture {
  orderCount: number;
  isLongTerm: boolean;
}

/** A slice segment, which is one NAL unit. */
export interface SliceSegment {
  address: SyntaxAddress;
  /** Counts the slices of the picture. A dependent segment has the number of the one before it. */
  slice: number;
  type: 'I' | 'P' | 'B';
  qp: number;
  /** In raster order. */
  firstCtu: number;
  lists: [ReferencePicture[], ReferencePicture[]];
}

/** Together they are all the bits of the picture's slice NAL units, without their length fields. */
export interface PictureBits {
  /** NAL unit headers and slice segment headers. */
  headers: number;
  /** Coding blocks. */
  blocks: number;
  /** Parameters of the sample adaptive offset. */
  filters: number;
  /** The flags, alignment and zero words that end slice segments, tiles and wavefront rows. */
  ends: number;
  /** Emulation prevention bytes. */
  escapes: number;
  /** What follows a fault. */
  unread: number;
}

export interface PictureBlocks {
  width: number;
  height: number;
  /** The part that is output. */
  window: { x: number; y: number; width: number; height: number };
  orderCount: number;
  /** Where each tile column and row starts. */
  tiles: { x: number[]; y: number[] };
  slices: SliceSegment[];
  ctus: CodingTreeUnits;
  coding: CodingBlocks;
  prediction: PredictionBlocks;
  transform: TransformBlocks;
  bits: PictureBits;
}

/** The index of the block that covers a sample, or -1. */
export function blockAt(blocks: CodingBlocks | PredictionBlocks | TransformBlocks, x: number, y: number): number {
  const [widths, heights] = 'size' in blocks ? [blocks.size, blocks.size] : [blocks.width, blocks.height];
  for (let i = 0; i < blocks.count; i++) {
    const [dx, dy] = [x - blocks.x[i]!, y - blocks.y[i]!];
    if (dx >= 0 && dy >= 0 && dx < widths[i]! && dy < heights[i]!) return i;
  }
  return -1;
}
