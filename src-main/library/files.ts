import { z } from 'zod';
import type { PointCloud } from '@shared/cloud/point-cloud';
import { plyChunks } from '@shared/formats/ply-writer';
import type { Viewport } from '@shared/miv/render';
import { EXPORT_KINDS, type ExportKind, type ExportOptions, type ExportResult } from '@shared/protocol/export';
import type { LongWork } from '../engine/abort';
import { exportFrames } from '../engine/export';
import { viewportPng } from '../engine/export/viewport-png';
import { writeWhole } from '../engine/files/atomic';
import { framesOf, type FrameRange } from '../engine/frame-range';
import type { Stream } from '../engine/stream';
import { checked } from './options';

/** A PLY file, whole or not at all. */
export const writeCloud = (cloud: PointCloud, file: string, { ascii }: { ascii?: boolean } = {}): Promise<void> =>
  writeWhole(file, plyChunks(cloud, { isAscii: ascii, borrow: true }));

/** What `Stream.render` gave, as an 8-bit RGB PNG file. */
export const writeViewport = (viewport: Viewport, file: string): Promise<void> =>
  writeWhole(file, viewportPng(viewport));

/** As `export --KIND TARGET`. */
export async function exportStream(
  stream: Stream,
  kind: ExportKind,
  target: string,
  { frames: range, signal, progress, ...options }: ExportOptions & LongWork & { frames?: FrameRange } = {},
): Promise<ExportResult> {
  const frames = framesOf(stream, range);
  const request = { ...options, kind: checked(z.enum(EXPORT_KINDS), kind, 'kind'), target, frames };
  return exportFrames(stream, request, { signal, progress });
}
