import { expect, test } from 'vitest';
import { mivFrame, video } from '@test/miv';
import { reconstructMiv } from '../../miv/reconstruct';
import { toDisplayCloud } from './cloud';

test('a cloud that was reconstructed on a lattice is thinned further to a multiple of that', () => {
  // 32 by 16 samples: every second one leaves 128, and a spacing of 3 would do for 60.
  const frame = mivFrame({ videos: [video('geometry', 500), video('attribute', 502)] });
  const { cloud } = reconstructMiv(frame, { origins: true, mostPoints: 128 });
  const shown = (mostPoints: number) => toDisplayCloud(cloud, { metadata: frame.metadata, mostPoints, thinnedTo: 128 });
  expect([shown(128).count, shown(60).count, shown(60).wholeCount]).toEqual([128, 32, 512]);
  expect(shown(60).origins!.samples.every((coordinate) => coordinate % 4 === 0)).toBe(true);
});
