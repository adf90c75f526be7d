import type { Finding } from '../base/findings';
import type { Codec } from '../syntax/video/codec';
import type { PictureFormat } from './picture';
import type { Tool } from './tools';

/** From the video's VUI, with the code points of H.273. What the VUI does not give is absent. */
export interface VideoColour {
  isFullRange?: boolean;
  primaries?: number;
  transfer?: number;
  matrix?: number;
  chromaLocation?: number;
}

/** From the sequence parameter set; the size is after cropping. */
export interface VideoFormat extends PictureFormat {
  colour: VideoColour;
  profile: string;
  /** Names a tool that FFmpeg decodes wrongly, such as `screen content coding`. */
  undecodableTool?: string;
  /** Names a tool of VVC that is not left to FFmpeg before its version 8. */
  lateTool?: string;
  /** The size before cropping, if the picture is cropped. */
  codedSize?: { width: number; height: number };
  /** Where in that size the cropped picture begins. */
  cropOffset?: { x: number; y: number };
}

export interface VideoNal {
  unit: number;
  nal: number;
  /** In the file, behind the length field. */
  byteOffset: number;
  byteLength: number;
  type: number;
  typeName: string;
  /** In decoding order, also counting pictures that are not output. */
  accessUnit: number;
  /** Index in `pictures` of the picture whose access unit holds it, if that picture is output. */
  picture?: number;
  /** Its layer is not decoded. */
  isInHigherLayer?: boolean;
  /** Indices in `nals` of the parameter sets and picture header that its syntax depends on. */
  needs?: number[];
}

/** From a decoded picture hash SEI message (H.274, 8.8). */
export interface PictureHash {
  method: 'md5' | 'crc' | 'checksum';
  /** One for each plane that is hashed, in hexadecimal digits. */
  planes: string[];
  /** Index in `nals` of the SEI NAL unit. */
  nal: number;
}

export interface CodedPicture {
  orderCount: number;
  /** Counts the coded video sequences from 0. Order counts start again in each. */
  sequence: number;
  /** The luma QP that its slices start with; their mean if they differ. Blocks may depart from it. */
  qp?: number;
  /** The order counts in reference picture lists 0 and 1 of its first inter slice. */
  referenceLists?: [number[], number[]];
  type: 'I' | 'P' | 'B';
  /** An IRAP or IDR picture. */
  isRandomAccess: boolean;
  /** Of its whole access unit, length fields included. */
  byteLength: number;
  /** Index in `nals` of its first slice. */
  firstSlice: number;
  hash?: PictureHash;
  /** The SEI messages of its access unit that ask a player to change samples, each with its index in `nals`. */
  alteringSei?: { name: string; nal: number }[];
  /** Indices in `nals` of those that annotate it and later pictures. */
  annotatingSei?: number[];
}

/** A coded picture in decoding order, whether it is output or not. */
export interface VideoAccessUnit {
  /** Index in `pictures`, if it is output. */
  picture?: number;
  orderCount: number;
  /** Its place in output order among all that are decoded. A leading picture that is skipped has none. */
  rank?: number;
  /** Indices in `nals` of its slices. */
  slices: number[];
  /** The access units in its reference picture lists. */
  references: number[];
  /** It is no random access picture, and could be made one. */
  isIntraEntry?: boolean;
  /** What its headers show to be wrong with it. This is among the findings of the index too. */
  fault?: Finding;
}

/** A run of pictures of one format that decodes on its own and gives exactly its pictures, in order. */
export interface VideoSegment {
  firstPicture: number;
  pictureCount: number;
  format: VideoFormat;
  /** Its first access unit, whose picture need not be one that is output. */
  accessUnit: number;
  accessUnitCount: number;
  /** A decoder that ran on into it would discard pictures that it had not yet output, or misjudge their order. */
  needsFreshDecoder: boolean;
  /** Indices in `nals` of what a decoder must be fed, with the earlier parameter sets that it needs in front. */
  nals: number[];
}

export interface VideoIndex {
  codec: Codec;
  nals: VideoNal[];
  /** The pictures that a decoder outputs, in output order. */
  pictures: CodedPicture[];
  accessUnits: VideoAccessUnit[];
  segments: VideoSegment[];
  /** The layers above the lowest, which are not decoded, each with the index of its first NAL unit. */
  higherLayers: { layer: number; nal: number }[];
  /** Those that some codec group lacks, each with the index of the first NAL unit that turns it on. */
  tools: (Tool & { nal: number })[];
  findings: Finding[];
}
