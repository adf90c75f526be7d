// What differs between the toolsets of V3C. Code asks this table for a trait, and never for a toolset by name.

export type Toolset = 'vpcc' | 'miv' | 'unknown';

export interface ToolsetTraits {
  title: string;
  /** The names of its toolset profiles, by ptl_profile_toolset_idc. */
  profiles: Record<number, string>;
  /** Extensions of the VPS that show a stream to be of this toolset, even under a profile that we do not know. */
  vpsExtensions: readonly string[];
  /** The program that users compare with, whose readings and known departures apply. */
  referenceProgram?: 'TMC2' | 'TMIV';
  /** A patch projects voxels onto a plane, which its projection ID names. */
  hasPlanes: boolean;
  /** A patch is cut from a camera's view, which its projection ID names. */
  hasViews: boolean;
  /** Atlas frames are sent only when they change, so the video says how many frames there are. */
  hasSparseAtlasFrames: boolean;
  /** Occupancy may be coded in the geometry, without a video of its own. */
  hasEmbeddedOccupancy: boolean;
  /** ptl_profile_reconstruction_idc chooses among stages of reconstruction. */
  hasReconstructionProfiles: boolean;
  /** Video that names no matrix is full range, and is G, B and R if it is 4:4:4. Otherwise it is limited-range BT.709. */
  hasFullRangeColour: boolean;
  /** Where the VUI does not say otherwise. */
  upAxis: 'y' | 'z';
  /** The clause on how occupancy and geometry video is marked. */
  videoClause: string;
}

export const TOOLSETS: Record<Toolset, ToolsetTraits> = {
  vpcc: {
    title: 'V-PCC',
    profiles: { 0: 'V-PCC Basic', 1: 'V-PCC Extended' },
    vpsExtensions: [],
    referenceProgram: 'TMC2',
    hasPlanes: true,
    hasViews: false,
    hasSparseAtlasFrames: false,
    hasEmbeddedOccupancy: false,
    hasReconstructionProfiles: true,
    hasFullRangeColour: true,
    upAxis: 'y',
    videoClause: 'V3C H.15.4.1',
  },
  miv: {
    title: 'MIV',
    profiles: { 64: 'MIV Main', 65: 'MIV Extended', 66: 'MIV Geometry Absent' },
    vpsExtensions: ['vps_miv_extension', 'vps_miv_2_extension'],
    referenceProgram: 'TMIV',
    hasPlanes: false,
    hasViews: true,
    hasSparseAtlasFrames: true,
    hasEmbeddedOccupancy: true,
    hasReconstructionProfiles: false,
    hasFullRangeColour: false,
    upAxis: 'z',
    videoClause: 'MIV A.4.1',
  },
  // Its syntax, patches and pictures can be shown, but nothing says how they become points.
  unknown: {
    title: 'an unknown toolset',
    profiles: {},
    vpsExtensions: [],
    hasPlanes: false,
    hasViews: false,
    hasSparseAtlasFrames: false,
    hasEmbeddedOccupancy: false,
    hasReconstructionProfiles: false,
    hasFullRangeColour: false,
    upAxis: 'y',
    videoClause: 'V3C A.4',
  },
};

/** A stream without a usable VPS has no toolset, and counts as unknown. */
export const traitsOf = (toolset: Toolset | undefined): ToolsetTraits => TOOLSETS[toolset ?? 'unknown'];

/** The names of all toolset profiles, by ptl_profile_toolset_idc. */
export const TOOLSET_PROFILES: Record<number, string> = Object.assign(
  {},
  ...Object.values(TOOLSETS).map(({ profiles }) => profiles),
);

export function identifyToolset(idc: number, hasExtension: (name: string) => boolean): Toolset {
  const names = Object.keys(TOOLSETS) as Toolset[];
  return (
    names.find((name) => idc in TOOLSETS[name].profiles) ??
    names.find((name) => TOOLSETS[name].vpsExtensions.some(hasExtension)) ??
    'unknown'
  );
}
