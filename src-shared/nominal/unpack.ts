import type { Finding } from '../base/findings';
import { requireWithin } from '../base/limits';
import { describeAtlas, type PackedRegion } from '../syntax/v3c/components';
import { videoName } from '../syntax/v3c/video-id';
import { traitsOf } from '../toolsets';
import { pictureIn, planeSize, subsamplingOf, type Chroma, type Picture } from '../video/picture';
import { isRgbVideo } from './colour';
import type { DecodedFrame, DecodedVideo } from './decoded-frame';

const UNSPECIFIED = 2;

const unpackedSize = ({ box, isTransposed }: PackedRegion): [width: number, height: number] =>
  isTransposed ? [box.height, box.width] : [box.width, box.height];

/** Chroma stays subsampled where no region splits a chroma sample, and is repeated otherwise. */
function chromaOf({ chroma }: Picture, regions: PackedRegion[]): Chroma {
  if (chroma === '400' || regions[0]!.id.component !== 'attribute') return '400';
  const isEven = ({ box, unpackX, unpackY }: PackedRegion): boolean =>
    ((box.x | box.y | box.width | box.height | unpackX | unpackY) & 1) === 0;
  return chroma === '420' && regions.every(isEven) ? '420' : '444';
}

function copyRegion(packed: Picture, region: PackedRegion, picture: Picture, plane: number): void {
  const [source, target] = [packed.planes[plane]!, picture.planes[plane]!];
  const [sourceWidth, targetWidth] = [planeSize(packed, plane).width, planeSize(picture, plane).width];
  const [[shiftX, shiftY], [shift]] = [subsamplingOf(packed, plane), subsamplingOf(picture, plane)];
  const { box, isTransposed } = region;
  const [width, height] = [box.width >> shift, box.height >> shift];
  const corner = (region.unpackY >> shift) * targetWidth + (region.unpackX >> shift);
  const [stepX, stepY] = isTransposed ? [targetWidth, 1] : [1, targetWidth];
  for (let y = 0; y < height; y++) {
    const row = ((box.y + (y << shift)) >> shiftY) * sourceWidth;
    const [from, to] = [row + (box.x >> shiftX), corner + y * stepY];
    if (!isTransposed && shiftX === shift) target.set(source.subarray(from, from + width), to);
    else for (let x = 0; x < width; x++) target[to + x * stepX] = source[row + ((box.x + (x << shift)) >> shiftX)]!;
  }
}

function assemble(packed: Picture, regions: PackedRegion[]): Picture {
  const width = Math.max(...regions.map((region) => region.unpackX + unpackedSize(region)[0]));
  const height = Math.max(...regions.map((region) => region.unpackY + unpackedSize(region)[1]));
  requireWithin('samples in an atlas or picture', width * height);
  const picture = pictureIn({ width, height, bitDepth: packed.bitDepth, chroma: chromaOf(packed, regions) });
  for (const region of regions) picture.planes.forEach((_, plane) => copyRegion(packed, region, picture, plane));
  return picture;
}

function unpackVideo(video: DecodedVideo, regions: PackedRegion[], findings: Finding[]): DecodedVideo[] {
  const packed = video.pictures[0]!;
  const byVideo = new Map<string, PackedRegion[]>();
  regions.forEach((region, index) => {
    const [{ box }, name] = [region, videoName(region.id)];
    if (box.x + box.width <= packed.width && box.y + box.height <= packed.height)
      return void byVideo.set(name, [...(byVideo.get(name) ?? []), region]);
    const message = `packed region ${index} (${name}) leaves the packed picture, which is ${packed.width}×${packed.height}`;
    findings.push({
      severity: 'error',
      rule: 'video.packed-region',
      clause: 'V3C B.4',
      atlas: video.id.atlas,
      message,
    });
  });
  return [...byVideo.values()].map((own) => {
    const picture = assemble(packed, own);
    const wouldPassForRgb = isRgbVideo(picture.chroma, video.colour) && packed.chroma !== '444';
    return {
      id: own[0]!.id,
      colour: wouldPassForRgb ? { ...video.colour, matrix: 1 } : video.colour,
      pictures: [picture],
    };
  });
}

/** MIV marks all packed video as full range, for its geometry. That holds for texture only beside a matrix. */
function withTextureRange(video: DecodedVideo, { metadata }: DecodedFrame): DecodedVideo {
  const { isFullRange, matrix = UNSPECIFIED } = video.colour;
  const isOverruled = isFullRange && matrix === UNSPECIFIED && !traitsOf(metadata.toolset).hasFullRangeColour;
  return isOverruled ? { ...video, colour: { ...video.colour, isFullRange: false } } : video;
}

/**
 * B.4 of the second edition of 23090-5, as TMIV does it: the frame with each packed video replaced by one video for
 * each component and map in it. Their samples keep the coded bit depth, and scaled components stay scaled.
 */
export function unpackFrame(frame: DecodedFrame): DecodedFrame {
  const findings: Finding[] = [];
  const videos = frame.videos.flatMap((video) =>
    video.id.component === 'packed'
      ? unpackVideo(withTextureRange(video, frame), describeAtlas(frame.metadata.vps, video.id.atlas).regions, findings)
      : [video],
  );
  const added = findings.map((finding) => ({ ...finding, frame: frame.metadata.index }));
  return { ...frame, videos, findings: [...frame.findings, ...added] };
}
