import type { Finding } from '../../base/findings';
// What the logs take from the pictures and points of one frame.
import { POINT_TYPES, type PointCloud } from '../../cloud/point-cloud';
import { bitDepthTable } from '../../nominal/bit-depth';
import type { DecodedFrame, DecodedVideo } from '../../nominal/decoded-frame';
import { reconstruct } from '../../reconstruction';
import { describeAtlas, type AtlasDescription } from '../../syntax/v3c/components';
import { videoName } from '../../syntax/v3c/video-id';
import { traitsOf } from '../../toolsets';
import type { Picture } from '../../video/picture';
import { wordCrc } from './word-crc';

export type Md5 = (...parts: ArrayBufferView[]) => string;

export interface PictureHashes {
  width: number;
  height: number;
  /** TMC2 has one for each plane, and TMIV one for the picture. */
  hashes: string[];
}

export interface FrameHashes {
  /** By the name of the video, for each of its maps. One that could not be decoded is absent. */
  pictures: Record<string, PictureHashes[]>;
  /** V-PCC, if all videos are there. */
  clouds?: {
    projected: number;
    raw: number;
    eom: number;
    beforeSmoothing: string;
    final: string;
    excuse: string | undefined;
  };
  findings: Finding[];
}

/** At nominal depth, with two bytes a sample for all but occupancy, and with R, G and B in that order. */
function tmc2Hashes({ id }: DecodedVideo, picture: Picture, atlas: AtlasDescription, md5: Md5): string[] {
  const isOccupancy = id.component === 'occupancy';
  const nominal = id.component === 'geometry' ? atlas.geometry : atlas.attributes[id.attribute];
  const bitDepth = isOccupancy ? 8 : (nominal?.bitDepth ?? picture.bitDepth);
  const table = bitDepthTable(picture.bitDepth, { bitDepth, isMsbAligned: false, isScaled: true });
  return (picture.chroma === '444' ? [2, 0, 1] : [0, 1, 2]).map((index) => {
    const plane = picture.planes[index] ?? [];
    const samples = isOccupancy ? new Uint8Array(plane.length) : new Uint16Array(plane.length);
    for (let i = 0; i < plane.length; i++) samples[i] = table[plane[i]!]!;
    return md5(samples);
  });
}

/** The points by x, then y, then z: a counting sort for each axis, the last first. */
function sortedOrder(voxels: Int16Array, count: number): Uint32Array {
  let [order, next] = [new Uint32Array(count).map((_, i) => i), new Uint32Array(count)];
  for (let axis = 2; axis >= 0; axis--) {
    const starts = new Uint32Array(2 ** 16 + 1);
    for (let i = 0; i < count; i++) starts[voxels[3 * i + axis]! + 2 ** 15 + 1]!++;
    for (let key = 1; key < starts.length; key++) starts[key]! += starts[key - 1]!;
    for (let i = 0; i < count; i++) next[starts[voxels[3 * order[i]! + axis]! + 2 ** 15]!++] = order[i]!;
    [order, next] = [next, order];
  }
  return order;
}

/** All positions in order, then all colours. Coloured points at one place are merged into their mean, rounded down. */
export function cloudHash({ count, positions, colours }: PointCloud, md5: Md5): string {
  const voxels = new Int16Array(positions);
  const order = sortedOrder(voxels, count);
  const [places, means] = [new Int16Array(3 * count), new Uint8Array(colours ? 3 * count : 0)];
  const isSamePlace = (a: number, b: number): boolean =>
    voxels[a] === voxels[b] && voxels[a + 1] === voxels[b + 1] && voxels[a + 2] === voxels[b + 2];
  let length = 0;
  for (let start = 0, end = 1; start < count; start = end++, length += 3) {
    const first = 3 * order[start]!;
    if (colours) while (end < count && isSamePlace(first, 3 * order[end]!)) end++;
    for (let c = 0; c < 3; c++) {
      places[length + c] = voxels[first + c]!;
      if (!colours) continue;
      let sum = 0;
      for (let i = start; i < end; i++) sum += colours[3 * order[i]! + c]!;
      means[length + c] = sum / (end - start);
    }
  }
  return md5(places.subarray(0, length), means.subarray(0, length));
}

const UNKNOWN_TO_TMC2 = { attributeTransformation: false, adaptation: false };
const SMOOTHING = { geometrySmoothing: false, attributeTransfer: false, attributeSmoothing: false };
const DARK_RAW_POINTS = 'TMC2 drops the upper bits of the colours of RAW points in 4:2:0 auxiliary video';

function cloudHashes(decoded: DecodedFrame, md5: Md5): Pick<FrameHashes, 'clouds' | 'findings'> {
  // TMC2 knows one atlas, and reads no colour description.
  const metadata = { ...decoded.metadata, atlases: decoded.metadata.atlases.slice(0, 1) };
  const frame = { ...decoded, metadata, videos: decoded.videos.map((video) => ({ ...video, colour: {} })) };
  const { cloud } = reconstruct(frame, { stages: { ...UNKNOWN_TO_TMC2, ...SMOOTHING }, origins: true, borrow: true });
  const [raw, eom] = (['raw', 'eom'] as const).map((name) => {
    const type = POINT_TYPES.indexOf(name);
    return cloud.origins?.type.filter((each) => each === type).length ?? 0;
  }) as [number, number];
  const counts = { projected: cloud.count - raw - eom, raw, eom };
  const beforeSmoothing = cloudHash(cloud, md5);
  const { cloud: smoothed, findings } = reconstruct(frame, {
    stages: UNKNOWN_TO_TMC2,
    exactColours: true,
    borrow: true,
  });
  const isDark = frame.videos.some(
    ({ id, pictures }) => id.aux && id.component === 'attribute' && pictures[0]?.chroma === '420',
  );
  const excuse = raw > 0 && isDark ? DARK_RAW_POINTS : undefined;
  return { clouds: { ...counts, beforeSmoothing, final: cloudHash(smoothed, md5), excuse }, findings };
}

/** `videoNames` are those that the frame's group has. */
export function frameHashes(frame: DecodedFrame, videoNames: readonly string[], md5: Md5): FrameHashes {
  const { vps, toolset } = frame.metadata;
  const isTmc2 = traitsOf(toolset).referenceProgram === 'TMC2';
  const hashesOf = (video: DecodedVideo, picture: Picture): string[] => {
    if (isTmc2) return tmc2Hashes(video, picture, describeAtlas(vps, video.id.atlas), md5);
    const isLumaOnly = video.id.component === 'occupancy' || video.id.component === 'geometry';
    return [wordCrc(...picture.planes.slice(0, isLumaOnly ? 1 : 3))];
  };
  // A video that is missing without a fault is inactive, and has no pictures to log.
  const isSound = frame.findings.every(({ severity }) => severity === 'note');
  const pictures: FrameHashes['pictures'] = Object.fromEntries(isSound ? videoNames.map((name) => [name, []]) : []);
  for (const video of frame.videos)
    pictures[videoName(video.id)] = video.pictures.map((picture) => ({
      width: picture.width,
      height: picture.height,
      hashes: hashesOf(video, picture),
    }));
  const hasAll = videoNames.length > 0 && videoNames.every((name) => pictures[name]);
  return isTmc2 && hasAll ? { pictures, ...cloudHashes(frame, md5) } : { pictures, findings: frame.findings };
}
