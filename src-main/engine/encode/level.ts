import { memorySource } from '@shared/base/byte-source';
import { writeStream } from '@shared/document/compose';
import type { UnitDocument } from '@shared/document/types';
import { checkStream } from '../check/check-stream';
import { openStream } from '../stream';
import type { EncodeOptions } from './options';

/** Writes the stream with the lowest level that it fits. That depends on the decoded occupancy, so it is decoded once. */
export async function writeAtLowestLevel(
  units: UnitDocument[],
  { ffmpeg, signal }: EncodeOptions,
): Promise<Uint8Array> {
  const stream = await openStream(memorySource(writeStream(units, { isStrict: true })), { ffmpeg, cacheBytes: 0 });
  const { profiles } = await checkStream(stream, { signal }).finally(() => stream.close());
  const lowest = (tier: 'main' | 'high'): number =>
    Math.max(...profiles.map(({ lowestLevel }) => Math.round(30 * Number(lowestLevel[tier]))));
  // The high tier differs only in its bit rates; it is for streams that no level of the main tier holds.
  const isHigh = lowest('main') > 105 && lowest('high') < lowest('main');
  for (const { v3c_parameter_set: vps } of units) {
    if (vps)
      Object.assign(vps.profile_tier_level!, {
        ptl_tier_flag: Number(isHigh),
        ptl_level_idc: lowest(isHigh ? 'high' : 'main'),
      });
  }
  return writeStream(units);
}
