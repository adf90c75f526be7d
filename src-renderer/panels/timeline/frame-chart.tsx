import './frame-chart.css';
import { useEffect, useMemo, useRef, useState, type PointerEvent, type ReactNode } from 'react';
import { largestOf, sumOf } from '@shared/base/math';
import { useSize } from '../../components/use-size';
import { setPlaying } from '../../store/playback';
import { streamState } from '../../store/stream-state';
import { setFrame, useStudio } from '../../store/studio';
import { themeColour } from '../../styles/palettes';
import { columnsOf, within, zoomed, type ChartColumn, type FrameSpan } from './columns';

const ALL: FrameSpan = { first: 0, count: Infinity };

/** All charts show the same frames. */
export const useSpan = streamState<FrameSpan>(ALL);
export const showAllFrames = (): void => useSpan.setState(ALL);

useStudio.subscribe(({ stream, frame }, before) => {
  const { first, count } = useSpan.getState();
  if (stream?.id === before.stream?.id && frame !== before.frame && (frame < first || frame >= first + count))
    useSpan.setState(within({ first: frame < first ? frame - count + 1 : frame, count }, stream?.frameCount ?? 0));
});

export interface Series {
  colour: string;
  /** In a chart of lines, NaN leaves a gap. */
  values: Float64Array;
  isDashed?: boolean;
}

interface ChartProps {
  label: string;
  /** Stacked, the first at the bottom. */
  series: Series[];
  /** Draws each series as a line instead, on a scale from the least value in view. */
  isLines?: boolean;
  format(value: number): string;
  /** Room above and below the bars, in pixels, for `decorate`. */
  margins?: [top: number, bottom: number];
  decorate?(context: CanvasRenderingContext2D, columns: ChartColumn[], height: number): void;
  /** The tooltip. */
  describe?(frame: number): ReactNode;
}

/** In whole numbers, with room for the lines at both ends. */
function rangeOf(series: Series[], first: number, end: number): [lowest: number, highest: number] {
  let [lowest, highest] = [Infinity, -Infinity];
  for (const { values } of series)
    for (const value of values.subarray(first, end))
      if (!Number.isNaN(value)) [lowest, highest] = [Math.min(lowest, value), Math.max(highest, value)];
  return lowest > highest ? [0, 1] : [Math.ceil(lowest - 1), Math.floor(highest + 1)];
}

function drawLine(
  context: CanvasRenderingContext2D,
  line: Series,
  columns: ChartColumn[],
  heightOf: (value: number) => number,
): void {
  context.save();
  Object.assign(context, { strokeStyle: line.colour, lineWidth: 1.5, lineJoin: 'round' });
  context.setLineDash(line.isDashed ? [3, 3] : []);
  context.beginPath();
  let isBroken = true;
  for (const { x, width, first, end } of columns) {
    const known = line.values
      .subarray(first, end)
      .filter((value) => !Number.isNaN(value))
      .sort();
    if (known.length > 0) {
      context[isBroken ? 'moveTo' : 'lineTo'](x, heightOf(known[0]!));
      context.lineTo(x + width, heightOf(known.at(-1)!));
    }
    isBroken = known.length === 0;
  }
  context.stroke();
  context.restore();
}

function Playhead({ first, count }: FrameSpan): ReactNode {
  const at = useStudio((state) => state.frame) - first;
  return (
    at >= 0 &&
    at < count && <div className="playhead" style={{ left: `${(100 * at) / count}%`, width: `${100 / count}%` }} />
  );
}

