// Which sub-bitstreams and atlas frames SEI messages take out of reconstruction.
import { findSei } from '../syntax/sei/persistence';
import type { VideoId } from '../syntax/v3c/video-id';
import type { CodedFrame, FrameMetadata } from './frame';

/** 23090-5, F.3.10. Where there is no list, all are active. */
export interface Activity {
  attributes?: readonly number[] | undefined;
  maps?: readonly number[] | undefined;
  hasAuxiliary: boolean;
}

/** The messages of the common atlas data hold for every atlas, and its own come on top. */
export function activityOf({ common, atlases }: Pick<FrameMetadata, 'common' | 'atlases'>, atlasId: number): Activity {
  const activity: Activity = { hasAuxiliary: true };
  for (const frame of [common, atlases.find((atlas) => atlas.atlasId === atlasId)]) {
    for (const { payload } of findSei(frame?.activeSei ?? [], 'active_sub_bitstreams')) {
      if (payload.asb_active_attributes_changes_flag) activity.attributes = payload.asb_active_attribute_idx;
      if (payload.asb_active_maps_changes_flag) activity.maps = payload.asb_active_map_idx;
      activity.hasAuxiliary = payload.asb_auxiliary_sub_bitstreams_active_flag === 1;
    }
  }
  return activity;
}

/** Unless each map has a sub-bitstream of its own, the one that they share is active. */
export function isActive(
  { attributes, maps, hasAuxiliary }: Activity,
  { component, attribute, map, aux }: Omit<VideoId, 'atlas' | 'partition'>,
  hasMapStreams: boolean,
): boolean {
  if (component !== 'geometry' && component !== 'attribute') return true;
  if (component === 'attribute' && attributes && !attributes.includes(attribute)) return false;
  return aux ? hasAuxiliary : !hasMapStreams || !maps || maps.includes(map);
}

/** 23090-5, F.3.6 */
export const isForReconstruction = ({ sei }: Pick<CodedFrame, 'sei'>): boolean =>
  !sei.some(({ message }) => message.no_reconstruction);
