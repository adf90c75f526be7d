import type { Finding, Severity } from '@shared/base/findings';
import { clamp, lastAtOrBelow } from '@shared/base/math';
import { isWithheld, type FrameMark } from '@shared/inspect/annotations/marks';
import type { Statistics } from '@shared/inspect/statistics';
import { themeColour } from '../../styles/palettes';
import type { ChartColumn } from './columns';

export type FindingsByFrame = Map<number, Finding[]>;

/** Errors and warnings. One that names no frame stands at the start of its unit's group. */
export function findingsByFrame(findings: Finding[], { firstFrameOfUnit }: Statistics): FindingsByFrame {
  const byFrame: FindingsByFrame = new Map();
  for (const finding of findings.filter(({ severity }) => severity !== 'note')) {
    const frame = finding.frame ?? firstFrameOfUnit[finding.unit ?? 0] ?? firstFrameOfUnit.at(-1) ?? 0;
    if (!byFrame.has(frame)) byFrame.set(frame, []);
    byFrame.get(frame)!.push(finding);
  }
  return byFrame;
}

export function marksByFrame({ marks }: Statistics): Map<number, FrameMark[]> {
  const byFrame = new Map<number, FrameMark[]>();
  for (const mark of marks) byFrame.set(mark.frame, [...(byFrame.get(mark.frame) ?? []), mark]);
  return byFrame;
}

/** Hatches the frames that are not to be shown, and puts a ring above each recovery point. */
export function drawFrameMarks(
  context: CanvasRenderingContext2D,
  columns: ChartColumn[],
  height: number,
  { marks }: Statistics,
): void {
  const starts = columns.map(({ first }) => first);
  const columnsWith = (isWanted: (mark: FrameMark) => boolean): Set<ChartColumn> =>
    new Set(
      marks
        .filter((mark) => isWanted(mark) && mark.frame >= starts[0]! && mark.frame < columns.at(-1)!.end)
        .map(({ frame }) => columns[lastAtOrBelow(starts, frame)]!),
    );
  context.strokeStyle = themeColour('--warning');
  for (const { x, width } of columnsWith(isWithheld)) {
    context.save();
    context.beginPath();
    context.rect(x, 9, width, height - 22);
    context.clip();
    context.beginPath();
    for (let start = x - (x % 6); start < x + width + height; start += 6) {
      context.moveTo(start, 0);
      context.lineTo(start - height, height);
    }
    context.stroke();
    context.restore();
  }
  context.strokeStyle = themeColour('--text');
  for (const { x, width } of columnsWith(({ kind }) => kind === 'recovery point')) {
    context.beginPath();
    context.arc(x + Math.min(width / 2, 5), 4.5, 2.5, 0, 2 * Math.PI);
    context.stroke();
  }
}

/** The picture types of the video that takes the most bits. */
export const mainVideo = ({ videos }: Statistics): Statistics['videos'][number] | undefined =>
  [...videos].sort((a, b) => b.byteLength - a.byteLength)[0];

function triangle(context: CanvasRenderingContext2D, x: number, y: number, height: number): void {
  context.beginPath();
  context.moveTo(x - 4, y);
  context.lineTo(x + 4, y);
  context.lineTo(x, y + height);
  context.fill();
}

/** Above the bars: random access points and findings. Below them: frame numbers and, where there is room, picture types. */
export function drawMarks(
  context: CanvasRenderingContext2D,
  columns: ChartColumn[],
  height: number,
  statistics: Statistics,
  findings: FindingsByFrame,
): void {
  const [text, muted] = [themeColour('--text'), themeColour('--muted')];
  const colours: Record<Severity, string> = {
    error: themeColour('--error'),
    warning: themeColour('--warning'),
    note: muted,
  };
  const types = mainVideo(statistics)?.types ?? [];
  const last = columns.at(-1);
  const right = last ? last.x + last.width : 0;
  const numberWidth = context.measureText(String(last?.end)).width;
  const typeWidth = context.measureText(types[0] ?? '').width;
  const narrowest = columns.reduce((least, { width }) => Math.min(least, width), Infinity);
  const labelling =
    narrowest >= numberWidth + typeWidth + 12
      ? 'both'
      : narrowest >= typeWidth + 3 && typeWidth > 0
        ? 'types'
        : 'numbers';
  let free = 0;
  context.textAlign = 'center';
  for (const { x, width, first, end } of columns) {
    const middle = x + width / 2;
    const found = Array.from(
      { length: findings.size > 0 ? end - first : 0 },
      (_, i) => findings.get(first + i) ?? [],
    ).flat();
    const isAccessPoint = statistics.isRandomAccess.subarray(first, end).includes(1);
    const shift = isAccessPoint && found.length > 0 ? 5 : 0;
    const at = clamp(middle, 4 + shift, right - 4 - shift);
    context.fillStyle = text;
    if (isAccessPoint) triangle(context, at - shift, 2, 5);
    if (found.length > 0) {
      const isError = found.some(({ severity }) => severity === 'error');
      context.fillStyle = colours[isError ? 'error' : 'warning'];
      if (isError) context.fillRect(at + shift - 3, 1, 6, 6);
      else triangle(context, at + shift, 7, -6);
    }
    context.fillStyle = muted;
    const label = { both: `${first} ${types[first] ?? ''}`.trim(), types: types[first] ?? '', numbers: `${first}` }[
      labelling
    ];
    if (labelling === 'numbers' && (middle - numberWidth / 2 < free || middle + numberWidth / 2 > right)) continue;
    context.fillText(label, middle, height - 3);
    free = middle + numberWidth / 2 + 40;
  }
}
