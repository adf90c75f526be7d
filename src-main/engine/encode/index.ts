import type { EncodingResult } from '@shared/author/encoding-choices';
import { InputError } from '@shared/errors';
import { requireNotInput, writeWhole } from '../files/atomic';
import { findCloudFiles } from '../files/cloud-files';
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
  const { units, notes } = await encodeVpcc(files, options);
  const bytes = await writeAtLowestLevel(units, options);
  await writeWhole(output, bytes);
  if (gap > 0)
    notes.push(
      `The series goes from number ${chosen[gap - 1]!.number} to ${chosen[gap]!.number}; the files were coded one after the other.`,
    );
  return { toolset: 'vpcc', frameCount: files.length, byteLength: bytes.length, notes };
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
    const bytes = await writeAtLowestLevel(units, options);
    await writeWhole(output, bytes);
    return { toolset: 'miv', frameCount: sequence.frames.length, byteLength: bytes.length, notes };
  } finally {
    folder.remove();
  }
}

/** V-PCC from a PLY file, pattern or folder; MIV from a TMIV sequence JSON. The output is written whole or not at all. */
export function encode(input: string, output: string, options: EncodeOptions): Promise<EncodingResult> {
  return (/\.json$/i.test(input) ? encodeViews : encodeClouds)(input, output, options);
}
