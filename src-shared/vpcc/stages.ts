import type { AtlasFrame, FrameMetadata } from '../atlas/frame';
import { VPCC_STAGES, type ReconstructionOptions } from '../cloud/options';
import { describeAtlas } from '../syntax/v3c/components';
import type { Vps } from '../syntax/v3c/vps';
import { adaptationOf } from './adaptation';
import { attributeFilterOf, attributeTransformOf, borderFilterOf, geometryFilterOf } from './sei-parameters';

export type VpccStage = (typeof VPCC_STAGES)[number];
export type Stages = Record<VpccStage, boolean>;

const byStage = <T>(valueOf: (stage: VpccStage) => T): Record<VpccStage, T> =>
  Object.fromEntries(VPCC_STAGES.map((stage) => [stage, valueOf(stage)])) as Record<VpccStage, T>;

const OPEN_PROFILE = 255;

/** ptl_profile_reconstruction_idc: 0, 1 or 2, or another value where the stream leaves it open. */
export const signalledRec = (vps: Vps): number => vps.profile_tier_level.ptl_profile_reconstruction_idc;

/** The stages whose flag or SEI message the atlas has. */
function signalledStages(vps: Vps, atlas: AtlasFrame): Stages {
  const { asps } = atlas;
  const { attributes } = describeAtlas(vps, atlas.atlasId);
  const geometrySmoothing = geometryFilterOf(atlas) !== undefined;
  return {
    patchBorderFiltering: borderFilterOf(atlas) !== undefined && !asps.asps_eom_patch_enabled_flag,
    duplicateRemoval: asps.asps_vpcc_extension?.asps_vpcc_remove_duplicate_point_enabled_flag === 1,
    pixelDeinterleaving: asps.asps_pixel_deinterleaving_enabled_flag === 1,
    plr: asps.asps_plr_enabled_flag === 1,
    eom: asps.asps_eom_patch_enabled_flag === 1,
    raw: asps.asps_raw_patch_enabled_flag === 1,
    geometrySmoothing,
    attributeTransfer: geometrySmoothing && attributes.length > 0,
    attributeSmoothing: attributes.some((_, i) => attributeFilterOf(atlas, i)),
    attributeTransformation: attributes.some((_, i) => attributeTransformOf(atlas, i)),
    adaptation: adaptationOf(atlas) !== undefined,
  };
}

/** 23090-5, Table H-5. An open profile runs all that is signalled. */
function isInProfile(stage: VpccStage, rec: number, signalled: Stages): boolean {
  if (stage === 'adaptation' || stage === 'attributeTransformation') return true;
  if (rec === 0) return false;
  if (stage === 'patchBorderFiltering') return rec !== 1;
  if (stage === 'geometrySmoothing' || stage === 'attributeTransfer') return rec !== 2;
  if (stage !== 'attributeSmoothing') return true;
  // TMC2 marks boundary points only for these two, so without them its attribute smoothing changes nothing.
  const markers = ['geometrySmoothing', 'patchBorderFiltering'] as const;
  return markers.some((marker) => signalled[marker] && isInProfile(marker, rec, signalled));
}

export function stagesToRun(vps: Vps, atlas: AtlasFrame, { rec, stages }: ReconstructionOptions): Stages {
  const signalled = signalledStages(vps, atlas);
  const isOpen = signalledRec(vps) === 0 && atlas.readings.recZero === 'all-stages';
  const profile = rec ?? (isOpen ? OPEN_PROFILE : signalledRec(vps));
  return byStage((stage) => signalled[stage] && (stages?.[stage] ?? isInProfile(stage, profile, signalled)));
}

/** For each stage, whether some atlas of the frame could run it, and whether it does so unless it is switched. */
export function vpccStages(
  { vps, atlases }: FrameMetadata,
  rec?: ReconstructionOptions['rec'],
): Record<VpccStage, { isAvailable: boolean; isDefault: boolean }> {
  const available = atlases.map((atlas) => signalledStages(vps, atlas));
  const defaults = atlases.map((atlas) => stagesToRun(vps, atlas, { rec }));
  return byStage((stage) => ({
    isAvailable: available.some((stages) => stages[stage]),
    isDefault: defaults.some((stages) => stages[stage]),
  }));
}
