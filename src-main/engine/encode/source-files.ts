import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { disparityOf } from '@shared/author/miv-encoder/source-view';
import { InputError } from '@shared/base/errors';
import type { SourceCamera } from '@shared/formats/camera-json';
import { pixelFormatOf } from '@shared/formats/yuv';
import { pictureByteLength, type Picture, type PictureFormat } from '@shared/video/picture';
import { readYuvPicture } from '../files/read';

type Kind = 'texture' | 'depth';

/** A source view of a TMIV sequence, and its two YUV files. */
export type ViewFiles = { source: SourceCamera } & Record<Kind, string>;

const formatOf = (source: SourceCamera, kind: Kind): PictureFormat => ({
  width: source.camera.width,
  height: source.camera.height,
  ...source[kind],
});

export function viewFileName(source: SourceCamera, kind: Kind): string {
  const format = formatOf(source, kind);
  return `${source.name}_${kind}_${format.width}x${format.height}_${pixelFormatOf(format)}.yuv`;
}

/** A file with TMIV's name for it, or that name with `.xz`: beside the sequence file, or in a folder of the same name. */
export function findViewFile(sequenceFile: string, source: SourceCamera, kind: Kind): string {
  const name = viewFileName(source, kind);
  if (path.basename(name) !== name)
    throw new InputError(`${sequenceFile}: the camera name ${source.name} cannot be part of a file name.`);
  const { dir, name: stem } = path.parse(sequenceFile);
  const found = [name, `${name}.xz`]
    .flatMap((file) => [path.join(dir, file), path.join(dir, stem, file)])
    .find((file) => existsSync(file));
  if (!found)
    throw new InputError(
      `The ${kind} of camera ${source.name} is missing: there is no ${name} beside ${sequenceFile}.`,
    );
  return found;
}

export function requireFrames(file: string, source: SourceCamera, kind: Kind, count: number): void {
  const held = Math.floor(statSync(file).size / pictureByteLength(formatOf(source, kind)));
  if (held < count)
    throw new InputError(
      `${path.basename(file)} holds ${held} whole frame(s), but ${count} are needed. Choose fewer frames.`,
    );
}

const readPicture = (files: ViewFiles, kind: Kind, frame: number): Picture =>
  readYuvPicture(files[kind], formatOf(files.source, kind), frame);

export const readTexture = (files: ViewFiles, frame: number): Picture => readPicture(files, 'texture', frame);

export const readDisparity = (files: ViewFiles, frame: number): Float32Array =>
  disparityOf(files.source, readPicture(files, 'depth', frame));
