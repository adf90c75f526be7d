import { join } from 'node:path';
import type { EncodingResult, EncodingSource } from '@shared/author/encoding-choices';
import { InputError } from '@shared/base/errors';
import { parseSequence } from '@shared/formats/camera-json';
import { requireNotInput } from '../files/atomic';
import { findCloudFiles, PLY_NAME } from '../files/cloud-files';
import { filesIn, isFolder, readWhole } from '../files/read';
import { temporaryFolder } from '../files/temporary';
import { writeAtLowestLevel } from './level';
import { encodeMiv } from './miv';
import type { EncodeOptions } from './options';
import { openSequence } from './sequence-input';
import { encodeVpcc } from './vpcc';

async function encodeClouds(input: string, output: string, options: EncodeOptions): Promise<EncodingResult> {
  const all = findCloudFiles(input);
  const { first = 0, last = all.length - 1 } = options.frames ?? {};
  if (Math.max(first, last) >= all.length)
    throw new InputError(`There is no frame ${Math.max(first, last)}: ${input} has frames 0 to ${all.length - 1}.`);
  const chosen = all.slice(first, last + 1);
  const gap = chosen.findIndex(({ number = 0 }, i) => i > 0 && number !== chosen[i - 1]!.number! + 1);
  const files = chosen.map(({ path }) => path);
  for (const file of files) options.allow?.(file);
  requireNotInput(
    output,
    all.map(({ path }) => path),
  );
  const { groups, notes } = await encodeVpcc(files, options);
  const byteLength = await writeAtLowestLevel(output, groups, options);
  if (gap > 0)
    notes.push(
      `The series goes from number ${chosen[gap - 1]!.number} to ${chosen[gap]!.number}; the files were coded one after the other.`,
    );
  return { toolset: 'vpcc', frameCount: files.length, byteLength, notes };
}

async function encodeViews(input: string, output: string, options: EncodeOptions): Promise<EncodingResult> {
  const { rate, occupancyPrecision, bitDepth, hash } = options;
  if (rate === 'lossless')
    throw new InputError('MIV has no lossless mode, since it prunes the views. Its best rate is r5.');
  if (occupancyPrecision ?? bitDepth ?? hash)
    throw new InputError('Occupancy precision, bit depth and hashes are choices for V-PCC, not for MIV.');
  const folder = temporaryFolder();
  try {
    const sequence = await openSequence(input, output, folder, options);
    const { units, notes } = await encodeMiv(sequence, rate, options);
    const byteLength = await writeAtLowestLevel(output, [units], options);
    return { toolset: 'miv', frameCount: sequence.frames.length, byteLength, notes };
  } finally {
    folder.remove();
  }
}

/** The TMIV sequence JSON that the input is, or that it holds if it is a folder without PLY files. */
function sequenceOf(input: string): string | undefined {
  const isJson = (name: string): boolean => /\.json$/i.test(name);
  if (!isFolder(input)) return isJson(input) ? input : undefined;
  const names = filesIn(input);
  const sequences = names.some((name) => PLY_NAME.test(name)) ? [] : names.filter(isJson);
  if (sequences.length > 1)
    throw new InputError(
      `${input} holds several JSON files (${sequences.join(', ')}), and it is not clear which is the sequence.`,
    );
  return sequences[0] && join(input, sequences[0]);
}

/** What `encode` would make of an input. */
export function surveyInput(input: string, allow: EncodeOptions['allow']): EncodingSource {
  const file = sequenceOf(input);
  if (file === undefined) return { toolset: 'vpcc', frameCount: findCloudFiles(input).length, views: [] };
  allow?.(file);
  const { frameCount, sources } = parseSequence(readWhole(file), file);
  return { toolset: 'miv', frameCount, views: sources.map(({ name }) => name) };
}

/** V-PCC from PLY files, MIV from a TMIV sequence. The output is written whole or not at all. */
export function encode(input: string, output: string, options: EncodeOptions): Promise<EncodingResult> {
  const sequence = sequenceOf(input);
  return sequence === undefined ? encodeClouds(input, output, options) : encodeViews(sequence, output, options);
}
