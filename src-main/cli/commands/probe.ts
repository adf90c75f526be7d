import { InvalidArgumentError } from 'commander';
import type { HistoryStep, SampleHistory, SamplePosition } from '@shared/cloud/history';
import type { CommandDefinition } from '../command';
import { reconstructionOptionsOf, wholeNumber, withReconstructionFlags, withStream, withStreamFlags } from '../options';
import type { ReconstructionFlags, StreamFlags } from '../options';
import { print, printJson, reportFindings } from '../output';

function parseSample(text: string, earlier: SamplePosition[] = []): SamplePosition[] {
  const match = /^(\d+)(aux)?:(\d+),(\d+)$/.exec(text.replaceAll(' ', ''));
  if (!match)
    throw new InvalidArgumentError('Give ATLAS:X,Y, such as 0:120,48, or 0aux:120,48 for the auxiliary video.');
  return [
    ...earlier,
    { atlas: Number(match[1]), x: Number(match[3]), y: Number(match[4]), ...(match[2] && { aux: true }) },
  ];
}

function stepLines(steps: readonly HistoryStep[], indent: string): string[] {
  return steps.flatMap(({ step, text, clause, values, syntax = [] }) => {
    const numbers = Object.entries(values).map(
      ([name, value]) => `${name} = ${Array.isArray(value) ? `(${value.join(', ')})` : value}`,
    );
    const places = syntax.map(
      ({ unit, nal, path = [] }) =>
        `from unit ${unit}${nal === undefined ? '' : `, NAL unit ${nal}`}: ${path.join('.')}`,
    );
    const details = [...(numbers.length > 0 ? [numbers.join(', ')] : []), ...places];
    return [
      `${indent}${step}: ${text}${clause ? ` [${clause}]` : ''}`,
      ...details.map((line) => `${indent}    ${line}`),
    ];
  });
}

function asText({ atlas, aux, x, y, steps, points, reason }: SampleHistory): string {
  const pointLines = points.flatMap((point) => [
    `  point (${point.position.join(', ')}) of map ${point.map}${point.colour ? `, colour (${point.colour.join(', ')})` : ''}`,
    ...stepLines(point.steps, '    '),
  ]);
  const title = `atlas ${atlas}${aux ? ', auxiliary video' : ''}, sample (${x}, ${y})`;
  return [title, ...stepLines(steps, '  '), ...pointLines, ...(reason ? [`  no point: ${reason}`] : []), '', ''].join(
    '\n',
  );
}

/** The other findings on video mean that a picture is missing or wrong. */
const TIMING_RULES = ['video.held-picture', 'video.frame-count'];

type Flags = StreamFlags & ReconstructionFlags & { frame: number; at: SamplePosition[]; json?: boolean };

const define: CommandDefinition = (command, run) => {
  command
    .description('follow atlas samples to their points, step by step')
    .argument('<file>')
    .option('--frame <n>', 'the frame, from 0', wholeNumber, 0)
    .requiredOption('--at <samples...>', 'ATLAS:X,Y', parseSample)
    .option('--json', 'print JSON');
  withStreamFlags(withReconstructionFlags(command)).action((file: string, flags: Flags) =>
    withStream(file, flags, async (stream) => {
      const [samples, findings] = await Promise.all([
        stream.probe(flags.frame, flags.at, { ...reconstructionOptionsOf(flags), signal: run.signal }),
        stream.withDecoded(flags.frame, run, (frame) => frame.findings),
      ]);
      await (flags.json ? printJson({ frame: flags.frame, samples }, run) : print(samples.map(asText), run));
      reportFindings([...stream.bitstream.findings([flags.frame]), ...findings], run);
      if (findings.some(({ rule }) => rule.startsWith('video.') && !TIMING_RULES.includes(rule))) run.fail();
    }),
  );
};

export default define;
