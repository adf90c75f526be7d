import type { Cell } from '../formats/csv';
import { CLOUD_MEASURES, type CloudFigures, type CloudMeasure } from './metrics/cloud-metrics';
import type { Figure } from './metrics/psnr';
import type { DiffReport, MetricsReport, PictureMetrics } from './report';

/** JSON has no infinity, so the PSNR of no error is the text "Infinity". */
export const reportJson = (report: object): string =>
  `${JSON.stringify(report, (_key, value: unknown) => (typeof value === 'number' && !Number.isFinite(value) ? String(value) : value))}\n`;

export function verdictOf({ identical, differences, framesCompared, stages }: DiffReport): string {
  const [first] = differences;
  if (first) return `They part at frame ${first.frame}, at the ${first.stage} stage.`;
  if (!identical) return 'No difference was found, but not everything could be compared.';
  const parts = { syntax: 'bit', atlas: 'patch', video: 'video sample', points: 'point' };
  const same = Object.entries(parts).flatMap(([stage, part]) =>
    stages[stage as keyof typeof parts] === 'same' ? part : [],
  );
  const list = new Intl.ListFormat('en-GB').format(same);
  return `Identical: every ${list} of ${framesCompared} ${framesCompared === 1 ? 'frame' : 'frames'} is the same.`;
}

export const diffRows = ({ settings, differences }: DiffReport): Cell[][] => [
  ['frame', 'stage', 'subject', 'a', 'b', 'detail'],
  ...settings.map(({ frame, place, name, a, b }) => [
    frame,
    'setting',
    name ? `${place}: ${name}` : place,
    a,
    b,
    undefined,
  ]),
  ...differences.map(({ frame, stage, subject, a, b, detail }) => [frame, stage, subject, a, b, detail]),
];

export const measuresIn = (figures: CloudFigures): CloudMeasure[] =>
  (Object.keys(CLOUD_MEASURES) as CloudMeasure[]).filter((measure) => figures[measure]);

/** One row for each figure. */
export function metricsRows({ clouds, videos, views }: MetricsReport): Cell[][] {
  const cells = ({ mse, psnr }: Figure): Cell[] => [mse, Number.isFinite(psnr) ? psnr : 'inf'];
  const cloudRows = (frame: Cell, item: string, direction: string, figures: CloudFigures): Cell[][] =>
    measuresIn(figures).map((measure) => {
      const peak = ['y', 'cb', 'cr'].includes(measure) ? 255 : clouds!.peak;
      return [frame, item, direction, measure, peak, ...cells(figures[measure]!)];
    });
  const pictureRows = ({ name, peak, frames, mean }: PictureMetrics): Cell[][] =>
    [...frames, { frame: 'mean', planes: mean }].flatMap(({ frame, planes }) =>
      planes.flatMap((figure, plane) => [
        [frame, name, undefined, `plane${plane}`, peak, ...cells(figure)],
        ...(figure.weighted ? [[frame, name, undefined, `wsPlane${plane}`, peak, ...cells(figure.weighted)]] : []),
      ]),
    );
  return [
    ['frame', 'item', 'direction', 'measure', 'peak', 'mse', 'psnr'],
    ...(clouds?.frames ?? []).flatMap(({ frame, patches = [], ...figures }) => [
      ...(['aToB', 'bToA', 'symmetric'] as const).flatMap((direction) =>
        cloudRows(frame, 'cloud', direction, figures[direction]),
      ),
      ...patches.flatMap(({ side, atlas, patch, figures: own }) =>
        cloudRows(frame, `atlas ${atlas} patch ${patch}`, side === 'a' ? 'aToB' : 'bToA', own),
      ),
    ]),
    ...cloudRows('mean', 'cloud', 'symmetric', clouds?.mean ?? {}),
    ...[...videos, ...views].flatMap(pictureRows),
  ];
}

/** In the window the faults of either side are told beside the result, since the Findings panel is about A alone. */
export const notesOf = ({ notes, findings }: Pick<DiffReport, 'notes' | 'findings'>): string[] => [
  ...notes,
  ...findings.filter(({ severity }) => severity !== 'note').map(({ message }) => `${message}.`),
];
