import { describeAtlas } from '../syntax/v3c/components';
import { UnitType, type V3cUnitHeader } from '../syntax/v3c/unit';
import type { Vps } from '../syntax/v3c/vps';
import type { ByteSource } from './byte-source';
import type { UnitEntry } from './units';
import { indexVideo } from './video-index';
import { videoName, type Codec, type Component, type VideoId, type VideoIndex } from './video-types';

/** The video units of one group that have the same header. */
export interface SubBitstream {
  id: VideoId;
  units: UnitEntry[];
  index: VideoIndex;
  /** More than 1 where maps share the sub-bitstream. */
  picturesPerFrame: number;
}

const COMPONENTS: Partial<Record<number, Component>> = {
  [UnitType.OVD]: 'occupancy',
  [UnitType.GVD]: 'geometry',
  [UnitType.AVD]: 'attribute',
  [UnitType.PVD]: 'packed',
};

/** Nothing for a unit that holds no video. */
export function videoIdOf(header: V3cUnitHeader): VideoId | undefined {
  const component = COMPONENTS[header.vuh_unit_type];
  return (
    component && {
      atlas: header.vuh_atlas_id ?? 0,
      component,
      attribute: header.vuh_attribute_index ?? 0,
      partition: header.vuh_attribute_partition_index ?? 0,
      map: header.vuh_map_index ?? 0,
      aux: header.vuh_auxiliary_video_flag === 1,
    }
  );
}
