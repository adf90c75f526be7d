import path from 'node:path';
import { extract, type Selection } from '@shared/author/cut/extract';
import { mux, muxTargets } from '@shared/author/cut/mux';
import { join, joinWarnings, splitRanges } from '@shared/author/cut/split-join';
import { InputError } from '@shared/base/errors';
import type { Finding } from '@shared/base/findings';
import { fillPattern, hasNumber } from '@shared/formats/pattern';
import { Bitstream } from '@shared/stream/bitstream';
import type { Cancellable, LongWork } from '../abort';
import { requireNotInput } from '../files/atomic';
import { readWhole } from '../files/read';
import { saveStream } from '../files/save-stream';
import type { Input } from '../inputs/input';
import { openInput } from '../inputs/open';
import type { Stream } from '../stream';

type Source = Pick<Stream, 'bitstream' | 'paths'>;

export async function extractToFile(
  { bitstream, paths }: Source,
  selection: Selection,
  output: string,
  { signal }: Cancellable = {},
): Promise<void> {
  await saveStream(extract(bitstream, selection), output, { inputs: paths, signal });
}

export interface SplitOptions extends LongWork {
  /** See `splitRanges`. */
  leastFrames?: number | undefined;
}

/** Writes one file for each range, numbered from 0 by `pattern`. */
export async function splitToFiles(
  { bitstream, paths }: Source,
  pattern: string,
  { leastFrames, signal, progress }: SplitOptions = {},
): Promise<{ file: string; first: number; last: number }[]> {
  if (!hasNumber(path.basename(pattern)))
    throw new InputError('The parts need a number in their file name, as in part_%04d.bin.');
  const fileOf = (i: number): string => path.join(path.dirname(pattern), fillPattern(path.basename(pattern), i));
  const parts = splitRanges(bitstream, leastFrames).map((range, i) => ({ file: fileOf(i), ...range }));
  for (const { file } of parts) requireNotInput(file, paths);
  for (const [i, { file, ...frames }] of parts.entries()) {
    await saveStream(extract(bitstream, { frames }), file, { inputs: [], signal });
    progress?.(i + 1, parts.length);
  }
  return parts;
}

/** Each of `files` may also be a folder or a pattern of chunks. Gives warnings. */
export async function joinToFile(
  files: readonly string[],
  output: string,
  { signal }: Cancellable = {},
): Promise<Finding[]> {
  const inputs: Input[] = [];
  try {
    for (const file of files) inputs.push(openInput(file));
    const parts = inputs.map(({ name, source, findings }) => {
      const fault = findings?.find(({ severity }) => severity === 'error');
      if (fault) throw new InputError(`${name} cannot be joined: ${fault.message}.`);
      return { name, bitstream: new Bitstream(source) };
    });
    const joined = join(parts);
    const warnings = joinWarnings(parts, joined);
    await saveStream(joined, output, { inputs: inputs.flatMap(({ paths }) => paths), signal });
    return warnings;
  } finally {
    for (const input of inputs) input.close();
  }
}

/** `geometry` stands for `atlas0_geometry` where there is one atlas. Without a name, the file's own must hold one. */
function targetOf(targets: readonly string[], file: string, named: string | undefined): string {
  const short = targets.filter((target) => target.replace(/^atlas\d+_/, '') === named);
  if (named !== undefined) return short.length === 1 ? short[0]! : named;
  const inName = targets.filter((target) =>
    new RegExp(`${target}(?!\\d|_(map|aux|part))`, 'i').test(path.basename(file)),
  );
  if (inName.length === 1) return inName[0]!;
  throw new InputError(`Say which video ${file} is, as NAME=FILE. The names are ${targets.join(', ') || 'none'}.`);
}

export async function muxToFile(
  { bitstream, paths }: Source,
  videos: readonly { file: string; target?: string | undefined }[],
  output: string,
  { signal }: Cancellable = {},
): Promise<void> {
  const targets = muxTargets(bitstream);
  const given = videos.map(({ file, target }) => ({
    target: targetOf(targets, file, target),
    name: file,
    annexB: readWhole(file),
  }));
  await saveStream(mux(bitstream, given), output, { inputs: [...paths, ...videos.map(({ file }) => file)], signal });
}
