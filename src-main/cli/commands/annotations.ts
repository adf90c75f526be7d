import { capitalised } from '@shared/base/words';
import { annotationsAt, type FrameAnnotations } from '@shared/inspect/annotations';
import { describeObject, describeViewport } from '@shared/inspect/annotations/describe';
import { describeSpace } from '@shared/inspect/annotations/space';
import type { Stream } from '../../engine/stream';
import type { CommandDefinition } from '../command';
import { framesOf, framesOption, withStream, withStreamFlags, type FrameRange, type StreamFlags } from '../options';
import { print, reportFindings } from '../output';

const section = (title: string, lines: string[][]): string =>
  `  ${title}\n${lines.map(([name, text]) => `    ${name}: ${text}\n`).join('')}`;

/** Labels are quoted, since they come from the stream. */
function asText({ objects, viewports, marks, space, assistance }: FrameAnnotations): string {
  return [
    ...marks.map(({ kind, text }) => `  ${capitalised(kind)}: ${text}\n`),
    ...(space ? [section('VUI', describeSpace(space))] : []),
    ...objects.map((object) =>
      section(
        `Object ${object.index}${object.label ? ` ${JSON.stringify(object.label)}` : ''}`,
        describeObject(object),
      ),
    ),
    ...viewports.map((viewport) => section(`Viewport ${viewport.id}`, describeViewport(viewport))),
    ...(assistance.length > 0 ? ['  Geometry assistance\n'] : []),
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
