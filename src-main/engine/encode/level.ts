import { open } from 'node:fs/promises';
import { bytesOf } from '@shared/base/byte-source';
import { presets } from '@shared/bits/write';
import { buildStream } from '@shared/document/build';
import { formatPath } from '@shared/document/json';
import type { UnitDocument } from '@shared/document/types';
import { UnitType } from '@shared/syntax/v3c/unit';
import { checkStream } from '../check/check-stream';
import { replaceFile } from '../files/atomic';
import { openStream } from '../stream';
import type { EncodeOptions } from './options';

/** Of each unit's size. It is written before the largest unit is known. */
const SIZE_BYTES = 4;
const UNIT_HEADER_BYTES = 4;
/** In a VPS, which starts with ptl_tier_flag. */
const LEVEL_BYTE = 7;

/** A sample stream, with its header byte. */
function bytesOfGroup(units: UnitDocument[]): Buffer {
  const { source, findings } = buildStream(
    { ssvh_unit_size_precision_bytes_minus1: SIZE_BYTES - 1, units },
    { fill: presets },
  );
  if (findings[0]) throw new Error(`${formatPath(findings[0].path ?? [])}: ${findings[0].message}`);
  return Buffer.from(bytesOf(source));
}

/** The level depends on the number of points, for which only the occupancy is decoded. */
async function lowestLevelOf(
  file: string,
  { ffmpeg, signal }: EncodeOptions,
): Promise<{ isHigh: boolean; level: number }> {
  const stream = await openStream(file, { ffmpeg, cacheBytes: 0 });
  const tracksOf: typeof stream.tracksOf = (group) =>
    stream.tracksOf(group).filter(({ id }) => id.component === 'occupancy');
  const { profiles } = await checkStream({ bitstream: stream.bitstream, tracksOf }, { signal }).finally(() =>
    stream.close(),
  );
  const lowest = (tier: 'main' | 'high'): number =>
    Math.max(...profiles.map(({ lowestLevel }) => Math.round(30 * Number(lowestLevel[tier]))));
  // The high tier differs only in its bit rates; it is for streams that no level of the main tier holds.
  const isHigh = lowest('main') > 105 && lowest('high') < lowest('main');
  return { isHigh, level: lowest(isHigh ? 'high' : 'main') };
}

/** Writes each group as it comes, and then into each VPS the lowest level that the stream fits. Gives the file's size. */
export async function writeAtLowestLevel(
  output: string,
  groups: Iterable<UnitDocument[]> | AsyncIterable<UnitDocument[]>,
  options: EncodeOptions,
): Promise<number> {
  let byteLength = 0;
  await replaceFile(output, async (temporary) => {
    const file = await open(temporary, 'wx');
    try {
      const sets: { position: number; firstByte: number }[] = [];
      for await (const units of groups) {
        const bytes = bytesOfGroup(units);
        const start = byteLength === 0 ? 0 : 1;
        for (let at = 1; at < bytes.length; at += SIZE_BYTES + bytes.readUInt32BE(at)) {
          const payload = at + SIZE_BYTES + UNIT_HEADER_BYTES;
          if (bytes[at + SIZE_BYTES]! >> 3 === UnitType.VPS)
            sets.push({ position: byteLength + payload - start, firstByte: bytes[payload]! });
        }
        await file.writeFile(bytes.subarray(start));
        byteLength += bytes.length - start;
      }
      const { isHigh, level } = await lowestLevelOf(temporary, options);
      for (const { position, firstByte } of sets) {
        await file.write(Uint8Array.of((Number(isHigh) << 7) | firstByte), 0, 1, position);
        await file.write(Uint8Array.of(level), 0, 1, position + LEVEL_BYTE);
      }
    } finally {
      await file.close();
    }
  });
  return byteLength;
}
