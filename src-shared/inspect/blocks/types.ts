import type { Finding, SyntaxAddress } from '../../base/findings';
import type { Box, Size } from '../../space/box';
import type { VideoId } from '../../syntax/v3c/video-id';
import type { BlockMode, PictureBlocks, ReferencePicture } from '../../video/hevc/blocks';

/** One coded picture of a frame. */
export interface CodedBlocks {
  /** The sub-bitstream, but with the map that this picture carries. */
  id: VideoId;
  /** The name of the sub-bitstream. */
  video: string;
  /** By number in output order, from 0 in the group. */
  picture: number;
  orderCount: number;
  /** Its first slice. */
  address: SyntaxAddress;
  /** After cropping. */
  size: Size;
  /** Set where the video has no picture at the time of the frame, so that an earlier one is used again. */
  isHeld?: boolean;
  /** Of its whole access unit, with parameter sets, SEI messages and length fields. */
  bitCount: number;
  blocks?: PictureBlocks;
  /** Why there are no blocks, such as `the blocks of VVC video are not read`. */
  problem?: string;
}

export interface FrameBlocks {
  frame: number;
  pictures: CodedBlocks[];
  findings: Finding[];
}

/** Packed video counts for the components in its regions. */
export const COST_COMPONENTS = ['occupancy', 'geometry', 'attribute'] as const;
export type CostComponent = (typeof COST_COMPONENTS)[number];

/** A component is absent unless the blocks of all its pictures were read. */
export type ByComponent<T> = Partial<Record<CostComponent, T>>;

export interface PatchCost {
  atlas: number;
  /** `Patch.index` */
  patch: number;
  points: number;
  /** Over all maps and attributes. Shares of blocks, so not whole numbers. */
  bits: ByComponent<number>;
  /** The mean over its occupied samples. */
  qp: ByComponent<number>;
}

/** `patches`, `padding` and `headers` add up to the bits of the component's access units. */
export interface ComponentCost {
  /** The share of the occupied samples. */
  patches: number;
  /** The share of all other samples. */
  padding: number;
  /** The part of `padding` that lies in blocks without any occupied sample. */
  emptyBlocks: number;
  /** All that belongs to no block. */
  headers: number;
}

/** Squares of an atlas in raster order, for colouring points by their samples. NaN where there is no point. */
export interface CostGrid {
  atlas: number;
  cellSize: number;
  columns: number;
  rows: number;
  qp: ByComponent<Float32Array>;
  bitsPerPoint: ByComponent<Float32Array>;
}

/** Where the video bits of a frame go. */
export interface FrameCosts {
  frame: number;
  points: number;
  components: ByComponent<ComponentCost>;
  /** In the order of `patchesOf(metadata)`. */
  patches: PatchCost[];
  /** Only if they were asked for. Points of patches in auxiliary video have only their patch's figures. */
  grids?: CostGrid[];
  /** Why components are absent, a sentence each. */
  problems: string[];
  findings: Finding[];
}

export interface SampleBlock {
  /** The slice segment's NAL unit. */
  address: SyntaxAddress;
  sliceType: 'I' | 'P' | 'B';
  /** In raster order. */
  ctu: number;
  /** The coding block. Boxes are in the coded picture. */
  box: Box;
  mode: BlockMode;
  partition: string;
  qp: number;
  isLossless: boolean;
  /** What the block cost. */
  bits: number;
  /** Where its bits lie in the file, for `Selection.bits`. */
  span: { bitOffset: number; bitCount: number };
  prediction: {
    box: Box;
    intraMode?: number;
    mergeIndex?: number;
    /** Vectors are in quarter samples. */
    references: (ReferencePicture & { list: number; vector: [x: number, y: number] })[];
  };
  /** Absent without a residual. `coded` says for each plane whether it has coefficients. */
  transform?: { box: Box; coded: boolean[] };
}

/** Where an atlas sample lies in one coded picture, and how it was coded there. */
export interface VideoSample {
  /** The component and map that the sample is of. */
  id: VideoId;
  /** The name of the sub-bitstream that carries it, which may be a packed one. */
  video: string;
  /** By number in output order, from 0 in the group. */
  picture: number;
  orderCount: number;
  /** In the decoded picture. */
  x: number;
  y: number;
  /** The decoded sample of each plane; absent if the picture could not be decoded. */
  values?: number[];
  /** The slice that holds it, or without blocks the picture's first. */
  address: SyntaxAddress;
  block?: SampleBlock;
  /** Why there is no block. */
  problem?: string;
  /** All of it in one line. */
  text: string;
}
