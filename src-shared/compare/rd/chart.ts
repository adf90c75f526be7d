import { countFrom, sumOf, toDigits } from '../../base/math';
import { categoryColour } from '../../formats/palette';
import { svg, svgText, type SvgNode } from '../../formats/svg';
import type { Size } from '../../space/box';
import { bdRateText, RD_MEASURES, RD_RATES, rdMeasuresIn, type RdMeasure, type RdRate, type RdReport } from './report';

const MARGIN = { left: 48, right: 16, top: 26, bottom: 38 };
/** About what a letter of the legend takes. */
const LETTER = 6.5;

/** Round values that take in all of `values`, and where a value lies between `start` and `end`. */
function axisOf(values: number[], start: number, end: number): { ticks: number[]; place(value: number): number } {
  const [least, most] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 1];
  const rough = (most - least || Math.abs(most) || 1) / Math.max(2, Math.abs(end - start) / 60);
  const step = [1, 2, 5, 10]
    .map((factor) => factor * 10 ** Math.floor(Math.log10(rough)))
    .find((size) => size >= rough)!;
  const first = Math.floor(least / step);
  const count = Math.max(1, Math.ceil(most / step) - first);
  return {
    ticks: countFrom(first, count + 1).map((i) => toDigits(i * step, 10)),
    place: (value) => toDigits(start + ((value / step - first) / count) * (end - start), 5),
  };
}

const label = (x: number, y: number, textAnchor: string, text: string, more = {}): SvgNode =>
  svg('text', { x, y, textAnchor, fill: 'currentColor', ...more }, text);

const rule = (d: string): SvgNode => svg('path', { d, stroke: 'currentColor', opacity: 0.15 });

/** The curves of one measure. Lossless streams have no place on them. */
export function rdChart(report: RdReport, measure: RdMeasure, rate: RdRate, { width, height }: Size): SvgNode {
  const curves = report.series.map(({ points }) =>
    points
      .map(({ file, psnr, [rate]: x }) => ({ file, x: x ?? NaN, y: psnr[measure] ?? NaN }))
      .filter(({ x, y }) => Number.isFinite(x + y)),
  );
  const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, height - MARGIN.bottom];
  const across = axisOf(
    curves.flat().map(({ x }) => x),
    left,
    right,
  );
  const up = axisOf(
    curves.flat().map(({ y }) => y),
    bottom,
    top,
  );
  const titles = report.series.map(({ name }) => {
    const gain = report.bdRates.find((each) => each.series === name && each.measure === measure);
    return gain && 'percent' in gain ? `${name}, BD-rate ${bdRateText(gain)}` : name;
  });
  const series = report.series.map(({ name }, i) => {
    const colour = categoryColour(i);
    const places = curves[i]!.map(({ x, y }) => [across.place(x), up.place(y)] as const);
    const x = left + sumOf(titles.slice(0, i), ({ length }) => 34 + LETTER * length);
    return svg(
      'g',
      { 'data-series': name },
      svg('polyline', { points: places.join(' '), fill: 'none', stroke: colour, strokeWidth: 2 }),
      ...curves[i]!.map((point, j) => {
        const hint = `${point.file}: ${toDigits(point.x, 4)} ${RD_RATES[rate]}, ${point.y.toFixed(2)} dB`;
        return svg('circle', { cx: places[j]![0], cy: places[j]![1], r: 4, fill: colour }, svg('title', {}, hint));
      }),
      svg('rect', { x, y: 10, width: 16, height: 4, fill: colour }),
      label(x + 22, 16, 'start', titles[i]!),
    );
  });
  const middle = (top + bottom) / 2;
  return svg(
    'svg',
    {
      width,
      height,
      fontFamily: 'sans-serif',
      fontSize: 11,
      role: 'img',
      'aria-label': `${RD_MEASURES[measure]} curves`,
    },
    ...across.ticks.flatMap((tick) => [
      rule(`M${across.place(tick)} ${top}V${bottom}`),
      label(across.place(tick), bottom + 14, 'middle', `${tick}`),
    ]),
    ...up.ticks.flatMap((tick) => [
      rule(`M${left} ${up.place(tick)}H${right}`),
      label(left - 6, up.place(tick) + 4, 'end', `${tick}`),
    ]),
    label((left + right) / 2, height - 8, 'middle', RD_RATES[rate]),
    label(14, middle, 'middle', `${RD_MEASURES[measure]} PSNR in dB`, { transform: `rotate(-90 14 ${middle})` }),
    ...series,
  );
}

const CHART: Size = { width: 480, height: 320 };

/** An SVG file with a chart for each measure, two in a row. */
export function rdSvg(report: RdReport, rate: RdRate = 'kbitPerSecond'): string {
  const charts = rdMeasuresIn(report.series).map((measure, i) =>
    svg(
      'g',
      { transform: `translate(${(i % 2) * CHART.width} ${(i >> 1) * CHART.height})` },
      rdChart(report, measure, rate, CHART),
    ),
  );
  const size = { width: Math.min(2, charts.length) * CHART.width, height: Math.ceil(charts.length / 2) * CHART.height };
  const paper = svg('rect', { ...size, fill: 'white' });
  return svgText(svg('svg', { xmlns: 'http://www.w3.org/2000/svg', ...size, color: 'black' }, paper, ...charts));
}
