import { capitalised } from '@shared/base/words';
import { annotationsAt, type FrameAnnotations } from '@shared/inspect/annotations';
import { describeDepth, describeObject, describeRegion, describeViewport } from '@shared/inspect/annotations/describe';
import { describeSpace } from '@shared/inspect/annotations/space';
import { videoName } from '@shared/syntax/v3c/video-id';
import type { Stream } from '../../engine/stream';
import type { CommandDefinition } from '../command';
import { framesOf, framesOption, withStream, withStreamFlags, type FrameRange, type StreamFlags } from '../options';
import { print, reportFindings } from '../output';

const section = (title: string, lines: string[][]): string =>
  `  ${title}\n${lines.map(([name, text]) => `    ${name}: ${text}\n`).join('')}`;

/** A label comes from the stream, and may hold control characters. */
const quoted = (label: string | undefined): string => (label ? ` ${JSON.stringify(label)}` : '');

function asText({ objects, viewports, marks, space, assistance, videos }: FrameAnnotations): string {
  return [
    ...marks.map(({ kind, text }) => `  ${capitalised(kind)}: ${text}\n`),
    ...(space ? [section('VUI', describeSpace(space))] : []),
    ...objects.map((object) => section(`Object ${object.index}${quoted(object.label)}`, describeObject(object))),
    ...viewports.map((viewport) => section(`Viewport ${viewport.id}`, describeViewport(viewport))),
    ...(assistance.length > 0 ? ['  Geometry assistance\n'] : []),
    ...videos.flatMap(({ id, regions, depth }) => [
      ...regions.map((region) =>
        section(`Region ${region.id}${quoted(region.label)} of ${videoName(id)}`, describeRegion(region)),
      ),
      ...(depth ? [section(`Depth representation of ${videoName(id)}`, describeDepth(depth))] : []),
    ]),
  ].join('');
}

/** Frames in a row that have the same annotations are given once. */
function* textReport(stream: Stream, frames: number[]): Generator<string> {
  let run = { first: 0, last: -1, text: '' };
  const ended = ({ first, last, text }: typeof run): string =>
    `${first === last ? `frame ${first}` : `frames ${first}-${last}`}\n${text || '  no annotations\n'}`;
  for (const frame of frames) {
    const text = asText(annotationsAt(stream.bitstream, frame));
    const goesOn = run.last >= 0 && text === run.text;
    if (!goesOn && run.last >= 0) yield ended(run);
    run = { first: goesOn ? run.first : frame, last: frame, text };
  }
  if (run.last >= 0) yield ended(run);
}

function* jsonReport(stream: Stream, frames: number[]): Generator<string> {
  yield '{"frames":[';
  for (const frame of frames)
    yield `${frame === frames[0] ? '' : ','}\n${JSON.stringify(annotationsAt(stream.bitstream, frame))}`;
  yield '\n]}\n';
}

export default ((command, run) => {
  command
    .description('list the scene objects, viewports, time codes and other annotations of each frame')
    .argument('<file>')
    .addOption(framesOption())
    .option('--json', 'print JSON');
  withStreamFlags(command).action((file: string, flags: StreamFlags & { frames?: FrameRange; json?: boolean }) =>
    withStream(file, flags, async (stream) => {
      const frames = framesOf(stream, flags.frames);
      await print((flags.json ? jsonReport : textReport)(stream, frames), run);
      reportFindings(stream.bitstream.findings(flags.frames && frames), run);
    }),
  );
}) satisfies CommandDefinition;
