import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bitstreamOf } from '@test/streams';
import { addGroup, emptyStatistics } from './statistics';

test('a video that only one group has gives no pictures to the frames of the other', () => {
  const bitstream = bitstreamOf(readFileSync('resources/sample-vpcc.bin'));
  const statistics = emptyStatistics(bitstream);
  for (const group of bitstream.groups) Array.from(addGroup(statistics, bitstream, group));
  const counts = (name: string) => {
    const { qps, types } = statistics.videos.find((video) => video.name === name)!;
    return Array.from(qps, (ofFrame, frame) => `${ofFrame.filter(Number.isFinite).length}/${types[frame].length}`);
  };
  expect(counts('atlas0_geometry')).toEqual(Array(16).fill('2/2'));
  expect(counts('atlas0_geometry_aux')).toEqual([...Array(8).fill('0/0'), ...Array(8).fill('1/1')]);
});
