import { InvalidArgumentError, Option } from 'commander';
import { InputError } from '@shared/base/errors';
import type { HrdType } from '@shared/check/hrd/parameters';
import { checkStream, type StreamCheckOptions } from '../../engine/check/check-stream';
import { formatReports, type FileReport } from '../../engine/check/report-formats';
import type { CommandDefinition } from '../command';
import { withStream, withStreamFlags, type StreamFlags } from '../options';
import { print, progressLine } from '../output';

interface Flags extends StreamFlags {
  json?: boolean;
  csv?: boolean;
  strict?: boolean;
  all?: boolean;
  decode: boolean;
  frameRate?: number;
  hrdBitRate?: number;
  hrdCabSize?: number;
  hrdDelay?: number;
  hrdMode?: 'cbr' | 'vbr';
  hrdType?: HrdType;
}

/** Such as 0.5, 30000/1001, 64k or 15M. */
function quantity(text: string): number {
  const [, digits, divisor = '1', suffix = ''] = /^(\d*\.?\d+)(?:\/(\d+))?([kM])?$/.exec(text.trim()) ?? [];
  const value = (Number(digits) / Number(divisor)) * ({ k: 1e3, M: 1e6 }[suffix] ?? 1);
  if (!(value > 0 && Number.isFinite(value)))
    throw new InvalidArgumentError('It must be a number above 0, such as 0.5, 30000/1001, 64k or 15M.');
  return value;
}

const optionsOf = (flags: Flags): StreamCheckOptions => ({
  strict: flags.strict,
  decode: flags.decode,
  frameRate: flags.frameRate,
  mostAlike: flags.all ? Infinity : undefined,
  hrd: {
    bitRate: flags.hrdBitRate,
    cabSize: flags.hrdCabSize,
    initialDelay: flags.hrdDelay,
    isCbr: flags.hrdMode && flags.hrdMode === 'cbr',
    type: flags.hrdType,
  },
});

const define: CommandDefinition = (command, run) => {
  command
    .description('check streams against the standards: rules, profile and level, hashes and the HRD')
    .argument('<files...>')
    .option('--json', 'print JSON')
    .addOption(new Option('--csv', 'print the findings as CSV').conflicts('json'))
    .option('--strict', "make errors of the reference encoders' known departures from the text")
    .option('--all', 'list every finding, where repeats are otherwise counted')
    .option('--no-decode', 'leave the video undecoded: no picture hashes, and no count of projected points')
    .option('--frame-rate <rate>', 'frames per second; by default that of the VUI, or 30', quantity)
    .option(
      '--hrd-bit-rate <bits/s>',
      'the rate at which atlas data arrives; by default from the stream or the level',
      quantity,
    )
    .option('--hrd-cab-size <bits>', 'the size of the coded atlas buffer', quantity)
    .option('--hrd-delay <seconds>', 'the time from the first bit to the first removal', quantity)
    .addOption(new Option('--hrd-mode <mode>', 'constant or variable bit rate').choices(['cbr', 'vbr']))
    .addOption(
      new Option('--hrd-type <type>', 'test only tiles and filler (I), or only all atlas data (II)').choices([
        'I',
        'II',
      ]),
    );
  withStreamFlags(command).action(async (files: string[], flags: Flags) => {
    const reports: FileReport[] = [];
    const unreadable: string[] = [];
    for (const path of files) {
      const options = { ...optionsOf(flags), signal: run.signal, progress: progressLine(`${path}: frame`) };
      try {
        reports.push({ path, ...(await withStream(path, flags, (stream) => checkStream(stream, options))) });
      } catch (error) {
        // One bad path should not cost a batch its other results.
        if (!(error instanceof InputError)) throw error;
        unreadable.push(error.message);
      }
    }
    if (reports.length > 0) await print(formatReports(reports, flags.json ? 'json' : flags.csv ? 'csv' : 'text'), run);
    if (unreadable.length > 0) throw new InputError(unreadable.join('\n'));
    if (reports.some(({ counts }) => counts.error > 0)) run.fail();
  });
};

export default define;
