import { InvalidArgumentError, Option } from 'commander';
import { InputError } from '@shared/base/errors';
import type { HrdType } from '@shared/check/hrd/parameters';
import { reportedBookmarks } from '../../engine/bookmarks';
import { checkStream, type StreamCheckOptions } from '../../engine/check/check-stream';
import { illustrate } from '../../engine/check/illustrate';
import { formatReports, type FileReport } from '../../engine/check/report-formats';
import { reportPage, type IllustratedReport } from '../../engine/check/report-page';
import { requireNotInput, writeWhole } from '../../engine/files/atomic';
import type { CommandDefinition } from '../command';
import { withStream, withStreamFlags, type StreamFlags } from '../options';
import { print, progressLine } from '../output';

interface Flags extends StreamFlags {
  json?: boolean;
  csv?: boolean;
  html?: string | true;
  strict?: boolean;
  all?: boolean;
  bookmarks: boolean;
  decode: boolean;
  logs?: string | false;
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
  logs: flags.logs,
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

/** What follows `--html` is the page if it is named as one, and otherwise a stream. */
function argumentsOf(given: string[], { html, json, csv }: Flags): { files: string[]; page: string | undefined } {
  const page = typeof html === 'string' && /\.html?$/i.test(html) ? html : undefined;
  const files = typeof html === 'string' && !page ? [html, ...given] : given;
  if (files.length === 0) throw new InputError('Give at least one stream to check.');
  if (html && !page && (json || csv))
    throw new InputError('Only one format can be printed. Give --html a name that ends in .html.');
  if (page) requireNotInput(page, files);
  return { files, page };
}

const define: CommandDefinition = (command, run) => {
  command
    .description('check streams against the standards: rules, profile and level, hashes, the HRD and conformance logs')
    .usage('[options] <files...>')
    .argument('[files...]')
    .option('--json', 'print JSON')
    .addOption(new Option('--csv', 'print the findings as CSV').conflicts('json'))
    .option('--html [page.html]', 'write the report as one HTML file; without a name, print it')
    .option('--no-bookmarks', 'leave the bookmarks that you made in the window out of the HTML report')
    .option('--strict', "make errors of the reference encoders' known departures from the standard")
    .option('--all', 'list every finding, where repeats are otherwise counted')
    .option('--no-decode', 'leave the video undecoded: no picture hashes, and no count of projected points')
    .option('--logs <dir>', "the folder or zip of the conformance logs; by default the stream's own")
    .option('--no-logs', 'leave conformance logs aside')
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
  withStreamFlags(command).action(async (given: string[], flags: Flags) => {
    const { files, page } = argumentsOf(given, flags);
    const reports: FileReport[] = [];
    const sections: IllustratedReport[] = [];
    const unreadable: string[] = [];
    for (const path of files) {
      const options = { ...optionsOf(flags), signal: run.signal, progress: progressLine(`${path}: frame`) };
      try {
        await withStream(path, flags, async (stream) => {
          const report = { path, ...(await checkStream(stream, options)) };
          reports.push(report);
          if (!flags.html) return;
          const bookmarks = flags.bookmarks ? reportedBookmarks(stream) : [];
          // Notes may be private, and the page is made to be passed on.
          if (bookmarks.length > 0)
            console.error(`The report has your bookmarks of ${path}; --no-bookmarks leaves them out.`);
          sections.push(await illustrate(stream, report, { bookmarks, isDecoded: flags.decode, signal: run.signal }));
        });
      } catch (error) {
        // One bad path should not cost a batch its other results.
        if (!(error instanceof InputError)) throw error;
        unreadable.push(error.message);
      }
    }
    if (reports.length > 0) {
      if (page) await writeWhole(page, reportPage(sections));
      const format = flags.json ? 'json' : flags.csv ? 'csv' : 'text';
      await print(flags.html && !page ? reportPage(sections) : formatReports(reports, format), run);
    }
    if (unreadable.length > 0) throw new InputError(unreadable.join('\n'));
    if (reports.some(({ counts }) => counts.error > 0)) run.fail();
  });
};

export default define;
