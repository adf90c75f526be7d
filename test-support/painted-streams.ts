import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { memorySource } from '@shared/base/byte-source';
import { writeStream } from '@shared/document/compose';
import { reconstruct } from '@shared/reconstruction';
import type { Picture } from '@shared/video/picture';
import { openStream, type Stream } from '../src-main/engine/stream';
import { scratchFolder } from './scratch';
import { rowsOf } from './vpcc-frames';

/**
 * Opens unit documents, or bytes, whose decoded video is painted: `videos` has the pictures by name, as in
 * `{ atlas0_geometry: [...] }`. They reach the engine as YUV files, so no codec is run.
 */
export async function openPainted(units: any[] | Uint8Array, videos: Record<string, Picture[]>, readings?: any) {
  const decoded = scratchFolder();
  for (const [name, pictures] of Object.entries(videos)) {
    const { width, height, bitDepth, chroma } = pictures[0]!;
    const format = `${chroma === '400' ? 'gray' : `yuv${chroma}p`}${bitDepth > 8 ? `${bitDepth}le` : ''}`;
    const planes = pictures.flatMap((picture) => picture.planes);
    const bytes = Buffer.concat(planes.map((plane) => Buffer.from(plane.buffer, plane.byteOffset, plane.byteLength)));
    writeFileSync(path.join(decoded, `${name}_${width}x${height}_${format}.yuv`), bytes);
  }
  const stream = await openStream(memorySource(Array.isArray(units) ? writeStream(units) : units), {
    decoded,
    readings,
  });
  onTestFinished(() => stream.close());
  return stream;
}

/** As `stream.points`, but on this thread, with the points as rows and the findings as rules. */
export const pointsOf = (stream: Stream, frame = 0, options: any = {}) =>
  stream.withDecoded(frame, {}, (decoded) => {
    const { cloud, findings } = reconstruct(decoded, options);
    return { cloud, points: rowsOf(cloud.positions), findings, rules: findings.map(({ rule }) => rule) };
  });

/** Those of all frames. */
export const allPointsOf = (stream: Stream) =>
  Promise.all(Array.from({ length: stream.frameCount }, (_, frame) => pointsOf(stream, frame)));
