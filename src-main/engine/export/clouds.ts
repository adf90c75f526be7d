import { InputError } from '@shared/base/errors';
import { frameFiles } from '@shared/formats/pattern';
import { frameMarksOf } from '@shared/inspect/annotations/marks';
import { hasPoints } from '@shared/inspect/annotations/object-points';
import { objectsNamed, sceneObjectsOf } from '@shared/inspect/annotations/objects';
import type { ExportOptions } from '@shared/protocol/export';
import writeCloud, { type CloudFile } from '../jobs/write-cloud';
import { warmPool } from '../pool';
import type { ExportRun } from './context';

const MOST_LISTED = 20;

const listed = (items: readonly (string | number)[]): string =>
  items.slice(0, MOST_LISTED).join(', ') +
  (items.length > MOST_LISTED ? ` and ${items.length - MOST_LISTED} more` : '');

const framesListed = (frames: number[]): string => `frame${frames.length > 1 ? 's' : ''} ${listed(frames)}`;

/** Each name must be that of an object with points in some frame. Frames in which it is not are noted. */
function requireObjects({ stream, frames, notes }: ExportRun, names: (number | string)[]): void {
  const known = new Set<string>();
  const lacking = names.map((): number[] => []);
  for (const frame of frames) {
    const objects = sceneObjectsOf(stream.metadata(frame)).filter(hasPoints);
    for (const { index, label } of objects) known.add(label ? `${index} ${JSON.stringify(label)}` : `${index}`);
    names.forEach((name, i) => objectsNamed(objects, [name]).length > 0 || lacking[i]!.push(frame));
  }
  names.forEach((name, i) => {
    const lack = `No patch, rectangle or box is given to object ${JSON.stringify(name)}`;
    if (lacking[i]!.length === frames.length) {
      const others =
        known.size > 0 ? `The objects with points are ${listed([...known])}.` : 'No object has points there.';
      throw new InputError(`${lack} in the frames to export. ${others}`);
    }
    if (lacking[i]!.length > 0) notes.push(`${lack} in ${framesListed(lacking[i]!)}, so it has no points there.`);
  });
}

const isBehindBrokenLink = ({ stream }: ExportRun, frame: number): boolean =>
  frameMarksOf(stream.bitstream.groupOfFrame(frame)).some(
    (mark) => mark.frame === frame && mark.kind === 'broken link',
  );

async function exportClouds(
  run: ExportRun,
  pattern: string,
  format: CloudFile['format'],
  options: ExportOptions,
): Promise<void> {
  const { reconstruction = {}, patchIndex, normals, objects } = options;
  const fileOf = frameFiles(pattern, run.frames.length);
  for (const frame of run.frames) run.claim(fileOf(frame));
  if (objects) requireObjects(run, objects);
  warmPool(run.frames.length, writeCloud);
  const omitted: number[] = [];
  const broken: number[] = [];
  await run.eachFrame(async (frame) => {
    if (isBehindBrokenLink(run, frame)) broken.push(frame);
    const input = { file: fileOf(frame), format, reconstruction, patchIndex, normals, objects };
    const written = await run.stream.runOnFrame(writeCloud, frame, input, run);
    if (written.isOmitted) omitted.push(frame);
    return written;
  });
  if (omitted.length > 0)
    run.notes.push(
      `No file is written for ${framesListed(omitted.sort((a, b) => a - b))}, where the stream has nothing to reconstruct.`,
    );
  if (broken.length > 0)
    run.notes.push(`A recovery point with a broken link says that ${framesListed(broken)} should not be shown.`);
}

export const exportPly = (run: ExportRun, pattern: string, options: ExportOptions): Promise<void> =>
  exportClouds(run, pattern, options.ascii ? 'ascii-ply' : 'ply', options);

export const exportGltf = (run: ExportRun, pattern: string, options: ExportOptions): Promise<void> =>
  exportClouds(run, pattern, /\.gltf$/i.test(pattern) ? 'gltf' : 'glb', options);
