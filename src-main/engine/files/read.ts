import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '@shared/base/errors';
import { pictureByteLength, pictureIn, type Picture, type PictureFormat } from '@shared/video/picture';
import { fileError } from './atomic';
import { withFile } from './file-source';

export function readWhole(file: string): Uint8Array {
  try {
    return readFileSync(file);
  } catch (error) {
    throw error instanceof RangeError
      ? new InputError(`${path.basename(file)} is too large: the limit is 2 GiB.`)
      : fileError(error, 'read', file);
  }
}

export const isFolder = (file: string): boolean => existsSync(file) && statSync(file).isDirectory();

const byNumber = new Intl.Collator('en', { numeric: true });

/** The names of the files in a folder, hidden ones aside, with numbers in their order. */
export function filesIn(folder: string): string[] {
  try {
    const isFile = (name: string): boolean =>
      statSync(path.join(folder, name), { throwIfNoEntry: false })?.isFile() ?? false;
    return readdirSync(folder)
      .filter((name) => !name.startsWith('.') && isFile(name))
      .sort(byNumber.compare);
  } catch (error) {
    throw fileError(error, 'read', folder);
  }
}

/** A picture of a planar YUV file, by its number from 0. */
export function readYuvPicture(file: string, format: PictureFormat, number: number): Picture {
  const bytes = new Uint8Array(pictureByteLength(format));
  return withFile(file, (source) => pictureIn(format, source.readInto(bytes, number * bytes.length).buffer));
}
