import type { SyntaxAddress } from '../base/findings';
import type { Box } from '../space/box';
import type { Aaps } from '../syntax/atlas/aaps';
import type { Afps } from '../syntax/atlas/afps';
import type { Asps } from '../syntax/atlas/asps';
import type { Casps } from '../syntax/miv/casps';
import type { LocatedSei } from '../syntax/sei/message';
import type { Vps } from '../syntax/v3c/vps';
import type { Toolset } from '../toolsets';
import type { Conventions, Readings } from './readings';
import type { View } from './view';

export type { Conventions };

export interface Tile {
  id: number;
  box: Box;
  /** Its rows in the auxiliary video. */
  auxiliaryBox?: Box;
  /** Absent if the frame has no data for the tile. */
  type?: 'I' | 'P' | 'skip';
  address?: SyntaxAddress;
}

/** The point local reconstruction modes of one map; 0 is none. */
export type PlrModes = { level: 'patch'; mode: number } | { level: 'block'; modes: number[] };

/** A decoded patch, in samples. What its type does not have is 0, or 1 for the LoD scales. */
export interface Patch {
  /** In the atlas frame, tile by tile. */
  index: number;
  tileIndex: number;
  indexInTile: number;
  type: 'projected' | 'raw' | 'eom';
  mode: 'intra' | 'inter' | 'merge' | 'skip';
  /** The rectangle that it covers in the atlas, or in the auxiliary video. */
  box: Box;
  /** The size as coded; see `Readings.patchSize`. */
  w: number;
  h: number;
  offsetU: number;
  offsetV: number;
  offsetD: number;
  rangeD: number;
  /** V-PCC: the projection plane. MIV: the view ID. */
  projectionId: number;
  /** The index of 23090-5, Table 11, from 0 to 7. */
  orientation: number;
  lodX: number;
  lodY: number;
  isAuxiliary: boolean;
  rawPointCount?: number;
  /** EOM patches: whose points they colour, by index in the tile. */
  eom?: { patchIndex: number; pointCount: number }[];
  /** By map; null for a map without PLR. Block modes are in coded order. */
  plr?: (PlrModes | null)[];
  miv?: {
    entityId: number;
    /** Absent where the view's default holds. */
    depthOccThreshold?: number;
    /** Signed, to be added to the samples. */
    attributeOffset: [number, number, number];
    isInpaint: boolean;
    marginU: number;
    marginV: number;
  };
  /** The patch that it is predicted from: an atlas frame of the same group in decoding order, and `index` there. */
  reference?: { decodeIndex: number; patchIndex: number };
  /** Its patch_information_data( ), or the tile if that is skipped. */
  address: SyntaxAddress;
  bitCount: number;
}

/** What coded frames of atlas data and of common atlas data share. */
export interface CodedFrame {
  /** Among the frames of its sub-bitstream in its group. */
  decodeIndex: number;
  orderCount: number;
  nalType: number;
  temporalId: number;
  isRandomAccess: boolean;
  /** Of its whole access unit, size fields included. */
  byteLength: number;
  /** The messages in its access unit. */
  sei: LocatedSei[];
  /** The messages in force at this frame, its own included. */
  activeSei: LocatedSei[];
}

export interface AtlasFrame extends CodedFrame {
  atlasId: number;
  width: number;
  height: number;
  asps: Asps;
  afps: Afps;
  aaps?: Aaps;
  readings: Readings;
  /** Three of `readings`, under their name in the first release. */
  conventions: Conventions;
  tiles: Tile[];
  patches: Patch[];
}

export interface CommonAtlasFrame extends CodedFrame {
  casps: Casps;
  views: View[];
}

/** The atlas data in force at one frame of the stream. Plain data, shared with caches: never change it. */
export interface FrameMetadata {
  /** From 0, in output order over the whole stream. */
  index: number;
  toolset: Toolset;
  vps: Vps;
  /** In the order of the VPS; an atlas without a usable frame is left out. */
  atlases: AtlasFrame[];
  common?: CommonAtlasFrame;
  /**
   * Why the frame has no points: its atlas frames have the no reconstruction message, are not for output, or are not
   * in the stream although their pictures are.
   */
  omitted?: 'no-reconstruction' | 'not-output' | 'absent';
}
