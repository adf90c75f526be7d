import { existsSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '@shared/base/errors';
import { countFrom } from '@shared/base/math';
import { isPly } from '@shared/formats/ply-header';
import { findCloudFiles, isGzip, PLY_NAME } from '../files/cloud-files';
import { withFile } from '../files/file-source';
import { filesIn, isFolder } from '../files/read';
import { parseVideoFileName } from '../inputs/yuv-names';
import { openStream, type Stream, type StreamOptions } from '../stream';
import { sequenceSide, videoFileSide, videoFolderSide, videosFrom, viewFilesSide, viewNameOf } from './picture-sides';
import type { Side } from './side';

const YUV_NAME = /\.(yuv|rgb)$/i;

export interface SideOptions {
  /** The frames that were asked for. A single PLY file stands for the first. */
  firstFrame?: number | undefined;
  /** The number in the name of the PLY file of frame 0. */
  start?: number | undefined;
  /** The video that a YUV file holds, if its name does not say. */
  video?: string | undefined;
}

export type InputKind = 'stream' | 'clouds' | 'pictures' | 'sequence';

/** Files are told by their content, but for raw video, which has no mark. */
export function kindOf(input: string): InputKind {
  if (isFolder(input)) {
    const names = filesIn(input);
    if (names.some((name) => PLY_NAME.test(name))) return 'clouds';
    return names.some((name) => YUV_NAME.test(name)) ? 'pictures' : 'stream';
  }
  if (!existsSync(input)) return PLY_NAME.test(input) ? 'clouds' : 'stream';
  const head = withFile(input, (source) => source.read(0, 64));
  if (isPly(head) || PLY_NAME.test(input) || (isGzip(head) && /\.gz$/i.test(input))) return 'clouds';
  return YUV_NAME.test(input) ? 'pictures' : /\.json$/i.test(input) ? 'sequence' : 'stream';
}

export const streamSide = (stream: Stream): Side => ({
  name: stream.name,
  frames: countFrom(0, stream.frameCount),
  isExcerpt: false,
  notes: [],
  stream,
  videosAt: videosFrom(stream, (group) => stream.tracksOf(group)),
});

/** Numbers that are all frames of the stream are taken as such. Otherwise the lowest is frame 0. */
export function cloudsSide(input: string, stream: Stream | undefined, { firstFrame = 0, start }: SideOptions): Side {
  const found = findCloudFiles(input);
  const [first, last] = [found[0]!, found.at(-1)!];
  const areFrames = stream !== undefined && last.number! < stream.frameCount;
  const zero = start ?? (areFrames ? 0 : first.number!);
  const files = new Map(found.map((file) => [file.number === undefined ? firstFrame : file.number - zero, file.path]));
  const frames = [...files.keys()].filter((frame) => frame >= 0);
  if (frames.length === 0) throw new InputError(`No file of ${input} has a number of ${start} or more.`);
  const isPlain = first.number === undefined ? !stream || stream.frameCount === 1 : zero === 0;
  return {
    name: path.basename(input),
    frames,
    isExcerpt: first.number === undefined,
    notes: isPlain ? [] : [`${path.basename(files.get(frames[0]!)!)} is taken as frame ${frames[0]}.`],
    cloudFile: (frame) => files.get(frame)!,
  };
}

function picturesSide(input: string, stream: Stream, options: SideOptions): Side {
  const isOne = !isFolder(input);
  const files = isOne ? [input] : filesIn(input).map((name) => path.join(input, name));
  const views = files.filter((file) => /^v\d+$/i.test(viewNameOf(file) ?? ''));
  const hasVideos = options.video !== undefined || files.some((file) => parseVideoFileName(path.basename(file)));
  const [sequence, ...others] = files.filter((file) => /\.json$/i.test(file));
  if (sequence && others.length === 0 && !hasVideos) return sequenceSide(sequence);
  if (views.length > 0 && !hasVideos) return viewFilesSide(path.basename(input), views, stream);
  return isOne ? videoFileSide(input, stream, options.video) : videoFolderSide(input, stream);
}

/** Anything but a stream, to be compared with `stream` if there is one. */
export function openFiles(input: string, stream: Stream | undefined, options: SideOptions = {}): Side {
  const kind = kindOf(input);
  if (kind === 'clouds') return cloudsSide(input, stream, options);
  if (!stream) throw new InputError(`${path.basename(input)} can be compared only with a V3C stream.`);
  return kind === 'sequence' ? sequenceSide(input) : picturesSide(input, stream, options);
}

/** Opens both sides for the time that `work` takes. */
export async function withSides<T>(
  inputs: readonly [string, string],
  options: SideOptions & StreamOptions,
  work: (a: Side, b: Side) => Promise<T>,
): Promise<T> {
  const streams: (Stream | undefined)[] = [];
  try {
    for (const input of inputs) streams.push(kindOf(input) === 'stream' ? await openStream(input, options) : undefined);
    const [a, b] = inputs.map((input, i) =>
      streams[i] ? streamSide(streams[i]) : openFiles(input, streams[1 - i], options),
    );
    return await work(a!, b!);
  } finally {
    await Promise.all(streams.map((stream) => stream?.close()));
  }
}
