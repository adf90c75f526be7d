import { sumOf } from '../base/math';
import { levelName, profileName } from '../syntax/v3c/profile';
import { unitTypeName, type UnitEntry } from '../syntax/v3c/unit';
import { videoName, type Component, type VideoId } from '../syntax/v3c/video-id';
import type { Codec } from '../syntax/video/codec';
import type { Vui } from '../syntax/vui/vui';
import type { Toolset } from '../toolsets';
import type { PictureFormat } from '../video/picture';
import type { Bitstream } from './bitstream';
import type { Group } from './group';
import { videoIdOf } from './sub-bitstreams';

/** What the reference programs assume of a stream that gives no rate. */
const USUAL_FRAME_RATE = 30;

/** G.3.1: a frame lasts as many clock ticks as its steps of the order count take, or as the HRD's fixed rate gives it. */
function ticksPerFrame(vui: Vui, group: Group): number {
  if (vui.vui_num_ticks_poc_diff_one_minus1 === undefined)
    return (vui.hrd_parameters?.hrd_elemental_duration_in_tc_minus1 ?? 0) + 1;
  const [{ frames = [], accessUnits = [] } = {}] = group.atlases.values();
  const sequenceOf = (i: number): number => accessUnits[frames[i]!.decodeIndex]!.sequence;
  const starts = group.firstFramesOf(frames);
  const next = frames.findIndex((_, i) => i > 0 && sequenceOf(i) === sequenceOf(i - 1) && starts[i]! > starts[i - 1]!);
  const steps =
    next < 0 ? 1 : (frames[next]!.orderCount - frames[next - 1]!.orderCount) / (starts[next]! - starts[next - 1]!);
  return (vui.vui_num_ticks_poc_diff_one_minus1 + 1) * (steps || 1);
}

/** From the VUI of the first frame's atlas or common atlas data. */
export function frameRateOf(bitstream: Bitstream): { frameRate: number; isFrameRateSignalled: boolean } {
  const group = bitstream.groups.find(({ vps }) => vps);
  const ofAtlases = [...(group?.atlases.values() ?? [])].map(({ frames }) => frames[0]?.asps.vui_parameters);
  const vui = [group?.common?.frames[0]?.casps.casps_miv_extension?.vui_parameters, ...ofAtlases].find(
    (found) => found?.vui_time_scale && found.vui_num_units_in_tick,
  );
  return {
    frameRate: vui ? vui.vui_time_scale! / (vui.vui_num_units_in_tick! * ticksPerFrame(vui, group!)) : USUAL_FRAME_RATE,
    isFrameRateSignalled: vui !== undefined,
  };
}

export function profileOf(bitstream: Bitstream): { name: string; tier: 'main' | 'high'; level: string } | undefined {
  const ptl = bitstream.groups.find(({ vps }) => vps)?.vps?.profile_tier_level;
  return (
    ptl && { name: profileName(ptl), tier: ptl.ptl_tier_flag ? 'high' : 'main', level: levelName(ptl.ptl_level_idc) }
  );
}

/** What a unit's bits are spent on; `atlas` takes in parameter sets and common atlas data. */
export const partOf = ({ header }: UnitEntry): Component | 'atlas' => videoIdOf(header)?.component ?? 'atlas';

/** One sub-bitstream over all groups. The format is that of its first picture, and `frames` counts pictures. */
export interface VideoSummary extends VideoId, Partial<PictureFormat> {
  codec: Codec;
  frames: number;
  byteLength: number;
}

export interface Summary {
  toolset: Toolset | undefined;
  profile: ReturnType<typeof profileOf>;
  frameCount: number;
  frameRate: number;
  isFrameRateSignalled: boolean;
  groupCount: number;
  byteLength: number;
  /** A size takes in the unit header, but not the size field. */
  units: { type: string; size: number }[];
  videos: VideoSummary[];
  /** In bits per second. */
  bitRates: Record<Component | 'atlas' | 'total', number>;
}

function videosOf(bitstream: Bitstream): VideoSummary[] {
  const videos = new Map<string, VideoSummary>();
  for (const group of bitstream.groups) {
    for (const { id, index, units } of group.videos) {
      const { width, height, bitDepth, chroma } = index.segments[0]?.format ?? {};
      const video = videos.get(videoName(id)) ?? {
        ...id,
        codec: index.codec,
        width,
        height,
        bitDepth,
        chroma,
        frames: 0,
        byteLength: 0,
      };
      video.frames += index.pictures.length;
      video.byteLength += sumOf(units, (unit) => unit.byteLength);
      videos.set(videoName(id), video);
    }
  }
  return [...videos.values()];
}

/** This indexes all the video of the stream. */
export function summarise(bitstream: Bitstream): Summary {
  const { toolset, frameCount, groups, source, units, sizePrecision } = bitstream;
  const timing = frameRateOf(bitstream);
  const bitsPerByte = frameCount > 0 ? (8 * timing.frameRate) / frameCount : 0;
  const bitRates = {
    total: source.byteLength * bitsPerByte,
    atlas: 0,
    occupancy: 0,
    geometry: 0,
    attribute: 0,
    packed: 0,
  };
  for (const unit of units) bitRates[partOf(unit)] += (unit.byteLength + sizePrecision) * bitsPerByte;
  return {
    toolset,
    profile: profileOf(bitstream),
    frameCount,
    ...timing,
    groupCount: groups.length,
    byteLength: source.byteLength,
    units: units.map(({ header, byteLength }) => ({ type: unitTypeName(header.vuh_unit_type), size: byteLength })),
    videos: videosOf(bitstream),
    bitRates,
  };
}
