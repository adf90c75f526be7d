import { createReadStream } from 'node:fs';
import path from 'node:path';
import { InputError } from '@shared/base/errors';
import { countFrom } from '@shared/base/math';
import { parseSequence, type SourceCamera } from '@shared/formats/camera-json';
import { requireNotInput, writeWhole } from '../files/atomic';
import { readWhole } from '../files/read';
import type { TemporaryFolder } from '../files/temporary';
import { Child } from '../video/child';
import type { EncodeOptions } from './options';
import { findViewFile, requireFrames, type ViewFiles } from './source-files';

export interface SequenceInput {
  frameRate: number;
  /** Consecutive. */
  frames: number[];
  /** A view's ID is its place among all source cameras, whichever are chosen. */
  views: (ViewFiles & { id: number })[];
}

async function unpackXz(file: string, folder: TemporaryFolder): Promise<string> {
  const { bytes, failure } = await new Child('xz', ['--decompress', '--stdout'], createReadStream(file)).printed();
  if (failure) throw new InputError(`${file} could not be unpacked: ${failure}.`);
  const unpacked = path.join(folder.path, path.basename(file, '.xz'));
  await writeWhole(unpacked, bytes);
  return unpacked;
}

function chosenOf(sources: SourceCamera[], file: string, names: string[] | undefined): SourceCamera[] {
  const wanted = names?.map((name) => name.trim());
  const unknown = wanted?.find((name) => !sources.some((source) => source.name === name));
  const all = sources.map(({ name }) => name).join(', ');
  if (unknown !== undefined)
    throw new InputError(`${file} has no source view named "${unknown}". Its views are ${all}.`);
  if (wanted?.length === 0) throw new InputError(`Choose at least one of the views ${all}.`);
  return sources.filter(({ name }) => wanted?.includes(name) ?? true);
}

/** Finds and checks all files before any work begins. Those that are compressed are unpacked into `folder`. */
export async function openSequence(
  file: string,
  output: string,
  folder: TemporaryFolder,
  options: EncodeOptions,
): Promise<SequenceInput> {
  const admit = (input: string): string => {
    options.signal?.throwIfAborted();
    options.allow?.(input);
    requireNotInput(output, [input]);
    return input;
  };
  const { frameRate, frameCount, sources } = parseSequence(readWhole(admit(file)), file);
  const { first = 0, last = frameCount - 1 } = options.frames ?? {};
  if (Math.max(first, last) >= frameCount)
    throw new InputError(`There is no frame ${Math.max(first, last)}: ${file} has frames 0 to ${frameCount - 1}.`);
  const views: SequenceInput['views'] = [];
  for (const source of chosenOf(sources, file, options.views)) {
    const open = async (kind: 'texture' | 'depth'): Promise<string> => {
      const found = admit(findViewFile(file, source, kind));
      const plain = found.endsWith('.xz') ? await unpackXz(found, folder) : found;
      requireFrames(plain, source, kind, last + 1);
      return plain;
    };
    views.push({ id: sources.indexOf(source), source, texture: await open('texture'), depth: await open('depth') });
  }
  return { frameRate, frames: countFrom(first, last - first + 1), views };
}
