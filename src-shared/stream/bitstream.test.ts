import { describe, expect, test } from 'vitest';
import { vpsUnit, writeStream } from '@shared/document/compose';
import { bitstreamOf, idrTile, intra, openUnits, pTile, skip, vpccUnits } from '@test/streams';
import { joinSources, memorySource, sliceSource } from '../base/byte-source';
import { Bitstream } from './bitstream';
import { firstFramesOf, leastFrameCount } from './timing';

const twoFrames = () => vpccUnits({ nals: [idrTile([intra(0, 0, 2, 1)]), pTile(1, [skip()])] });

describe('groups', () => {
  test('frames count on over parameter sets', () => {
    const bitstream = openUnits([...twoFrames(), ...vpccUnits({ nals: [idrTile([intra(3, 0, 1, 1)])] })]);
    expect(bitstream.groups.map(({ firstFrame, frameCount }) => [firstFrame, frameCount])).toEqual([
      [0, 2],
      [2, 1],
    ]);
    expect([0, 1, 2].map((frame) => bitstream.frame(frame).atlases[0].patches[0].box.x)).toEqual([0, 0, 48]);
    expect(() => bitstream.frame(3)).toThrow('the stream has frames 0 to 2');
  });

  test('parameter sets at the head are taken up by the units that name them', () => {
    const [vps, atlas] = twoFrames();
    const other = vpsUnit({ ...vps.v3c_parameter_set, vps_v3c_parameter_set_id: 5 });
    const second = { ...atlas, v3c_unit_header: { ...atlas.v3c_unit_header, vuh_v3c_parameter_set_id: 5 } };
    const { groups } = openUnits([vps, other, atlas, second]);
    expect(groups.map((group) => [group.vps.vps_v3c_parameter_set_id, group.frameCount])).toEqual([
      [0, 2],
      [5, 2],
    ]);
  });

  test('a group may lean on the atlas parameter sets of the one before', () => {
    const [vps, atlas] = vpccUnits();
    const bitstream = openUnits([vps, atlas, vps, { ...atlas, nal_units: atlas.nal_units.slice(2) }]);
    expect([bitstream.frameCount, bitstream.findings()]).toEqual([2, []]);
  });
});

describe('damage', () => {
  const bytes = writeStream(twoFrames());

  test('a stream cut at any byte opens, with a finding that has a place', () => {
    const whole = bitstreamOf(bytes);
    for (let length = 2; length < bytes.length; length++) {
      const findings = bitstreamOf(bytes.subarray(0, length)).findings();
      expect(findings[0], `at ${length}`).toMatchObject({
        severity: 'error',
        unit: expect.any(Number),
        bitOffset: expect.any(Number),
      });
    }
    expect(whole.findings()).toEqual([]);
  });

  test('the frames before the cut stay', () => {
    const bitstream = bitstreamOf(bytes.subarray(0, -3));
    expect(bitstream.frame(0).atlases[0].patches).toHaveLength(1);
    expect(bitstream.findings().map(({ rule }) => rule)).toEqual(
      expect.arrayContaining(['stream.truncated', 'stream.nal-size']),
    );
  });
});

test('opening 5 GB reads a few kilobytes of it', () => {
  const [vps, atlas] = bitstreamOf(writeStream(twoFrames())).units.map((unit) =>
    bitstreamOf(writeStream(twoFrames())).unitBytes(unit.index),
  );
  const sized = (size: number, unit: Uint8Array) =>
    memorySource(Uint8Array.of(size >>> 24, (size >> 16) & 255, (size >> 8) & 255, size & 255, ...unit));
  const video = { byteLength: 50e6, read: (_: number, count: number) => new Uint8Array(Math.min(count, 50e6)) };
  const group = [
    sized(vps.length, vps),
    sized(atlas.length, atlas),
    sized(4 + video.byteLength, Uint8Array.of(0x18, 0, 0, 0)),
    video,
  ];
  const file = joinSources([memorySource(Uint8Array.of(0x60)), ...Array.from({ length: 100 }, () => group).flat()]);
  let readBytes = 0;
  const bitstream = new Bitstream({
    byteLength: file.byteLength,
    read: (at, count) => ((readBytes += count), file.read(at, count)),
  });
  expect([bitstream.frameCount, bitstream.frame(199).atlases[0].patches.length]).toEqual([200, 1]);
  expect(bitstream.units.at(-1).byteOffset).toBeGreaterThan(2 ** 32);
  expect(readBytes).toBeLessThan(50_000);
});

test('joined and sliced sources read across their seams', () => {
  const joined = joinSources([[1, 2], [], [3], [4, 5]].map((part) => memorySource(Uint8Array.from(part))));
  expect([...joined.read(1, 3)]).toEqual([2, 3, 4]);
  expect([...sliceSource(joined, 2, 2).read(1, 9)]).toEqual([4]);
});

describe('sparse atlas frames', () => {
  const idr = { orderCount: 0, isRandomAccess: true };
  const trail = (orderCount: number) => ({ orderCount, isRandomAccess: false });

  test.each([
    ['order counts run from each random access picture', [idr, trail(2), idr, trail(1)], 9, [0, 5], [0, 2, 5, 6]],
    ['a video may have more such pictures than there are periods', [idr, idr, idr], 10, [0, 2, 4, 6, 8], [0, 4, 8]],
    ['one period ignores them', [idr, trail(3)], 6, [0, 2, 4], [0, 3]],
    ['without video the periods are equally long', [idr, idr], 8, [], [0, 4]],
    ['periods past a video that is cut short never begin', [idr, idr, idr], 5, [0, 4], [0, 4, 7]],
  ])('%s', (_, frames, frameCount, accessPoints, expected) => {
    expect(firstFramesOf(frames, frameCount, accessPoints)).toEqual(expected);
  });

  test('atlas data alone calls for as many frames as its order counts span', () => {
    expect(leastFrameCount([idr, trail(3), idr])).toBe(5);
  });
});
