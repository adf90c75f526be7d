import 'uplot/dist/uPlot.min.css';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import uPlot from 'uplot';
import { countFrom } from '@shared/base/math';
import type { Series } from '@shared/inspect/syntax-series';
import { copyImage, copyText, tabbed } from '../../components/clipboard';
import { showContextMenu } from '../../components/context-menu';
import { Select } from '../../components/controls';
import { formatNumber, plural } from '../../components/format';
import { useSize } from '../../components/use-size';
import { setFrame, useStudio } from '../../store/studio';
import { categoryColour, themeColour } from '../../styles/palettes';
import { useSearch } from './search';

const COLOUR = categoryColour(0);
const COUNTS = 'Matches in each frame';

/** The least, the mean and the most of each frame; nothing where it has none. */
function linesOf({ count, least, most, sum }: Series): (number | null)[][] {
  const line = (valueAt: (frame: number) => number): (number | null)[] =>
    Array.from(count, (values, frame) => (values > 0 ? valueAt(frame) : null));
  return [line((i) => least[i]!), line((i) => sum[i]! / count[i]!), line((i) => most[i]!)];
}

function describe({ count, least, most, sum }: Series, frame: number): string {
  const [values, low, high] = [count[frame], formatNumber(least[frame] ?? 0), formatNumber(most[frame] ?? 0)];
  if (!values) return 'none';
  return low === high ? low : `${low} to ${high}, mean ${formatNumber(sum[frame]! / values, 4)}`;
}

function drawFrame(plot: uPlot): void {
  const { ctx, bbox } = plot;
  ctx.fillStyle = themeColour('--highlight');
  ctx.fillRect(Math.round(plot.valToPos(useStudio.getState().frame, 'x', true)), bbox.top, 1, bbox.height);
}

function Chart({ lines, onHover }: { lines: (number | null)[][]; onHover(frame?: number): void }): ReactNode {
  const holder = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(holder);
  const theme = useStudio((state) => state.theme);
  useEffect(() => {
    if (width === 0 || height === 0) return;
    const frames = countFrom(0, lines[0]!.length);
    const rule = { stroke: themeColour('--border'), width: 1 };
    const axis = {
      stroke: themeColour('--muted'),
      font: `10px ${themeColour('--mono')}`,
      grid: rule,
      ticks: { show: false },
      gap: 2,
    };
    const edge = { stroke: `${COLOUR}80`, width: 1, points: { show: false } };
    const main = { stroke: COLOUR, width: 1.5, points: { size: 5, fill: COLOUR, show: frames.length < width / 2 } };
    const plot = new uPlot(
      {
        width,
        height,
        padding: [8, 10, 0, 0],
        legend: { show: false },
        cursor: { y: false, points: { show: false }, drag: { x: false } },
        scales: { x: { time: false, range: [-0.5, frames.length - 0.5] } },
        axes: [
          { ...axis, size: 20, incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 5e3, 1e4, 1e5] },
          { ...axis, size: 48, space: 20, values: (_, values) => values.map((value) => formatNumber(value, 4)) },
        ],
        series: lines.length === 1 ? [{}, main] : [{}, edge, main, edge],
        bands: lines.length === 1 ? [] : [{ series: [3, 1], fill: `${COLOUR}26` }],
        hooks: { drawAxes: [drawFrame], setCursor: [({ cursor }) => onHover(cursor.idx ?? undefined)] },
      },
      [frames, ...lines],
      holder.current!,
    );
    plot.over.addEventListener('click', ({ offsetX }) => setFrame(plot.posToVal(offsetX, 'x')));
    const stop = useStudio.subscribe(({ frame }, before) => frame !== before.frame && plot.redraw(false));
    return () => {
      stop();
      plot.destroy();
    };
  }, [lines, width, height, theme, onHover]);
  return <div ref={holder} className="fill" role="img" aria-label="The matches over the frames" />;
}

const lineCache = new WeakMap<object, (number | null)[][]>();

/** The values of the matched elements of one name, or how many matches each frame has. A click goes to that frame. */
export default function MatchPlot(): ReactNode {
  const result = useSearch(({ outcome }) => outcome?.result);
  const current = useStudio((state) => state.frame);
  const [chosen, setChosen] = useState<string>();
  const [hovered, setHovered] = useState<number>();
  if (!result || result.count === 0 || result.counts.length === 0) return null;
  const { counts, series: all } = result;
  const series = chosen === COUNTS ? undefined : (all.find(({ name }) => name === chosen) ?? all[0]);
  if (!lineCache.has(series ?? counts)) lineCache.set(series ?? counts, series ? linesOf(series) : [[...counts]]);
  const lines = lineCache.get(series ?? counts)!;
  const frame = hovered ?? current;
  const copyValues = (): Promise<void> => {
    const rows = Array.from(counts, (_, i) => [i, ...lines.map((line) => line[i] ?? undefined)]);
    return copyText(tabbed([['frame', ...(series ? ['least', 'mean', 'most'] : ['matches'])], ...rows]), 'the values');
  };
  return (
    <section
      className="match-plot"
      aria-label="Plot"
      tabIndex={0}
      onContextMenu={(event) => {
        const canvas = event.currentTarget.querySelector('canvas')!;
        showContextMenu(event, [
          { title: 'Copy Values', run: copyValues },
          {
            title: 'Copy Picture',
            run: () => copyImage(new Promise((resolve) => canvas.toBlob((png) => resolve(png!)))),
          },
        ]);
      }}
    >
      <div className="row">
        <Select
          label="What is plotted"
          value={series?.name ?? COUNTS}
          options={[...all.map(({ name }) => name), COUNTS].map((name) => [name, name])}
          onChange={setChosen}
        />
        <output className="ellipsis muted">
          Frame {frame}: {series ? describe(series, frame) : plural(counts[frame] ?? 0, 'match', 'matches')}
        </output>
      </div>
      <Chart lines={lines} onHover={setHovered} />
    </section>
  );
}
