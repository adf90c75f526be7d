import { z } from 'zod';
import { countFrom } from '@shared/base/math';
import type { PointCloud } from '@shared/cloud/point-cloud';
import { plyChunks } from '@shared/formats/ply-writer';
import { pictureToRgb } from '@shared/miv/colour';
import type { Viewport } from '@shared/miv/render';
import { EXPORT_KINDS, type ExportKind, type ExportOptions, type ExportResult } from '@shared/protocol/export';
import type { LongWork } from '../engine/abort';
import { exportFrames } from '../engine/export';
import { encodePng } from '../engine/export/png';
import { writeWhole } from '../engine/files/atomic';
import type { Stream } from '../engine/stream';
import { checked, type FrameRange } from './options';

/** A PLY file, whole or not at all. */
export const writeCloud = (cloud: PointCloud, file: string, { ascii }: { ascii?: boolean } = {}): Promise<void> =>
  writeWhole(file, plyChunks(cloud, { isAscii: ascii, borrow: true }));

/** What `Stream.render` gave, as an 8-bit RGB PNG file. */
export const writeViewport = ({ picture, colour }: Viewport, file: string): Promise<void> =>
  writeWhole(
    file,
    encodePng({ width: picture.width, height: picture.height, channels: 3, data: pictureToRgb(picture, colour) }),
  );

/** As `export --KIND TARGET`. */
export async function exportStream(
  stream: Stream,
  kind: ExportKind,
  target: string,
  { frames: range, signal, progress, ...options }: ExportOptions & LongWork & { frames?: FrameRange } = {},
): Promise<ExportResult> {
  const { first = 0, last = stream.frameCount - 1 } = range ?? {};
  if (range) for (const frame of [first, last]) stream.bitstream.groupOfFrame(frame);
  const frames = countFrom(first, last - first + 1);
  const request = { ...options, kind: checked(z.enum(EXPORT_KINDS), kind, 'kind'), target, frames };
  return exportFrames(stream, request, { signal, progress });
}
