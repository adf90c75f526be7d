import { useEffect, useRef, useState, type ReactNode } from 'react';
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { lastAtOrBelow } from '@shared/base/math';
import type { HrdTest } from '@shared/check/hrd/tests';
import { formatBits, formatCount, formatNumber } from '../../components/format';
import { useSize } from '../../components/use-size';
import { setFrame, useStudio } from '../../store/studio';
import { CATEGORY_COLOURS, themeColour } from '../../styles/palettes';

const [CAB_COLOUR, DAB_COLOUR] = CATEGORY_COLOURS;

/** A size far above the curve would flatten it, and is left off the scale. */
const MOST_HEADROOM = 3;

function drawLimits(plot: uPlot, { cabSize, units }: HrdTest): void {
  const { ctx, bbox } = plot;
  const line = (token: string, dash: number[], x0: number, y0: number, x1: number, y1: number): void => {
    Object.assign(ctx, { strokeStyle: themeColour(token), lineWidth: devicePixelRatio });
    ctx.setLineDash(dash);
    ctx.beginPath();
    ctx.moveTo(x0, y0);
    ctx.lineTo(x1, y1);
    ctx.stroke();
  };
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  for (const bits of plot.scales.y!.min! < 0 ? [0, cabSize] : [cabSize]) {
    const y = plot.valToPos(bits, 'y', true);
    line('--error', [6, 4], bbox.left, y, bbox.left + bbox.width, y);
  }
  const { frame } = useStudio.getState();
  const current =
    units.find((unit) => unit.frame === frame) ?? units.findLast((unit) => (unit.frame ?? Infinity) < frame);
  const x = current && plot.valToPos(current.removal, 'x', true);
  if (x !== undefined) line('--text', [], x, bbox.top, x, bbox.top + bbox.height);
  ctx.restore();
}

function optionsOf(
  test: HrdTest,
  onCursor: (index: number | undefined) => void,
): Omit<uPlot.Options, 'width' | 'height'> {
  const axis = {
    stroke: themeColour('--muted'),
    font: `11px ${themeColour('--font')}`,
    grid: { stroke: themeColour('--border'), width: 1 },
    ticks: { show: false },
  };
  const top = (most: number): number =>
    1.06 * (test.cabSize <= MOST_HEADROOM * most ? Math.max(most, test.cabSize) : Math.max(1, most));
  return {
    legend: { show: false },
    cursor: { y: false, points: { show: false }, drag: { x: true, dist: 6 } },
    padding: [8, 0, 0, 0],
    scales: {
      x: { time: false },
      y: { range: (_, least, most) => [1.06 * Math.min(0, least), top(most)] },
      frames: { range: [0, 3 * Math.max(test.dabPeak, test.dabSize)] },
    },
    axes: [
      { ...axis, size: 24, space: 64, values: (_, times) => times.map((time) => `${formatNumber(time)} s`) },
      {
        ...axis,
        size: 62,
        values: (_, values) => values.map((bits) => `${bits < 0 ? '−' : ''}${formatBits(Math.abs(bits))}`),
      },
      {
        ...axis,
        side: 1,
        scale: 'frames',
        size: 26,
        stroke: DAB_COLOUR,
        grid: { show: false },
        splits: () => [0, Math.max(test.dabPeak, test.dabSize)],
      },
    ],
    series: [
      {},
      { stroke: CAB_COLOUR, fill: `${CAB_COLOUR}26`, width: 1.5, points: { show: false } },
      {
        stroke: DAB_COLOUR,
        scale: 'frames',
        width: 1.5,
        points: { show: false },
        paths: uPlot.paths.stepped!({ align: 1 }),
      },
    ],
    hooks: { draw: [(plot) => drawLimits(plot, test)], setCursor: [({ cursor }) => onCursor(cursor.idx ?? undefined)] },
  };
}

/** Both buffers over time. Dragging zooms in and a double click out; a click goes to the frame that is removed nearest to it. */
export function BufferPlot({ test }: { test: HrdTest }): ReactNode {
  const holder = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(holder);
  const theme = useStudio((state) => state.theme);
  const [cursor, setCursor] = useState<number>();

  useEffect(() => {
    if (width === 0 || height === 0) return;
    const { curve, units } = test;
    const removals = units.map(({ removal }) => removal);
    const stored = curve.time.map((time) => (time < removals[0]! ? 0 : units[lastAtOrBelow(removals, time)]!.dab));
    const plot = new uPlot(
      { ...optionsOf(test, setCursor), width, height },
      [curve.time, curve.bits, stored],
      holder.current!,
    );
    plot.over.addEventListener('click', ({ offsetX }) => {
      const time = plot.posToVal(offsetX, 'x');
      const { frame } = units.reduce((a, b) => (Math.abs(b.removal - time) < Math.abs(a.removal - time) ? b : a));
      if (frame !== undefined) setFrame(frame);
    });
    const stop = useStudio.subscribe(({ frame }, before) => frame !== before.frame && plot.redraw(false));
    return () => {
      stop();
      plot.destroy();
    };
  }, [test, width, height, theme]);

  const [time, bits] = [test.curve.time[cursor ?? -1], test.curve.bits[cursor ?? -1]];
  return (
    <>
      <div className="row buffer-legend">
        <i className="swatch" style={{ background: CAB_COLOUR }} /> Coded buffer (bits)
        <i className="swatch" style={{ background: DAB_COLOUR }} /> Decoded buffer (frames)
        <i className="swatch limit" /> Limit
        <span className="spacer" />
        {time !== undefined && (
          <span className="mono">
            {formatCount(bits!)} bits at {formatNumber(time)} s
          </span>
        )}
      </div>
      <div
        ref={holder}
        className="fill buffer-plot"
        role="img"
        aria-label="The fullness of the atlas buffers over time"
      />
    </>
  );
}
