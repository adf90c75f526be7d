import { annotationsAt, type FrameAnnotations } from '@shared/inspect/annotations';
import { checkStream, type StreamCheckOptions } from '../engine/check/check-stream';
import { illustrate } from '../engine/check/illustrate';
import { reportPage } from '../engine/check/report-page';
import type { Stream } from '../engine/stream';

/** The scene objects, viewports and time marks in force at a frame. */
export const annotations = ({ bitstream }: Stream, frame: number): FrameAnnotations => annotationsAt(bitstream, frame);

/** Checks the stream, and gives the page of `check --html`, without bookmarks. */
export async function htmlReport(stream: Stream, options: StreamCheckOptions = {}): Promise<string> {
  const report = { path: stream.name, ...(await checkStream(stream, options)) };
  const extras = { bookmarks: [], isDecoded: options.decode ?? true, signal: options.signal };
  return reportPage([await illustrate(stream, report, extras)]);
}
