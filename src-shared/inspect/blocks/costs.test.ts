import { expect, test } from 'vitest';
import { bitstreamOf, idrTile, intra, vpccUnits } from '@test/streams';
import { writeStream } from '../../document/compose';
import { FIRST_VIDEO } from '../../syntax/v3c/video-id';
import { costsOf } from './costs';
import { nominalSidesOf, placeInPicture } from './regions';

const metadata = bitstreamOf(writeStream(vpccUnits({ nals: [idrTile([intra(0, 0, 1, 1), intra(1, 0, 1, 1)])] }))).frame(
  0,
);
const { width, height } = metadata.atlases[0]!;

/** Two blocks of 32x32 side by side, of 2048 and 500 bits, in a picture that is `scale` times smaller than the atlas. */
function pictureOf(component: string, scale: number): any {
  const side = 32 / scale;
  const coding = { count: 2, x: [0, side], y: [0, 0], size: [side, side], bits: [2048, 500], qp: [30, 40] };
  const size = { width: width / scale, height: height / scale };
  const ctus = { size: side, columns: 2, slice: [0, 0], filterBits: [1024, 0] };
  const blocks = { ...size, window: { x: 0, y: 0 }, coding, ctus, bits: { blocks: 2548, filters: 1024 } };
  return { id: { atlas: 0, component, ...FIRST_VIDEO }, video: component, size, bitCount: 3672, blocks };
}

// Patch 0 has three points on two samples, and patch 1 has one.
const cloud: any = {
  count: 4,
  origins: { atlas: [0, 0, 0, 0], patch: [0, 0, 0, 1], x: [0, 0, 1, 16], y: [0, 0, 0, 0] },
};

test('a block shares its bits evenly among the atlas samples under it', () => {
  const pictures = [pictureOf('geometry', 1), pictureOf('occupancy', 4)];
  const { components, patches, grids } = costsOf({ metadata, cloud, pictures, hasGrids: true });
  // The first block has (2048 + 1024) / 1024 = 3 bits a sample.
  const total = { patches: 9, padding: 3563, emptyBlocks: 500, headers: 100 };
  expect(components).toEqual({ geometry: total, occupancy: total });
  expect(patches).toMatchObject([
    { patch: 0, points: 3, bits: { geometry: 6, occupancy: 6 }, qp: { geometry: 30 } },
    { patch: 1, points: 1, bits: { geometry: 3, occupancy: 3 } },
  ]);
  expect([...grids![0]!.bitsPerPoint.geometry!.subarray(0, 3)]).toEqual([2, NaN, 3]);
});

test('a component is left out unless all its pictures were read', () => {
  const unread = { ...pictureOf('geometry', 1), blocks: undefined, problem: 'it is lost' };
  const pictures = [pictureOf('geometry', 1), unread, pictureOf('occupancy', 4)];
  const { components, problems } = costsOf({ metadata, cloud, pictures, hasGrids: false });
  expect([Object.keys(components), problems]).toEqual([['occupancy'], ['video geometry: it is lost']]);
});

test('a packed region that is transposed and scaled maps both ways', () => {
  const region: any = {
    box: { x: 100, y: 200, width: 8, height: 16 },
    unpackX: 16,
    unpackY: 0,
    isTransposed: true,
    size: { width: 32, height: 8 },
    nominal: { width: 64, height: 16 },
  };
  expect([placeInPicture(region, 43, 6), placeInPicture(region, 31, 6)]).toEqual([{ x: 103, y: 205 }, undefined]);
  expect(nominalSidesOf(region, [103, 205, 104, 206])).toEqual([42, 6, 44, 8]);
});
