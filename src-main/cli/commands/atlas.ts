import { toDigits } from '@shared/base/math';
import { table } from '@shared/formats/table';
import { reportFrame, type FrameReport } from '@shared/inspect/atlas-report';
import type { Stream } from '../../engine/stream';
import type { CommandDefinition } from '../command';
import { framesOf, framesOption, withStream, withStreamFlags, type FrameRange, type StreamFlags } from '../options';
import { print, reportFindings } from '../output';

const PATCH_KEYS = ['type', 'mode', 'tile', 'x', 'y', 'w', 'h', 'u', 'v', 'd', 'projectionId', 'orientation'] as const;

const short = (values: readonly number[]): string => values.map((value) => toDigits(value, 6)).join(' ');

function asText({ index, atlases, views }: FrameReport): string {
  const atlasParts = atlases.map(({ id, width, height, patches }) => {
    const rows = patches.map((patch, i) => [i, ...PATCH_KEYS.map((key) => patch[key] ?? '')]);
    return `frame ${index}, atlas ${id}: ${width}x${height}, ${patches.length} patches\n${table([['patch', ...PATCH_KEYS], ...rows])}\n`;
  });
  const viewRows = views.map((view) => [
    view.id,
    view.projection,
    `${view.width}x${view.height}`,
    short(view.position),
    short(view.rotation),
  ]);
  const viewTable = table([['view', 'projection', 'size', 'position', 'rotation (x y z w)'], ...viewRows]);
  return atlasParts.join('') + (views.length > 0 ? `frame ${index}: ${views.length} views\n${viewTable}\n` : '');
}

function* report(stream: Stream, frames: number[], isJson: boolean): Generator<string> {
  if (isJson) yield '{"frames":[';
  for (const frame of frames) {
    const data = reportFrame(stream.metadata(frame));
    yield isJson ? `${frame === frames[0] ? '' : ','}\n${JSON.stringify(data)}` : asText(data);
  }
  if (isJson) yield '\n]}\n';
}

const define: CommandDefinition = (command, run) => {
  command
    .description('list the patches and views of each frame')
    .argument('<file>')
    .addOption(framesOption())
    .option('--json', 'print JSON');
  withStreamFlags(command).action((file: string, flags: StreamFlags & { frames?: FrameRange; json?: boolean }) =>
    withStream(file, flags, async (stream) => {
      const frames = framesOf(stream, flags.frames);
      await print(report(stream, frames, flags.json ?? false), run);
      reportFindings(stream.bitstream.findings(flags.frames && frames), run);
    }),
  );
};

export default define;
