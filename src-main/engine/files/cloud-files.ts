import { existsSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { InputError } from '@shared/base/errors';
import { LIMITS } from '@shared/base/limits';
import { hasNumber, literalPattern, matchPattern } from '@shared/formats/pattern';
import { readPly, type FileCloud } from '@shared/formats/ply-reader';
import { filesIn, isFolder, readWhole } from './read';

export interface CloudFile {
  path: string;
  /** In its name, if it is one of a series. */
  number?: number;
}

export const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

export const PLY_NAME = /\.ply(\.gz)?$/i;

/** The series that a file belongs to, by the last number in its name: `f_0012.ply` gives `f_%04d.ply`. */
function seriesPatternOf(name: string): string | undefined {
  const [, start = '', digits, end = ''] = /^(.*?)(\d+)(\D*)$/s.exec(name) ?? [];
  return digits && `${literalPattern(start)}%${/^0./.test(digits) ? `0${digits.length}` : ''}d${literalPattern(end)}`;
}

function patternOfFolder(folder: string): string {
  const names = filesIn(folder).filter((name) => PLY_NAME.test(name));
  if (names.length === 0) throw new InputError(`${folder} holds no PLY files.`);
  const pattern = seriesPatternOf(names[0]!);
  if (names.length === 1) return pattern ?? names[0]!;
  if (pattern && matchPattern(pattern, names).length === names.length) return pattern;
  const example = path.join(folder, pattern ?? 'f_%04d.ply');
  throw new InputError(`The PLY files in ${folder} are not one numbered series. Give a pattern, such as ${example}.`);
}

/** A file; or, in the order of their numbers, the files of a pattern such as `f_%04d.ply` or of a folder. */
export function findCloudFiles(input: string): CloudFile[] {
  const [folder, pattern] = isFolder(input)
    ? [input, patternOfFolder(input)]
    : [path.dirname(input), path.basename(input)];
  const plain = path.join(folder, pattern);
  if (existsSync(plain) || !hasNumber(pattern)) return [{ path: plain }];
  const files = matchPattern(pattern, filesIn(folder));
  if (files.length === 0) throw new InputError(`No file matches ${input}.`);
  return files.map(({ name, number }) => ({ path: path.join(folder, name), number }));
}

function unpack(bytes: Uint8Array, name: string): Uint8Array {
  const limit = LIMITS['bytes unpacked from a zip'];
  try {
    return gunzipSync(bytes, { maxOutputLength: limit });
  } catch (error) {
    const cause =
      error instanceof RangeError ? `unpacks to more than the limit of ${limit} bytes` : 'is a damaged gzip file';
    throw new InputError(`${name} ${cause}.`);
  }
}

/** A PLY file, which may be compressed with gzip. */
export function readCloudFile(file: string): FileCloud {
  const name = path.basename(file);
  const bytes = readWhole(file);
  return readPly(isGzip(bytes) ? unpack(bytes, name) : bytes, name);
}
