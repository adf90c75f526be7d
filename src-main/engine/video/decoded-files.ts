import { readdirSync } from 'node:fs';
import path from 'node:path';
import { InputError, invalid } from '@shared/errors';
import { parseYuvName } from '@shared/formats/yuv';
import { requireWithin } from '@shared/limits';
import { pictureByteLength, type PictureFormat } from '@shared/nominal/picture';
import type { Bitstream } from '@shared/stream/bitstream';
import type { Group } from '@shared/stream/group';
import { picturesPerFrameOf } from '@shared/stream/sub-bitstreams';
import { videoName, type VideoId } from '@shared/stream/video-types';
import { UnitType } from '@shared/syntax/v3c/unit';
import { fileError } from '../files/atomic';
import { FileSource } from '../files/file-source';
import type { Input } from '../inputs/open';
import { identifyVideo, type NamedVideo } from './decoded-names';
import { SharedPicture } from './shared-picture';

interface YuvFile extends NamedVideo {
  format: PictureFormat;
  source: FileSource;
  pictureCount: number;
}

export interface FileVideo {
  id: VideoId;
  pictureCount: number;
  take(picture: number): Promise<SharedPicture>;
}

/** Decoded video in YUV files, which stands in for a stream's own. */
export class DecodedFiles {
  constructor(private readonly files: readonly YuvFile[]) {}

  get paths(): string[] {
    return this.files.map(({ source }) => path.resolve(source.path));
  }

  videosOf(group: Group): FileVideo[] {
    const { vps } = group;
    const ids = new Map(
      this.files.filter((file) => (file.group ?? group.index) === group.index).map(({ id }) => [videoName(id), id]),
    );
    return [...ids].flatMap(([name, id]) => {
      if (!vps) return [];
      const perFrame = picturesPerFrameOf(vps, id);
      /** The number in `file` of the group's picture 0. */
      const startIn = (file: YuvFile): number =>
        file.group === undefined ? (group.firstFrame - file.firstFrame) * perFrame : 0;
      const files = this.files.filter(
        (file) => videoName(file.id) === name && (file.group ?? group.index) === group.index,
      );
      const take = async (picture: number): Promise<SharedPicture> => {
        const file = files.find(
          (tried) => startIn(tried) + picture >= 0 && startIn(tried) + picture < tried.pictureCount,
        );
        if (!file)
          throw invalid('video.missing-picture', `no decoded file holds picture ${picture} of group ${group.index}`);
        return readPicture(file, startIn(file) + picture);
      };
      return { id, pictureCount: group.frameCount * perFrame, take };
    });
  }

  /** MIV's atlas data does not say how many frames it serves. Without video in the stream, the files do. */
  countFrames({ groups }: Bitstream): void {
    const total = this.files.reduce((most, file) => Math.max(most, file.firstFrame + file.pictureCount), 0);
    const each = Math.ceil(total / groups.length);
    for (const group of groups) group.assumeFrameCount(Math.max(0, Math.min(each, total - group.index * each)));
  }

  close(): void {
    for (const { source } of this.files) source.close();
  }
}

function readPicture({ format, source }: YuvFile, number: number): SharedPicture {
  requireWithin('samples in an atlas or picture', format.width * format.height);
  const picture = new SharedPicture(format);
  try {
    source.readInto(picture.bytes, number * picture.bytes.length);
    return picture;
  } catch (error) {
    picture.release();
    throw error;
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch (error) {
    throw fileError(error, 'read', folder);
  }
}

/**
 * The files in `folder`, or, for a stream without video, those beside it. Files whose names start as the stream's
 * does are preferred; beside the stream only those count.
 */
export function openDecodedFiles(
  bitstream: Bitstream,
  input: Input,
  folder: string | undefined,
): DecodedFiles | undefined {
  const hasVideo = bitstream.units.some(
    ({ header }) => header.vuh_unit_type >= UnitType.OVD && header.vuh_unit_type <= UnitType.PVD,
  );
  const vps = bitstream.groups.find((group) => group.vps)?.vps;
  const where = folder ?? (hasVideo || !input.paths[0] ? undefined : path.dirname(input.paths[0]));
  if (where === undefined || !vps) return undefined;
  const found = namesIn(where).flatMap((name) => {
    const parsed = parseYuvName(name);
    const video = parsed && identifyVideo(parsed.stem, vps);
    return video ? { ...video, name, format: parsed.format } : [];
  });
  const own = found.filter(({ stream }) => stream === path.parse(input.name).name);
  const chosen = own.length > 0 || folder === undefined ? own : found;
  if (folder === undefined && chosen.length === 0) return undefined;
  if (chosen.length === 0)
    throw new InputError(`${folder} holds no YUV files named as TMC2, TMIV or "export --yuv" name them.`);
  const streams = new Set(chosen.map(({ stream }) => stream));
  if (streams.size > 1)
    throw new InputError(
      `${where} holds the video of several streams (${[...streams].join(', ')}), and none is named as ${input.name} is.`,
    );

  const files: YuvFile[] = [];
  const decoded = new DecodedFiles(files);
  try {
    // TMC2 leaves the encoder's input beside what was decoded.
    for (const file of chosen.filter(
      (file) =>
        file.isDecoded || !chosen.some((other) => other.isDecoded && videoName(other.id) === videoName(file.id)),
    )) {
      const source = new FileSource(path.join(where, file.name));
      const pictureCount = source.byteLength / pictureByteLength(file.format);
      files.push({ ...file, source, pictureCount });
      if (!Number.isInteger(pictureCount))
        throw new InputError(
          `${file.name} has ${source.byteLength} bytes, which is no whole number of the pictures that its name describes.`,
        );
    }
  } catch (error) {
    decoded.close();
    throw error;
  }
  if (!hasVideo && bitstream.toolset === 'miv') decoded.countFrames(bitstream);
  return decoded;
}
