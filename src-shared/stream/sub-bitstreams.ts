import type { ByteSource } from '../base/byte-source';
import { describeAtlas } from '../syntax/v3c/components';
import { GROUP_CODECS } from '../syntax/v3c/profile';
import { UnitType, UNIT_HEADER_BYTES, type V3cUnitHeader, type UnitEntry } from '../syntax/v3c/unit';
import { videoName, type Component, type VideoId } from '../syntax/v3c/video-id';
import type { Vps } from '../syntax/v3c/vps';
import type { Codec } from '../syntax/video/codec';
import { sniffCodec, SNIFFED_BYTES } from '../video/annexb';
import { indexVideo } from '../video/indexing';
import type { VideoIndex } from '../video/types';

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

/** Geometry and attribute maps that share a sub-bitstream take turns in it. */
export function picturesPerFrameOf(vps: Vps, { atlas, component, aux }: VideoId): number {
  const { mapCount, hasMapStreams } = describeAtlas(vps, atlas);
  return (component === 'geometry' || component === 'attribute') && !aux && !hasMapStreams ? mapCount : 1;
}

/**
 * The codec that the profile names, unless the bytes show another: TMC2 writes whatever codec group it is told, and
 * under MP4RA the first parameter set says the same as the mapping SEI message would.
 */
function codecOf(source: ByteSource, first: UnitEntry, vps: Vps): Codec {
  const signalled = GROUP_CODECS[vps.profile_tier_level.ptl_profile_codec_group_idc];
  const head = source.read(
    first.byteOffset + UNIT_HEADER_BYTES,
    Math.min(SNIFFED_BYTES, first.byteLength - UNIT_HEADER_BYTES),
  );
  return sniffCodec(head) ?? signalled ?? 'hevc';
}

export function unitsByVideo(units: readonly UnitEntry[]): Pick<SubBitstream, 'id' | 'units'>[] {
  const found = new Map<string, { id: VideoId; units: UnitEntry[] }>();
  for (const unit of units) {
    const id = videoIdOf(unit.header);
    if (!id) continue;
    const video = found.get(videoName(id)) ?? { id, units: [] };
    video.units.push(unit);
    found.set(videoName(id), video);
  }
  return [...found.values()];
}

export function subBitstreamsOf(source: ByteSource, units: readonly UnitEntry[], vps: Vps): SubBitstream[] {
  return unitsByVideo(units).map((video) => ({
    ...video,
    index: indexVideo(source, video.units, codecOf(source, video.units[0]!, vps)),
    picturesPerFrame: picturesPerFrameOf(vps, video.id),
  }));
}
