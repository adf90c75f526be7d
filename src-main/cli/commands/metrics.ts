import { InvalidArgumentError } from 'commander';
import { CLOUD_MEASURES, type CloudFigures } from '@shared/compare/metrics/cloud-metrics';
import { decibels } from '@shared/compare/metrics/psnr';
import {
  METRIC_PARTS,
  type CloudMetrics,
  type MetricPart,
  type MetricsReport,
  type PictureMetrics,
} from '@shared/compare/report';
import { measuresIn, metricsRows } from '@shared/compare/tables';
import { table } from '@shared/formats/table';
import { measureFiles } from '../../engine/compare/files';
import type { CommandDefinition } from '../command';
import {
  headingOf,
  measureOptionsOf,
  printReport,
  withCompareFlags,
  withMeasureFlags,
  type MeasureFlags,
} from '../comparing';

interface Flags extends MeasureFlags {
  only?: MetricPart[];
  patches?: boolean;
}

function parseParts(text: string): MetricPart[] {
  return text.split(',').map((word) => {
    const part = METRIC_PARTS.find((known) => known === word.trim());
    if (!part) throw new InvalidArgumentError(`The parts are ${METRIC_PARTS.join(', ')}.`);
    return part;
  });
}

const column = (text: string): string => text.padStart(8);

function cloudTables({ frames, mean }: CloudMetrics): string[] {
  const measures = measuresIn(mean);
  if (measures.length === 0) return [];
  const titles = ['D1 MSE', ...measures.map((measure) => CLOUD_MEASURES[measure])].map(column);
  const cells = (figures: CloudFigures): string[] =>
    [figures.d1?.mse.toPrecision(6) ?? '-', ...measures.map((measure) => decibels(figures[measure]?.psnr))].map(
      (text, i) => text.padStart(titles[i]!.length),
    );
  const rows = frames.flatMap(({ frame, points, aToB, bToA, symmetric }) => [
    [frame, 'A->B', points.a, ...cells(aToB)],
    [frame, 'B->A', points.b, ...cells(bToA)],
    [frame, 'symmetric', '', ...cells(symmetric)],
  ]);
  if (frames.length > 1) rows.push(['mean', 'symmetric', '', ...cells(mean)]);
  const patchRows = frames.flatMap(({ frame, patches = [] }) =>
    patches.map(({ side, atlas, patch, points, figures }) => [
      frame,
      side === 'a' ? 'A->B' : 'B->A',
      atlas,
      patch,
      points,
      ...cells(figures),
    ]),
  );
  return [
    `Clouds, PSNR in dB\n${table([['frame', 'direction', 'points', ...titles], ...rows])}`,
    ...(patchRows.length > 0
      ? [`Patches, PSNR in dB\n${table([['frame', 'direction', 'atlas', 'patch', 'points', ...titles], ...patchRows])}`]
      : []),
  ];
}

function pictureTables(title: string, all: PictureMetrics[], planeNames: string[]): string[] {
  const rows = all.flatMap(({ name, peak, frames, mean }) =>
    [...frames, ...(frames.length > 1 ? [{ frame: 'mean', planes: mean }] : [])].map(({ frame, planes }) => {
      const figures = planeNames.map((_, i) => (i < 3 ? planes[i] : planes[i - 3]?.weighted));
      return [name, frame, peak, ...figures.map((figure) => column(decibels(figure?.psnr)))];
    }),
  );
  return rows.length > 0
    ? [`${title}, PSNR in dB\n${table([['name', 'frame', 'peak', ...planeNames.map(column)], ...rows])}`]
    : [];
}

const text = ({ clouds, videos, views, formulas }: MetricsReport): string =>
  [
    ...(clouds ? cloudTables(clouds) : []),
    ...pictureTables('Videos', videos, ['plane 0', 'plane 1', 'plane 2']),
    ...pictureTables('Views', views, ['Y', 'Cb', 'Cr', 'WS Y', 'WS Cb', 'WS Cr']),
    formulas.map((formula) => `${formula}\n`).join(''),
  ].join('\n');

export default ((command, run) => {
  withMeasureFlags(withCompareFlags(command))
    .description('measure D1, D2, Hausdorff and colour PSNR of clouds, and PSNR and WS-PSNR of videos and MIV views')
    .option('--patches', 'also measure each patch of a stream')
    .option('--only <parts>', `some of ${METRIC_PARTS.join(', ')}`, parseParts)
    .action(async (a: string, b: string, flags: Flags) => {
      const report = await measureFiles(a, b, {
        ...measureOptionsOf(flags, run),
        parts: flags.only,
        patches: flags.patches,
      });
      await printReport(report, flags, run, { text: () => `${headingOf(report)}\n${text(report)}`, rows: metricsRows });
      if (report.formulas.length === 0) run.fail();
    });
}) satisfies CommandDefinition;
