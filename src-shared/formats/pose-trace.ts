import Papa from 'papaparse';
import { InputError } from '../base/errors';
import { decodeText } from '../base/text';
import type { Camera } from '../space/camera';
import { anglesOf, quaternionOf, type Angles } from '../space/rotation';
import { add, subtract, type Vec3 } from '../space/vector';
import { csvRows } from './csv';

/** A row of a TMIV pose trace. Its offset is added to the viewport camera's position; its angles replace the camera's. */
export interface Pose {
  offset: Vec3;
  angles: Angles;
}

const COLUMNS = ['X', 'Y', 'Z', 'Yaw', 'Pitch', 'Roll'];
const SEPARATORS = [',', ';', '\t', '|', ' '];
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function cellsOf(line: string, separator: string): string[] {
  const text = separator === ' ' ? line.trim().replaceAll(/\s+/g, ' ') : line;
  const cells = Papa.parse<string[]>(text, { delimiter: separator }).data[0] ?? [];
  return cells.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
}

/** The header may stand below a title, and have its columns in any order among others. */
function findHeader(
  lines: string[],
): { line: number; separator: string; columns: number[]; width: number } | undefined {
  for (const [line, text] of lines.slice(0, 100).entries()) {
    for (const separator of SEPARATORS) {
      const names = cellsOf(text, separator).map((name) => name.toLowerCase());
      const columns = COLUMNS.map((name) => names.indexOf(name.toLowerCase()));
      if (!columns.includes(-1)) return { line, separator, columns, width: names.length };
    }
  }
  return undefined;
}

export function parsePoseTrace(source: Uint8Array | string, file: string): Pose[] {
  const lines = (typeof source === 'string' ? source : decodeText(source, file)).split(/\r\n?|\n/);
  const header = findHeader(lines);
  if (!header) throw new InputError(`${file} is not a pose trace: it has no header line with ${COLUMNS.join(',')}.`);
  const poses = lines.flatMap((text, line): Pose[] => {
    const cells = cellsOf(text, header.separator);
    if (line <= header.line || cells.every((cell) => cell === '') || /^\s*#(\s|$)/.test(text)) return [];
    const place = `${file}, line ${line + 1}`;
    if (cells.slice(header.width).some((cell) => cell !== ''))
      throw new InputError(
        `${place} has ${cells.length} values, but the header has ${header.width}. Write decimals with a point.`,
      );
    const values = header.columns.map((column, i) => {
      const cell = cells[column] ?? '';
      const spelt = cell.replace(',', '.').replace('\u2212', '-');
      if (NUMBER.test(spelt) && Number.isFinite(Number(spelt))) return Number(spelt);
      throw new InputError(
        `${place}: ${COLUMNS[i]} is ${cell === '' ? 'missing' : `"${cell.slice(0, 40)}", which is not a number`}.`,
      );
    });
    return [{ offset: values.slice(0, 3) as Vec3, angles: values.slice(3) as Angles }];
  });
  if (poses.length === 0) throw new InputError(`${file} has a header but no poses.`);
  return poses;
}

export const formatPoseTrace = (poses: readonly Pose[]): string =>
  csvRows([
    COLUMNS,
    ...poses.map(({ offset, angles }) => [...offset, ...angles].map((value) => Number(value.toFixed(6)))),
  ]);

export const applyPose = (base: Camera, { offset, angles }: Pose): Camera => ({
  ...base,
  position: add(base.position, offset),
  rotation: quaternionOf(angles),
});

/** The pose that takes `base` to `camera`. */
export const poseOf = (base: Camera, camera: Camera): Pose => ({
  offset: subtract(camera.position, base.position),
  angles: anglesOf(camera.rotation),
});

/** A trace that is longer than the stream plays it forwards and backwards, showing each end twice, as TMIV does. */
export function frameOfPose(pose: number, frameCount: number): number {
  const phase = pose % (2 * frameCount);
  return phase < frameCount ? phase : 2 * frameCount - 1 - phase;
}