/** Bars by frame, scaled to the highest in view. A click or a drag goes to a frame, and the wheel zooms. */
export function FrameChart({
  label,
  series,
  isLines = false,
  format,
  margins: [top, bottom] = [2, 0],
  decorate,
  describe,
}: ChartProps): ReactNode {
  const frameCount = useStudio(({ stream }) => stream?.frameCount ?? 0);
  const theme = useStudio((state) => state.theme);
  const { first, count } = within(useSpan(), frameCount);
  const box = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const { width, height } = useSize(box);
  const [hover, setHover] = useState<{ frame: number; x: number; y: number }>();
  const totals = useMemo(
    () => Float64Array.from({ length: frameCount }, (_, frame) => sumOf(series, ({ values }) => values[frame] || 0)),
    [series, frameCount],
  );
  const columns = useMemo(() => columnsOf(totals, { first, count }, width), [totals, first, count, width]);
  const [lowest, highest] = useMemo(
    () => (isLines ? rangeOf(series, first, first + count) : [0, largestOf(columns, ({ peak }) => totals[peak]!)]),
    [isLines, series, first, count, columns, totals],
  );

  useEffect(() => {
    const element = canvas.current!;
    [element.width, element.height] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
    const context = element.getContext('2d')!;
    context.scale(devicePixelRatio, devicePixelRatio);
    const scale = (height - top - bottom) / (highest - lowest || 1);
    for (const line of isLines ? series : [])
      drawLine(context, line, columns, (value) => height - bottom - (value - lowest) * scale);
    for (const { x, width: room, peak } of isLines ? [] : columns) {
      const bar = room > 4 ? Math.min(room - 2, Math.round(room * 0.8), 36) : room;
      // A frame that has anything at all stays visible beside a peak.
      const stretch = totals[peak]! > 0 ? Math.max(1, 1.5 / (totals[peak]! * scale)) : 1;
      let y = height - bottom;
      for (const { colour, values } of series) {
        const size = (values[peak] ?? 0) * scale * stretch;
        context.fillStyle = colour;
        context.fillRect(x + Math.floor((room - bar) / 2), (y -= size), bar, size);
      }
    }
    context.font = `10px ${themeColour('--mono')}`;
    decorate?.(context, columns, height);
  }, [columns, series, totals, isLines, lowest, highest, width, height, top, bottom, decorate, theme]);

  useEffect(() => {
    const element = box.current!;
    const onWheel = (event: WheelEvent): void => {
      // In a panel that scrolls, the plain wheel is the panel's.
      if (!describe && !event.ctrlKey && !event.shiftKey) return;
      event.preventDefault();
      const span = within(useSpan.getState(), frameCount);
      const pan = Math.abs(event.deltaX) > Math.abs(event.deltaY) ? event.deltaX : event.shiftKey ? event.deltaY : 0;
      const { left, width: size } = element.getBoundingClientRect();
      const moved = span.first + Math.sign(pan) * Math.ceil((Math.abs(pan) * span.count) / size);
      useSpan.setState(
        pan
          ? within({ ...span, first: moved }, frameCount)
          : zoomed(span, Math.exp(event.deltaY / 400), (event.clientX - left) / size, frameCount),
      );
    };
    element.addEventListener('wheel', onWheel, { passive: false });
    return () => element.removeEventListener('wheel', onWheel);
  }, [frameCount, describe]);

  function onPointer(event: PointerEvent<HTMLElement>): void {
    const bounds = event.currentTarget.getBoundingClientRect();
    const column = columns.findLast(({ x }) => x <= event.clientX - bounds.left) ?? columns[0];
    if (!column) return;
    setHover({ frame: column.peak, x: event.clientX, y: bounds.top });
    if (event.type === 'pointerdown' && event.button === 0) event.currentTarget.setPointerCapture(event.pointerId);
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    setPlaying(false);
    setFrame(column.peak);
  }

  return (
    <div className="frame-chart">
      <div className="chart-scale" style={{ paddingTop: Math.max(0, top - 5), paddingBottom: Math.max(0, bottom - 4) }}>
        <span title="The highest value in view">{format(highest)}</span>
        <span>{isLines ? format(lowest) : 0}</span>
      </div>
      <div
        ref={box}
        className="chart-plot"
        role="img"
        aria-label={label}
        tabIndex={0}
        onPointerDown={onPointer}
        onPointerMove={onPointer}
        onPointerLeave={() => setHover(undefined)}
        onDoubleClick={showAllFrames}
        onKeyDown={(event) => {
          const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
          if (step) setFrame(useStudio.getState().frame + step);
        }}
      >
        <Playhead first={first} count={count} />
        <canvas ref={canvas} style={{ width, height }} />
        {hover && !describe && (
          <span className="chart-reading">{`frame ${hover.frame}: ${
            isLines
              ? series.map(({ values }) => format(values[hover.frame]!)).join(' ')
              : format(totals[hover.frame] ?? 0)
          }`}</span>
        )}
      </div>
      {hover && describe && (
        <div
          className="chart-tip"
          role="tooltip"
          style={{ left: Math.min(hover.x + 10, innerWidth - 270), bottom: innerHeight - hover.y + 8 }}
        >
          {describe(hover.frame)}
        </div>
      )}
    </div>
  );
}
