// Which part of a coded picture stands for which part of an atlas.
import type { AtlasFrame, FrameMetadata } from '../../atlas/frame';
import { largestOf } from '../../base/math';
import type { Size } from '../../space/box';
import { describeAtlas, type PackedRegion } from '../../syntax/v3c/components';
import { videoName } from '../../syntax/v3c/video-id';
import type { CodedBlocks } from './types';

/** A picture that is not packed is one region. */
export interface Region extends PackedRegion {
  /** The size of the component's picture, and of the atlas or auxiliary video that it is stretched over. */
  size: Size;
  nominal: Size;
}

const sizeOf = ({ box, isTransposed }: PackedRegion): Size =>
  isTransposed ? { width: box.height, height: box.width } : box;

export function regionsOf({ vps }: FrameMetadata, atlas: AtlasFrame, { id, size }: CodedBlocks): Region[] {
  const whole = { id, box: { x: 0, y: 0, ...size }, unpackX: 0, unpackY: 0, isTransposed: false };
  const regions = id.component === 'packed' ? describeAtlas(vps, id.atlas).regions : [whole];
  return regions.map((region) => {
    const siblings = regions.filter((other) => videoName(other.id) === videoName(region.id));
    const width = largestOf(siblings, (other) => other.unpackX + sizeOf(other).width);
    const height = largestOf(siblings, (other) => other.unpackY + sizeOf(other).height);
    return { ...region, size: { width, height }, nominal: region.id.aux ? { width, height } : atlas };
  });
}

/** 23090-5, B.3.3 and B.4: where in the decoded picture a nominal sample lies, if it is in the region. */
export function placeInPicture(region: Region, x: number, y: number): { x: number; y: number } | undefined {
  const { box, size, nominal, isTransposed } = region;
  const u = Math.floor((x * size.width) / nominal.width) - region.unpackX;
  const v = Math.floor((y * size.height) / nominal.height) - region.unpackY;
  const [dx, dy] = isTransposed ? [v, u] : [u, v];
  return dx >= 0 && dy >= 0 && dx < box.width && dy < box.height ? { x: box.x + dx, y: box.y + dy } : undefined;
}

export type Sides = [left: number, top: number, right: number, bottom: number];

/** The nominal samples that lie in a rectangle of the decoded picture, which must be inside the region. */
export function nominalSidesOf(region: Region, [left, top, right, bottom]: Sides): Sides {
  const { box, size, nominal, isTransposed } = region;
  const across = (u: number): number => Math.ceil(((u + region.unpackX) * nominal.width) / size.width);
  const down = (v: number): number => Math.ceil(((v + region.unpackY) * nominal.height) / size.height);
  return isTransposed
    ? [across(top - box.y), down(left - box.x), across(bottom - box.y), down(right - box.x)]
    : [across(left - box.x), down(top - box.y), across(right - box.x), down(bottom - box.y)];
}
