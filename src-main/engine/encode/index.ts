import type { EncodingResult } from '@shared/author/encoding-choices';
import { InputError } from '@shared/errors';
import { requireNotInput, writeWhole } from '../files/atomic';
import { findCloudFiles } from '../files/cloud-files';
import { writeAtLowestLevel } from './level';
import type { EncodeOptions } from './options';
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

/** V-PCC from a PLY file, pattern or folder; MIV from a TMIV sequence JSON. The output is written whole or not at all. */
export function encode(input: string, output: string, options: EncodeOptions): Promise<EncodingResult> {
  return encodeClouds(input, output, options);
}
