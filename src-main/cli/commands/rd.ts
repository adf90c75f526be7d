import { existsSync } from 'node:fs';
import { toDigits } from '@shared/base/math';
import { decibels } from '@shared/compare/metrics/psnr';
import { rdSvg } from '@shared/compare/rd/chart';
import { bdRateText, RD_MEASURES, RD_RATES, rdMeasuresIn, rdRows, type RdReport } from '@shared/compare/rd/report';
import { table } from '@shared/formats/table';
import { rateDistortion, type RdInput } from '../../engine/compare/rate-distortion';
import { requireNotInput, writeWhole } from '../../engine/files/atomic';
import type { CommandDefinition } from '../command';
import { measureOptionsOf, printReport, withMeasureFlags, withReportFlags, type MeasureFlags } from '../comparing';

/** A file without a name in front belongs to the series before it. */
function inputsOf(words: string[]): RdInput[] {
  let series = 'streams';
  return words.map((word) => {
    const [, name, file = word] = (!existsSync(word) && /^([^=]+)=(.+)$/s.exec(word)) || [];
    series = name ?? series;
    return { series, file };
  });
}

function text({ source, series, bdRates }: RdReport): string {
  const measures = rdMeasuresIn(series);
  const rows = series.flatMap(({ name, points }) =>
    points.map(({ file, kbitPerSecond, bitsPerPoint, psnr }) => [
      name,
      file,
      toDigits(kbitPerSecond, 6),
      bitsPerPoint === undefined ? '-' : toDigits(bitsPerPoint, 4),
      ...measures.map((measure) => decibels(psnr[measure]).padStart(8)),
    ]),
  );
  const titles = [
    'series',
    'file',
    ...Object.values(RD_RATES),
    ...measures.map((measure) => RD_MEASURES[measure].padStart(8)),
  ];
  const gains = bdRates.map((rate) => [
    rate.series,
    RD_MEASURES[rate.measure],
    bdRateText(rate),
    'from' in rate ? `${rate.from.toFixed(2)} to ${rate.to.toFixed(2)} dB` : '',
  ]);
  const ofGains = `\nBD-rate against ${series[0]!.name}\n${table([['series', 'measure', 'BD-rate', 'over'], ...gains])}`;
  return `Against ${source}, PSNR in dB\n${table([titles, ...rows])}${gains.length > 0 ? ofGains : ''}`;
}

export default ((command, run) => {
  withMeasureFlags(withReportFlags(command))
    .description('measure rate and distortion of several streams against one source, and BD-rate between series')
    .argument('<source>', 'PLY files, a TMIV sequence, or a stream')
    .argument(
      '<streams...>',
      'NAME=FILE starts a series, as in anchor=a1.bin a2.bin mine=m*.bin; the first is the anchor',
    )
    .option('--svg <file>', 'also draw the curves')
    .option('--per-point', 'draw them over bits per point, not over kbit/s')
    .action(async (source: string, words: string[], flags: MeasureFlags & { svg?: string; perPoint?: boolean }) => {
      const inputs = inputsOf(words);
      if (flags.svg !== undefined) requireNotInput(flags.svg, [source, ...inputs.map(({ file }) => file)]);
      const report = await rateDistortion(source, inputs, measureOptionsOf(flags, run));
      await printReport(report, flags, run, { text, rows: rdRows });
      if (report.series.some(({ points }) => points.some(({ psnr }) => Object.keys(psnr).length === 0))) run.fail();
      if (flags.svg !== undefined)
        await writeWhole(flags.svg, rdSvg(report, flags.perPoint ? 'bitsPerPoint' : 'kbitPerSecond'));
    });
}) satisfies CommandDefinition;
