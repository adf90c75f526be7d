import { InputError, StreamError } from '@shared/base/errors';
import { lastAtOrBelow } from '@shared/base/math';
import { foldFindings } from '@shared/inspect/fold-findings';
import type { ReportedBookmark } from '@shared/protocol/check';
import { summarise } from '@shared/stream/summary';
import type { Cancellable } from '../abort';
import { viewportPng } from '../export/viewport-png';
import snapshot from '../jobs/snapshot';
import type { Stream } from '../stream';
import type { FileReport } from './report-formats';
import type { IllustratedReport } from './report-page';

const SIDE = 480;

/** The first view of a frame that has views, and otherwise its points. */
async function pictureOf(stream: Stream, frame: number, options: Cancellable): Promise<Uint8Array | undefined> {
  try {
    const view = stream.metadata(frame).common?.views.find(({ isInpaint }) => !isInpaint);
    if (!view) return await stream.runOnFrame(snapshot, frame, { side: SIDE }, options);
    return viewportPng(await stream.render(frame, view, options));
  } catch (error) {
    // A report is wanted most of a stream that cannot be drawn, and a bookmark may outlive its frame.
    if (error instanceof StreamError || error instanceof InputError) return undefined;
    throw error;
  }
}

interface Extras extends Cancellable {
  bookmarks: readonly ReportedBookmark[];
  isDecoded: boolean;
}

/** Adds the summary and the pictures. Without bookmarks, a decoded stream shows the frame of its first error, or else frame 0. */
export async function illustrate(
  stream: Stream,
  report: FileReport,
  { bookmarks, isDecoded, signal }: Extras,
): Promise<IllustratedReport> {
  const faulty = report.findings.find(({ severity, frame }) => severity === 'error' && frame !== undefined)?.frame;
  const unasked = isDecoded ? [{ frame: faulty ?? 0, title: faulty === undefined ? '' : 'the first error' }] : [];
  const figures: ReportedBookmark[] = [];
  for (const figure of bookmarks.length > 0 ? bookmarks : (unasked as ReportedBookmark[]))
    figures.push({ ...figure, picture: figure.picture ?? (await pictureOf(stream, figure.frame, { signal })) });
  const groupStarts = stream.bitstream.groups.map(({ units }) => units[0]?.index ?? 0);
  return {
    report,
    summary: summarise(stream.bitstream),
    folds: foldFindings(report.findings, (unit) => lastAtOrBelow(groupStarts, unit)),
    readings: isDecoded ? await stream.readings() : [],
    figures,
    hasBookmarks: bookmarks.length > 0,
    isDecoded,
  };
}
