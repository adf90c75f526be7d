// The history of an atlas sample in the videos.
import type { SamplePosition } from '../../cloud/history';
import type { DecodedFrame } from '../../nominal/decoded-frame';
import { findPicture } from '../../nominal/find-picture';
import type { Box } from '../../space/box';
import { BLOCK_MODES, blockAt, PARTITIONS, type PictureBlocks } from '../../video/hevc/blocks';
import { planeSize, subsamplingOf, type Picture } from '../../video/picture';
import { placeInPicture, regionsOf } from './regions';
import type { CodedBlocks, SampleBlock, VideoSample } from './types';

export function predictionOf({ coding, prediction, slices }: PictureBlocks, i: number): SampleBlock['prediction'] {
  const { lists } = slices[coding.slice[prediction.block[i]!]!]!;
  const references = [0, 1].flatMap((list) => {
    const reference = lists[list]![prediction.references[2 * i + list]!];
    const vector: [number, number] = [prediction.vectors[4 * i + 2 * list]!, prediction.vectors[4 * i + 2 * list + 1]!];
    return reference ? { list, ...reference, vector } : [];
  });
  return {
    box: { x: prediction.x[i]!, y: prediction.y[i]!, width: prediction.width[i]!, height: prediction.height[i]! },
    ...(prediction.intraMode[i]! >= 0 && { intraMode: prediction.intraMode[i]! }),
    ...(prediction.mergeIndex[i]! >= 0 && { mergeIndex: prediction.mergeIndex[i]! }),
    references,
  };
}

const squareOf = ({ x, y, size }: PictureBlocks['coding' | 'transform'], i: number): Box => ({
  x: x[i]!,
  y: y[i]!,
  width: size[i]!,
  height: size[i]!,
});

export const transformOf = ({ transform }: PictureBlocks, i: number): NonNullable<SampleBlock['transform']> => ({
  box: squareOf(transform, i),
  coded: [1, 2, 4].map((bit) => (transform.coded[i]! & bit) !== 0),
});

export function codingOf(
  { coding, slices, ctus }: PictureBlocks,
  i: number,
): Omit<SampleBlock, 'prediction' | 'transform'> {
  const box = squareOf(coding, i);
  const { address, type } = slices[coding.slice[i]!]!;
  return {
    address,
    sliceType: type,
    ctu: Math.floor(box.y / ctus.size) * ctus.columns + Math.floor(box.x / ctus.size),
    box,
    mode: BLOCK_MODES[coding.mode[i]!]!,
    partition: PARTITIONS[coding.partition[i]!]!,
    qp: coding.qp[i]!,
    isLossless: coding.isLossless[i] === 1,
    bits: coding.bits[i]!,
    span: { bitOffset: coding.bitOffset[i]!, bitCount: coding.bitSpan[i]! },
  };
}

/** The place is in the decoded picture. */
function sampleBlockAt(blocks: PictureBlocks, place: { x: number; y: number }): SampleBlock | undefined {
  const [x, y] = [place.x + blocks.window.x, place.y + blocks.window.y];
  const [i, j, k] = [blockAt(blocks.coding, x, y), blockAt(blocks.prediction, x, y), blockAt(blocks.transform, x, y)];
  if (i < 0) return undefined;
  const block = codingOf(blocks, i);
  const prediction = j < 0 ? { box: block.box, references: [] } : predictionOf(blocks, j);
  return { ...block, prediction, ...(k >= 0 && { transform: transformOf(blocks, k) }) };
}

function describeBlock({ box, mode, qp, isLossless, bits, prediction }: SampleBlock): string {
  const { intraMode, references } = prediction;
  const sources = references.map(
    ({ orderCount, vector: [x, y] }) => `order count ${orderCount} by (${x / 4}, ${y / 4})`,
  );
  return [
    `${box.width}×${box.height} ${mode} block at (${box.x}, ${box.y})`,
    intraMode === undefined ? '' : (['planar', 'DC'][intraMode] ?? `angle ${intraMode}`),
    sources.length > 0 ? `from ${sources.join(' and ')}` : '',
    isLossless ? 'lossless' : `QP ${qp}`,
    `${bits} ${bits === 1 ? 'bit' : 'bits'}`,
  ]
    .filter(Boolean)
    .join(', ');
}

const valuesAt = (picture: Picture, { x, y }: { x: number; y: number }): number[] =>
  picture.planes.map((samples, plane) => {
    const [shiftX, shiftY] = subsamplingOf(picture, plane);
    return samples[(y >> shiftY) * planeSize(picture, plane).width + (x >> shiftX)]!;
  });

/** `pictures` are those of the frame. */
export function videoSamplesOf(
  { metadata, videos }: DecodedFrame,
  pictures: CodedBlocks[],
  at: SamplePosition,
): VideoSample[] {
  const atlas = metadata.atlases.find(({ atlasId }) => atlasId === at.atlas);
  return pictures.flatMap((coded) => {
    const { picture, orderCount, blocks, size } = coded;
    const regions = atlas && coded.id.atlas === at.atlas ? regionsOf(metadata, atlas, coded) : [];
    return regions.flatMap((region): VideoSample[] => {
      const place = region.id.aux === Boolean(at.aux) ? placeInPicture(region, at.x, at.y) : undefined;
      if (!place || place.x >= size.width || place.y >= size.height) return [];
      const decoded = findPicture(videos, coded.id)?.picture;
      const values =
        decoded?.width === size.width && decoded.height === size.height ? valuesAt(decoded, place) : undefined;
      const block = blocks && sampleBlockAt(blocks, place);
      const problem = block ? undefined : (coded.problem ?? 'its block could not be read');
      const sample = `${values ? `${values.join(', ')} at` : 'at'} (${place.x}, ${place.y}) of picture ${picture}`;
      const text = `${sample}: ${block ? describeBlock(block) : problem}`;
      const [video, address] = [coded.video, block?.address ?? coded.address];
      return [{ id: region.id, video, picture, orderCount, ...place, values, address, block, problem, text }];
    });
  });
}
