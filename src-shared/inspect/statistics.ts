import { blockToPatch } from '../atlas/block-to-patch';
import type { AtlasFrame } from '../atlas/frame';
import { sumOf } from '../base/math';
import type { Bitstream } from '../stream/bitstream';
import type { Group } from '../stream/group';
import { frameRateOf, partOf } from '../stream/summary';
import { videoName, type Component } from '../syntax/v3c/video-id';
import type { Codec } from '../syntax/video/codec';
import type { PictureFormat } from '../video/picture';
import { frameMarksOf, type FrameMark } from './annotations/marks';

export const PARTS = ['atlas', 'occupancy', 'geometry', 'attribute', 'packed'] as const;
export type Part = (typeof PARTS)[number];

export interface VideoStatistics {
  name: string;
  component: Component;
  codec: Codec;
  format: PictureFormat | undefined;
  byteLength: number;
  /** By frame: a letter for each picture, such as `IP` for two maps. */
  types: string[];
  /** By frame, then by picture: the mean QP of its slices, or NaN where none could be read. */
  qps: number[][];
}

/** The arrays go by frame. */
export interface Statistics {
  frameRate: number;
  isFrameRateSignalled: boolean;
  /** What belongs to no frame, such as parameter sets and unit headers, counts to the first frame of its group. */
  bits: Record<Part, Float64Array>;
  /** 1 where the atlas data and every video can start to decode. */
  isRandomAccess: Uint8Array;
  patches: Float64Array;
  /** The percentage of the atlases' blocks that belong to a patch. */
  fill: Float64Array;
  /** The mean size of the patch data in force. */
  bitsPerPatch: Float64Array;
  videos: VideoStatistics[];
  /** In the order of frames. */
  marks: FrameMark[];
  /** By unit: the first frame of its group. */
  firstFrameOfUnit: Uint32Array;
}

export function emptyStatistics(bitstream: Bitstream): Statistics {
  const { frameCount, units } = bitstream;
  const series = (): Float64Array => new Float64Array(frameCount);
  return {
    ...frameRateOf(bitstream),
    bits: { atlas: series(), occupancy: series(), geometry: series(), attribute: series(), packed: series() },
    isRandomAccess: new Uint8Array(frameCount),
    patches: series(),
    fill: series(),
    bitsPerPatch: series(),
    videos: [],
    marks: [],
    firstFrameOfUnit: new Uint32Array(units.length),
  };
}

function addBits({ bits, firstFrameOfUnit }: Statistics, { sizePrecision }: Bitstream, group: Group): void {
  const first = Math.min(group.firstFrame, bits.atlas.length - 1);
  for (const unit of group.units) {
    bits[partOf(unit)][first]! += 8 * (unit.byteLength + sizePrecision + (unit.index === 0 ? 1 : 0));
    firstFrameOfUnit[unit.index] = first;
  }
  const moveTo = (frame: number, part: Part, byteLength: number): void => {
    if (frame >= group.firstFrame + group.frameCount) return;
    bits[part][first]! -= 8 * byteLength;
    bits[part][frame]! += 8 * byteLength;
  };
  for (const { frames } of [...group.atlases.values(), ...(group.common ? [group.common] : [])])
    group.firstFramesOf(frames).forEach((frame, i) => moveTo(frame, 'atlas', frames[i]!.byteLength));
  for (const video of group.videos)
    video.index.pictures.forEach(({ byteLength }, i) =>
      moveTo(group.frameOfPicture(video, i), video.id.component, byteLength),
    );
}

function addVideos({ videos, patches }: Statistics, group: Group): void {
  for (const coded of group.videos) {
    const { id, index, units } = coded;
    const name = videoName(id);
    if (!videos.some((video) => video.name === name))
      videos.push({
        name,
        component: id.component,
        codec: index.codec,
        format: index.segments[0]?.format,
        byteLength: 0,
        // A video may be missing from some groups.
        types: Array.from(patches, () => ''),
        qps: Array.from(patches, () => []),
      });
    const video = videos.find((each) => each.name === name)!;
    video.byteLength += sumOf(units, (unit) => unit.byteLength);
    index.pictures.forEach(({ type, qp = NaN }, i) => {
      const frame = group.frameOfPicture(coded, i);
      if (frame >= group.firstFrame + group.frameCount) return;
      video.types[frame] += type;
      video.qps[frame]!.push(qp);
    });
  }
}

function measure(atlas: AtlasFrame): { patches: number; bits: number; used: number; blocks: number } {
  const map = blockToPatch(atlas).patches;
  return {
    patches: atlas.patches.length,
    bits: sumOf(atlas.patches, ({ bitCount }) => bitCount),
    used: sumOf(map, (patch) => (patch < 0 ? 0 : 1)),
    blocks: map.length,
  };
}

/** Fills in the frames of one group, and pauses after each so that other work can go on. */
export function* addGroup(statistics: Statistics, bitstream: Bitstream, group: Group): Generator<void> {
  if (bitstream.frameCount === 0) return;
  addBits(statistics, bitstream, group);
  addVideos(statistics, group);
  for (const mark of frameMarksOf(group)) statistics.marks.push(mark);
  const hasVideo = group.videos.some(({ index }) => index.pictures.length > 0);
  const videoPoints = new Set(group.videoAccessPoints());
  const measured = new WeakMap<AtlasFrame, ReturnType<typeof measure>>();
  for (let i = 0; i < group.frameCount; i++) {
    const frame = group.firstFrame + i;
    const { atlases } = group.frame(frame);
    const startsAnew = atlases.every((atlas) => atlas.isRandomAccess && !measured.has(atlas));
    statistics.isRandomAccess[frame] = Number(atlases.length > 0 && startsAnew && (!hasVideo || videoPoints.has(i)));
    for (const atlas of atlases) if (!measured.has(atlas)) measured.set(atlas, measure(atlas));
    const sum = (key: keyof ReturnType<typeof measure>): number => sumOf(atlases, (atlas) => measured.get(atlas)![key]);
    statistics.patches[frame] = sum('patches');
    statistics.fill[frame] = (100 * sum('used')) / (sum('blocks') || 1);
    statistics.bitsPerPatch[frame] = sum('bits') / (sum('patches') || 1);
    yield;
  }
}
