import { READINGS, type ReadingDecision } from '@shared/atlas/readings';
import { describeFinding } from '@shared/base/findings';
import { describeCounts, remarksOn } from '@shared/check/report';
import type { CheckFinding } from '@shared/check/rule';
import type { Fold } from '@shared/inspect/fold-findings';
import type { ReportedBookmark } from '@shared/protocol/check';
import type { Summary } from '@shared/stream/summary';
import { videoName } from '@shared/syntax/v3c/video-id';
import { version } from '../../../package.json';
import type { FileReport } from './report-formats';
import { tablesOf, type ReportTable } from './report-tables';

export interface IllustratedReport {
  report: FileReport;
  summary: Summary;
  /** The findings of the report, with first causes leading. */
  folds: Fold<CheckFinding>[];
  readings: ReadingDecision[];
  figures: ReportedBookmark[];
  /** Whether the figures are the user's. */
  hasBookmarks: boolean;
  isDecoded: boolean;
}

/** Only `markup` makes it, so whatever else goes into a page is escaped. */
class Markup {
  constructor(readonly source: string) {}
}

type Content = Markup | string | number | false | undefined | readonly Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === 'object') return content.map(sourceOf).join('');
  if (content === false || content === undefined) return '';
  return String(content).replaceAll(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);
}

const markup = (parts: TemplateStringsArray, ...contents: Content[]): Markup =>
  new Markup(parts.map((part, i) => part + sourceOf(contents[i])).join(''));

const STYLE = markup`
:root { color-scheme: light dark; font: 14px/1.45 system-ui, sans-serif; }
body { max-width: 78rem; margin: 2rem auto; padding: 0 1.5rem; }
h1 { font-size: 1.5rem; margin-bottom: 0; overflow-wrap: anywhere; }
h2 { font-size: 1.1rem; margin: 2rem 0 .5rem; }
table { border-collapse: collapse; }
th, td { padding: .2rem 1.2rem .2rem 0; text-align: left; vertical-align: top; border-bottom: 1px solid #8884; }
th::first-letter, figcaption::first-letter { text-transform: uppercase; }
td { overflow-wrap: break-word; max-width: 42rem; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
.error { --ink: #d83a3a; } .warning { --ink: #b87700; } .note { --ink: #4b83c8; }
b[class], tr[class] > :first-child { color: var(--ink, inherit); }
summary, footer { opacity: .7; }
summary { cursor: pointer; }
footer { margin-top: 2rem; }
figure { display: inline-block; vertical-align: top; width: 30rem; max-width: 100%; margin: 0 1rem 1rem 0; }
img { display: block; max-width: 100%; }
figcaption { white-space: pre-wrap; overflow-wrap: anywhere; }
`;

function tableOf({ title, lead, head, rows }: ReportTable<Content>): Markup {
  const kinds = head.map((_, i) => (rows.some(({ cells }) => typeof cells[i] === 'number') ? 'number' : ''));
  const lines = rows.map(
    ({ cells, severity }) =>
      markup`<tr class="${severity}">${cells.map((cell, i) => markup`<td class="${kinds[i]}">${cell}</td>`)}</tr>\n`,
  );
  const heads = head.map((name, i) => markup`<th class="${kinds[i]}">${name}</th>`);
  return markup`<h2>${title}</h2>${lead && markup`<p>${lead}</p>`}<table><tr>${heads}</tr>\n${lines}</table>\n`;
}

const videoTable = ({ videos }: Summary): ReportTable => ({
  title: 'Videos',
  head: ['video', 'codec', 'format', 'pictures', 'bytes'],
  rows: videos.map((video) => ({
    cells: [
      videoName(video),
      video.codec.toUpperCase(),
      video.width ? `${video.width}×${video.height}, ${video.bitDepth} bits, ${video.chroma}` : 'unknown',
      video.frames,
      video.byteLength,
    ],
  })),
});

const GRAVEST_FIRST = ['error', 'warning', 'note'] as const;

const FOLDED = { cause: 'that may follow from it', alike: 'like it', habits: 'of the same encoder' };

const findingTable = (folds: readonly Fold<CheckFinding>[]): ReportTable<Content> => ({
  title: 'Findings',
  head: ['severity', 'rule', 'message', 'clause', 'frame', 'unit', 'bit'],
  rows: folds.map(({ kind, first, others }) => {
    const { severity, rule, message, clause, frame, unit, bitOffset } = first;
    const items = others.map((other) => markup`<li>${[describeFinding(other), ...remarksOn(other)].join('; ')}</li>`);
    const folded =
      others.length > 0 &&
      markup`<details><summary>${others.length} more ${FOLDED[kind]}</summary><ul>${items}</ul></details>`;
    return {
      cells: [severity, rule, [[message, ...remarksOn(first)].join('; '), folded], clause, frame, unit, bitOffset],
      severity,
    };
  }),
});

const readingTable = (readings: readonly ReadingDecision[]): ReportTable => ({
  title: 'Readings',
  head: ['reading', 'taken as', 'evidence'],
  rows: readings
    .filter(({ basis }) => basis !== 'unused')
    .map(({ name, value, evidence, isDoubtful }) => ({
      cells: [READINGS[name].title, value, evidence],
      severity: isDoubtful ? 'warning' : undefined,
    })),
});

function figureOf({ frame, title, place, note, picture }: ReportedBookmark): Markup {
  const image = picture
    ? markup`<img alt="Frame ${frame}" src="data:image/png;base64,${Buffer.from(picture).toString('base64')}">`
    : markup`<p>The frame could not be drawn.</p>`;
  return markup`<figure>${image}<figcaption><b>${title && `${title}: `}frame ${frame}${place && `, ${place}`}</b>\n${note}</figcaption></figure>\n`;
}

function sectionOf({ report, summary, folds, readings, figures, hasBookmarks, isDecoded }: IllustratedReport): Markup {
  const { profile, frameCount, groupCount, byteLength, bitRates } = summary;
  const facts = [
    profile && `${profile.name}, ${profile.tier} tier, level ${profile.level}.`,
    `${frameCount} frame(s) in ${groupCount} group(s), ${byteLength} bytes, ${(bitRates.total / 1000).toFixed(1)} kbit/s.`,
    !isDecoded && 'The video was not decoded, so its pictures are unchecked.',
  ];
  const gravest = GRAVEST_FIRST.find((severity) => report.counts[severity] > 0);
  const tables = (all: ReportTable<Content>[]): Markup[] => all.filter(({ rows }) => rows.length > 0).map(tableOf);
  return markup`<h1>${report.path}</h1>
<p><b class="${gravest}">${describeCounts(report.counts)}.</b> ${facts.filter(Boolean).join(' ')}</p>
${tables([videoTable(summary)])}
${figures.length > 0 && markup`<h2>${hasBookmarks ? 'Bookmarks' : 'Picture'}</h2>${figures.map(figureOf)}`}
${tables([findingTable(folds), ...tablesOf(report), readingTable(readings)])}`;
}

/** One HTML file that loads nothing and runs nothing. */
export const reportPage = (files: readonly IllustratedReport[]): string =>
  markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>V3C Studio report: ${files.map(({ report }) => report.path).join(', ')}</title>
<style>${STYLE}</style>
${files.map(sectionOf)}
<footer>V3C Studio ${version}</footer>
</html>
`.source;
