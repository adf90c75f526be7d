import { Option } from 'commander';
import { csvRows } from '@shared/formats/csv';
import { MATCH_COLUMNS, matchCells, querySyntax, type SyntaxMatch } from '@shared/inspect/syntax-search';
import { valueText } from '@shared/inspect/syntax-text';
import type { CommandDefinition } from '../command';
import { framesOf, framesOption, withStream, withStreamFlags, type FrameRange, type StreamFlags } from '../options';
import { print, reportFindings } from '../output';

interface Flags extends StreamFlags {
  frames?: FrameRange;
  json?: boolean;
  csv?: boolean;
  count?: boolean;
}

function lineOf({ frame, atlas, patch, view, unit, nal, bitOffset, name, value, meaning }: SyntaxMatch): string {
  const place = Object.entries({ frame, atlas, patch, view, unit, 'NAL unit': nal, bit: bitOffset })
    .flatMap(([key, number]) => (number === undefined ? [] : `${key} ${number}`))
    .join(', ');
  const rest = `${value === undefined ? '' : ` = ${valueText({ value })}`}${meaning ? ` (${meaning})` : ''}`;
  return `${place}: ${name}${rest.replaceAll(/\p{Cc}/gu, ' ')}\n`;
}

function* report(matches: Iterable<SyntaxMatch>, frames: Set<unknown> | undefined, flags: Flags): Generator<string> {
  let count = 0;
  if (flags.csv) yield csvRows([[...MATCH_COLUMNS]]);
  if (flags.json) yield flags.count ? '{' : '{"matches":[';
  for (const match of matches) {
    if (frames && !frames.has(match.frame)) continue;
    count++;
    if (flags.count) continue;
    if (flags.json) yield `${count > 1 ? ',' : ''}\n${JSON.stringify(match)}`;
    else yield flags.csv ? csvRows([matchCells(match)]) : lineOf(match);
  }
  if (flags.json) yield `${flags.count ? '' : '\n],'}"count":${count}}\n`;
  else if (flags.count) yield `${count}\n`;
  else if (count === 0) console.error('Nothing matches.');
}

const define: CommandDefinition = (command, run) => {
  command
    .description('list the syntax elements that match an expression')
    .argument('<file>')
    .argument('<expression>', 'in double quotes, such as "pdu_projection_id == 3 && (frame < 2 || pdu_2d_pos_x > 10)"')
    .allowExcessArguments(false)
    .addOption(framesOption())
    .option('--json', 'print JSON')
    .addOption(new Option('--csv', 'print CSV').conflicts(['json', 'count']))
    .option('--count', 'print only how many match');
  withStreamFlags(command).action((file: string, expression: string, flags: Flags) =>
    withStream(file, flags, async (stream) => {
      const frames = flags.frames && framesOf(stream, flags.frames);
      await print(report(querySyntax(stream, expression), frames && new Set(frames), flags), run);
      reportFindings(stream.bitstream.findings(frames), run);
    }),
  );
};

export default define;
