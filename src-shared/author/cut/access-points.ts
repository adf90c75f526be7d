import type { AtlasData, CommonAtlasData } from '../../atlas/decode';
import { countFrom } from '../../base/math';
import type { Group } from '../../stream/group';
import type { SubBitstream } from '../../stream/sub-bitstreams';
import { videoName } from '../../syntax/v3c/video-id';

/** Frames of a group, from 0; `end` is the first that is left out. */
export interface Span {
  start: number;
  end: number;
}

/** One sub-bitstream, as far as cutting goes: its output frames or pictures, in order. */
export type Timeline = {
  /** The frame of the group at which it comes into force. */
  frame: number;
  /** Its place in decoding order. */
  accessUnit: number;
  /** Whether decoding can start with it. */
  isEntry: boolean;
}[];

export function videoTimeline(group: Group, video: SubBitstream): Timeline {
  const { index, picturesPerFrame } = video;
  const entries = new Map(index.segments.map(({ firstPicture, accessUnit }) => [firstPicture, accessUnit]));
  return index.pictures.map(({ firstSlice }, picture) => ({
    frame: group.frameOfPicture(video, picture) - group.firstFrame,
    accessUnit: entries.get(picture) ?? index.nals[firstSlice]!.accessUnit,
    isEntry:
      (entries.has(picture) || index.accessUnits[index.nals[firstSlice]!.accessUnit]!.isIntraEntry === true) &&
      picture % picturesPerFrame === 0,
  }));
}

export function atlasTimeline(group: Group, { frames }: AtlasData | CommonAtlasData): Timeline {
  const firstFrames = group.firstFramesOf(frames);
  return frames.map(({ decodeIndex, isRandomAccess }, i) => ({
    frame: firstFrames[i]! - group.firstFrame,
    accessUnit: decodeIndex,
    isEntry: isRandomAccess,
  }));
}

export const atlasDataOf = (group: Group): (AtlasData | CommonAtlasData)[] => [
  ...(group.common ? [group.common] : []),
  ...group.atlases.values(),
];

/** The access units, in decoding order, that hold a span whose ends are cuts. */
export function accessUnitsOf(timeline: Timeline, { start, end }: Span): Span {
  const firstFrom = (frame: number): number =>
    timeline.reduce((least, item) => (item.frame >= frame ? Math.min(least, item.accessUnit) : least), Infinity);
  return { start: start === 0 ? 0 : firstFrom(start), end: firstFrom(end) };
}

/** A stream can end before a frame if all that is shown earlier is also decoded earlier. It can start there if that is an entry too. */
function cutsOf(timeline: Timeline, frameCount: number): { canEnd: boolean; canStart: boolean }[] {
  const firstFrom = timeline.map(({ accessUnit }) => accessUnit);
  for (let i = firstFrom.length - 2; i >= 0; i--) firstFrom[i] = Math.min(firstFrom[i]!, firstFrom[i + 1]!);
  let [next, lastBefore] = [0, -1];
  return Array.from({ length: frameCount }, (_, frame) => {
    for (; next < timeline.length && timeline[next]!.frame < frame; next++)
      lastBefore = Math.max(lastBefore, timeline[next]!.accessUnit);
    const canEnd = lastBefore < (firstFrom[next] ?? Infinity);
    return { canEnd, canStart: canEnd && timeline[next]?.frame === frame && timeline[next]!.isEntry };
  });
}

/** The frames of the stream, within one group, at which an excerpt can start, and with which it can end. */
export function cutPointsOf(group: Group): { starts: number[]; lasts: number[] } {
  const { firstFrame, frameCount } = group;
  const timelines = [
    ...group.videos.map((video) => videoTimeline(group, video)),
    ...atlasDataOf(group).map((data) => atlasTimeline(group, data)),
  ];
  const cuts = timelines.map((timeline) => cutsOf(timeline, frameCount));
  const frames = countFrom(0, frameCount);
  return {
    starts: frames
      .filter((frame) => frame === 0 || cuts.every((cut) => cut[frame]!.canStart))
      .map((frame) => firstFrame + frame),
    lasts: frames
      .filter((frame) => cuts.every((cut) => cut[frame + 1]?.canEnd ?? true))
      .map((frame) => firstFrame + frame),
  };
}

/** Why an excerpt cannot start at a frame of the stream, where that is not that frames are coded together across it. */
export function unmarkedAt(group: Group, frame: number): string | undefined {
  const at = frame - group.firstFrame;
  const cannotStart = (timeline: Timeline): boolean => !cutsOf(timeline, group.frameCount)[at]!.canStart;
  if (atlasDataOf(group).some((data) => cannotStart(atlasTimeline(group, data)))) return undefined;
  const videos = group.videos.filter((video) => cannotStart(videoTimeline(group, video)));
  const isIntra = (video: SubBitstream): boolean =>
    video.index.pictures[group.pictureAt(video, frame).picture]?.type === 'I';
  return videos[0] && videos.every(isIntra)
    ? `video ${videoName(videos[0].id)} has an I picture there that is not a random access point`
    : undefined;
}
