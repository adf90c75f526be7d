import { expect, test } from 'vitest';
import { decodeMessage } from '@shared/protocol/encoding';
import { mivFrame, video } from '@test/miv';
import job from './display-cloud';

test('a preview brings the cloud that a request for more points would give', async () => {
  const frame = mivFrame({ videos: [video('geometry', (x) => 400 + x), video('attribute', (x, y) => 100 + x * y)] });
  const run = (more: object) => job.run({ frame, options: {}, displacement: false, ...more });
  const both = await run({ mostPoints: 32, next: { mostPoints: 128 } });
  expect(decodeMessage(both.encoded)).toMatchObject({ cloud: { count: 32, wholeCount: 512 } });
  expect(both.next).toEqual((await run({ mostPoints: 128 })).encoded);
  expect((await run({ mostPoints: 512, next: {} })).next).toBeUndefined();
});
