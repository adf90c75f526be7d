import { statSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '@shared/base/errors';
import { requireWithin } from '@shared/base/limits';
import { countFrom, largestOf, sumOf } from '@shared/base/math';
import { describeFormat, haveSameFormat } from '@shared/compare/metrics/picture-metrics';
import { parseSequence } from '@shared/formats/camera-json';
import { parseYuvName, statedYuvFormat, yuvFileName } from '@shared/formats/yuv';
import type { Group } from '@shared/stream/group';
import { picturesPerFrameOf } from '@shared/stream/sub-bitstreams';
import { videoName } from '@shared/syntax/v3c/video-id';
import { pictureByteLength, type Picture, type PictureFormat } from '@shared/video/picture';
import { filesIn, readWhole, readYuvPicture } from '../files/read';
import { parseVideoFileName } from '../inputs/yuv-names';
import type { Stream } from '../stream';
import { openDecodedFiles, type FileTrack } from '../video/decoded-files';
import type { FrameVideo, Side, SourceView } from './side';

/** The videos of a stream's frames, from its own tracks or from others of the same shape. */
export const videosFrom =
  (stream: Stream, tracksOf: (group: Group) => (Pick<FileTrack, 'id'> & Pick<FrameVideo, 'take'>)[]) =>
  (frame: number): FrameVideo[] => {
    const group = stream.bitstream.groupOfFrame(frame);
    const own = new Map(stream.tracksOf(group).map((track) => [videoName(track.id), track]));
    return tracksOf(group).map((track) => {
      const timed = own.get(videoName(track.id));
      const mapCount = timed?.picturesPerFrame ?? picturesPerFrameOf(group.vps!, track.id);
      const pictureAt = (map: number): number =>
        timed?.pictureAt(frame, map).picture ?? (frame - group.firstFrame) * mapCount + map;
      return {
        name: videoName(track.id),
        component: track.id.component,
        mapCount,
        take: (map, signal) => track.take(pictureAt(map), signal),
      };
    });
  };

/** A planar file, which is open only while a picture is read. */
function yuvFile(file: string, format: PictureFormat): { count: number; read(number: number): Picture } {
  requireWithin('samples in an atlas or picture', format.width * format.height);
  const { size } = statSync(file);
  const byteLength = pictureByteLength(format);
  const advice = `It is probably 8-bit: say so in its name, as in ${yuvFileName('NAME', { ...format, bitDepth: 8 })}.`;
  if (size === 0 || size % byteLength !== 0) {
    const fitsBytes = size > 0 && size % pictureByteLength({ ...format, bitDepth: 8 }) === 0;
    const fault = `${file} has ${size} bytes, which is no whole number of pictures of ${describeFormat(format)}.`;
    throw new InputError(fitsBytes ? `${fault} ${advice}` : fault);
  }
  function read(number: number): Picture {
    const picture = readYuvPicture(file, format, number);
    const largest = format.bitDepth % 8 === 0 ? 0 : largestOf(picture.planes, (plane) => largestOf(plane));
    if (largest < 2 ** format.bitDepth) return picture;
    throw new InputError(`${file} has a sample of ${largest}, which ${format.bitDepth} bits cannot hold. ${advice}`);
  }
  return { count: size / byteLength, read };
}

/** A folder of decoded videos, named as TMC2, TMIV or `export --yuv` name them. */
export function videoFolderSide(folder: string, stream: Stream): Side {
  const { bitstream, name, paths } = stream;
  const files = openDecodedFiles(bitstream, { name, paths, source: bitstream.source, close() {} }, folder)!;
  const names = files.paths.map((file) => parseVideoFileName(path.basename(file))!);
  // TMC2 leaves several versions of a video, of which only one is read.
  const isEachRead =
    new Set(names.map(({ id, group, firstFrame }) => `${videoName(id)} ${group} ${firstFrame}`)).size === names.length;
  return {
    name: path.basename(folder),
    frames: countFrom(0, stream.frameCount),
    isExcerpt: false,
    notes: [],
    videosAt: videosFrom(stream, (group) => files.videosOf(group)),
    videoBytes: isEachRead ? sumOf(files.paths, (file) => statSync(file).size) : undefined,
  };
}

export class UnclearVideo extends InputError {
  constructor(
    file: string,
    readonly videos: string[],
  ) {
    super(
      `It is not clear which video ${file} holds. Name one with --video: ${videos.join(', ') || 'the stream has none'}.`,
    );
  }
}

/** One decoded video. Which of the stream's it is follows from `wanted`, from its name, or from its format. */
export function videoFileSide(file: string, stream: Stream, wanted?: string): Side {
  const name = path.basename(file);
  const named = parseVideoFileName(name);
  const stated = statedYuvFormat(name);
  const formatFor = (own: PictureFormat): PictureFormat => ({ ...own, ...stated });
  const group = stream.bitstream.groups[named?.group ?? 0];
  const firstFrame = named?.firstFrame ?? group?.firstFrame ?? 0;
  const { videos } = stream.bitstream.groupOfFrame(firstFrame);
  const chosen = wanted ?? (named && videoName(named.id));
  const [video, ...others] = videos.filter(({ id, index }) =>
    chosen
      ? videoName(id) === chosen
      : stated && index.segments.slice(0, 1).some(({ format }) => haveSameFormat(formatFor(format), format)),
  );
  if (!video?.index.segments[0] || others.length > 0) {
    throw new UnclearVideo(
      name,
      videos.map(({ id }) => videoName(id)),
    );
  }
  const pictures = yuvFile(file, formatFor(video.index.segments[0].format));
  const mapCount = video.picturesPerFrame;
  if (pictures.count % mapCount !== 0) {
    throw new InputError(
      `${name} has ${pictures.count} pictures, but ${videoName(video.id)} has ${mapCount} for each frame.`,
    );
  }
  function take(frame: number, map: number): Picture {
    const picture = pictures.read((frame - firstFrame) * mapCount + map);
    return named?.isRgb ? { ...picture, planes: [1, 2, 0].map((plane) => picture.planes[plane]!) } : picture;
  }
  return {
    name,
    frames: countFrom(firstFrame, pictures.count / mapCount),
    isExcerpt: named?.group !== undefined || firstFrame > 0,
    notes: [`${name} is taken as ${videoName(video.id)} from frame ${firstFrame}.`],
    videosAt: (frame) => [
      {
        name: videoName(video.id),
        component: video.id.component,
        mapCount,
        take: async (map) => ({ picture: take(frame, map), release() {} }),
      },
    ],
  };
}

/** TMIV's source views are `v3_texture_...`, and the views that it renders `STEM_v3_tex_...`. */
export const viewNameOf = (file: string): string | undefined =>
  /(?:^|_)([^_]+)_tex(?:ture)?$/i.exec(parseYuvName(path.basename(file))?.stem ?? '')?.[1];

function viewsSide(name: string, views: (Omit<SourceView, 'read'> & { file: string })[], note: string): Side {
  const opened = views.map(({ file, ...view }) => ({
    ...view,
    ...yuvFile(file, parseYuvName(path.basename(file))!.format),
  }));
  const frames = countFrom(0, Math.min(...opened.map(({ count }) => count)));
  return { name, frames, isExcerpt: false, notes: [note], views: opened };
}

/** Pictures of the stream's own views, which `v3` in a name gives by ID. */
export function viewFilesSide(name: string, files: readonly string[], stream: Stream): Side {
  const views = files.map((file) => {
    const view = viewNameOf(file)!;
    const cameraAt = (frame: number) =>
      stream.metadata(frame).common?.views.find(({ id }) => `v${id}` === view.toLowerCase());
    return { name: view, file, cameraAt };
  });
  return viewsSide(name, views, "Each view is rendered with the stream's camera whose ID is in the name of the file.");
}

/** A TMIV sequence file, with the textures of its source views beside it. */
export function sequenceSide(file: string): Side {
  const [folder, name] = [path.dirname(file), path.basename(file)];
  const files = filesIn(folder).filter((tried) => /_texture_/i.test(tried));
  const { sources } = parseSequence(readWhole(file), name);
  const views = sources.flatMap((source) => {
    const found = files.find((tried) => tried.startsWith(`${source.name}_`) && parseYuvName(tried));
    return found ? { name: source.name, file: path.join(folder, found), cameraAt: () => source.camera } : [];
  });
  if (views.length === 0) {
    throw new InputError(
      `No texture, such as ${sources[0]?.name}_texture_1920x1080_yuv420p10le.yuv, lies beside ${name}.`,
    );
  }
  return viewsSide(
    name,
    views,
    `${views.length} of the ${sources.length} source views of ${name} have a texture file, and are rendered with its cameras.`,
  );
}
