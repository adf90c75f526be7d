import { existsSync } from 'node:fs';
import path from 'node:path';
import { InputError, invalid } from '@shared/base/errors';
import { requireWithin } from '@shared/base/limits';
import { clamp } from '@shared/base/math';
import { decodeText } from '@shared/base/text';
import { someOf } from '@shared/base/words';
import type { Bitstream } from '@shared/stream/bitstream';
import type { Group } from '@shared/stream/group';
import { picturesPerFrameOf, videoIdOf } from '@shared/stream/sub-bitstreams';
import { describeAtlas } from '@shared/syntax/v3c/components';
import { videoName, type VideoId } from '@shared/syntax/v3c/video-id';
import { traitsOf } from '@shared/toolsets';
import { pictureByteLength } from '@shared/video/picture';
import { withFile } from '../files/file-source';
import { filesIn } from '../files/read';
import type { Input } from '../inputs/input';
import { parseVideoFileName, type VideoFileName } from '../inputs/yuv-names';
import { segmentOf } from './picture-store';
import { SharedPicture } from './shared-picture';

/** The pictures that a file holds for one video in one group. */
export interface FileTrack {
  id: VideoId;
  pictureCount: number;
  bitDepth: number;
  take(picture: number): Promise<SharedPicture>;
}

/** Decoded video in YUV files, which stands in for the stream's own. */
export interface DecodedFiles {
  paths: string[];
  videosOf(group: Group): FileTrack[];
}

type Named = VideoFileName & { path: string };
type YuvFile = Named & { pictureCount: number };

const hasVideo = ({ units }: Bitstream): boolean => units.some(({ header }) => videoIdOf(header));

function namesIn(folder: string): Named[] {
  return filesIn(folder).flatMap((name) => {
    const parsed = parseVideoFileName(name);
    return parsed ? { ...parsed, path: path.resolve(folder, name) } : [];
  });
}

/** In a folder that the user names, the files need not bear the stream's name, unless they are those of several streams. */
function namesInGiven(folder: string, stem: string): Named[] {
  const names = namesIn(folder);
  const stems = [...new Set(names.map((name) => name.stream))];
  if (stems.includes(stem)) return names.filter((name) => name.stream === stem);
  if (stems.length === 1) return names;
  throw new InputError(
    stems.length === 0
      ? `${folder} holds no YUV files named as TMC2, TMIV or export --yuv name them.`
      : `${folder} holds the YUV files of several streams (${someOf(stems)}), and none of ${stem}.`,
  );
}

function measured(name: Named): YuvFile {
  const { width, height, bitDepth, chroma } = name.format;
  requireWithin('samples in an atlas or picture', width * height);
  const byteLength = withFile(name.path, (source) => source.byteLength);
  const pictureCount = byteLength / pictureByteLength(name.format);
  if (Number.isInteger(pictureCount) && pictureCount > 0) return { ...name, pictureCount };
  const format = `${width}x${height}, ${bitDepth} bits, ${[...chroma].join(':')}`;
  throw new InputError(`${name.path} has ${byteLength} bytes, which is no whole number of pictures of ${format}.`);
}

function readPicture(file: YuvFile, number: number): SharedPicture {
  const shared = new SharedPicture(file.format);
  const { bytes } = shared;
  const [start, red] = [number * bytes.length, file.isRgb ? bytes.length / 3 : 0];
  try {
    withFile(file.path, (source) => {
      source.readInto(bytes.subarray(0, bytes.length - red), start + red);
      source.readInto(bytes.subarray(bytes.length - red), start);
    });
    return shared;
  } catch (error) {
    shared.release();
    throw error;
  }
}

/** `files` are those of one video, the best first. */
function trackOf(group: Group, id: VideoId, files: readonly YuvFile[]): FileTrack {
  const perFrame = picturesPerFrameOf(group.vps!, id);
  const startIn = (file: YuvFile): number =>
    file.group === undefined ? (group.firstFrame - (file.firstFrame ?? 0)) * perFrame : 0;
  const coded = group.videos.find((video) => videoName(video.id) === videoName(id));
  async function take(picture: number): Promise<SharedPicture> {
    const file = files.find((tried) => startIn(tried) + picture >= 0 && startIn(tried) + picture < tried.pictureCount);
    if (!file)
      throw invalid('video.missing-picture', `${path.basename(files[0]!.path)} holds no picture for this frame`);
    const { width, height } = (coded && segmentOf(coded, picture)?.format) ?? file.format;
    if (width === file.format.width && height === file.format.height) return readPicture(file, startIn(file) + picture);
    throw invalid(
      'video.decoded-size',
      `${path.basename(file.path)} is of another stream, since the video is ${width}x${height}`,
    );
  }
  return { id, pictureCount: group.frameCount * perFrame, bitDepth: files[0]!.format.bitDepth, take };
}

/** The video of `group` that a file is for, if the group has such a video. */
function idIn({ vps }: Group, { id, attributeType }: VideoFileName): VideoId | undefined {
  if (!vps?.vps_atlas_id.includes(id.atlas)) return undefined;
  if (attributeType === undefined) return id;
  const attribute = describeAtlas(vps, id.atlas).attributes.findIndex(({ type }) => type === attributeType);
  return attribute < 0 ? undefined : { ...id, attribute };
}

/** TMC2 counts groups without end, but a VPS has only 4 bits for its ID. */
function isOfGroup(file: VideoFileName, group: Group, groups: readonly Group[]): boolean {
  const idOf = (other: Group): number | undefined => other.vps?.vps_v3c_parameter_set_id;
  if (file.group === undefined) return true;
  if (file.group % 16 !== idOf(group)) return false;
  const alike = groups.filter((other) => idOf(other) === idOf(group));
  return group === (file.isFromDecoder ? alike.at(-1) : alike[Math.floor(file.group / 16)]);
}

/** TMIV's encoder lists the first frames of its intra periods in a JSON file named as the stream. */
function intraPeriodBeside(stream: string | undefined): number | undefined {
  const file = stream && path.format({ ...path.parse(stream), base: '', ext: '.json' });
  if (!file || !existsSync(file)) return undefined;
  const text = withFile(file, (source) =>
    source.byteLength < 2 ** 20 ? decodeText(source.read(0, source.byteLength), file) : '',
  );
  return Number(/"irap_frame_indices"\s*:\s*\[\s*0\s*,\s*(\d+)/i.exec(text)?.[1]) || undefined;
}

/**
 * MIV leaves it to the video to say how many frames there are. Each group is one of TMIV's intra periods, which are
 * equally long but for the last; if their length is not known, a power of two is the likeliest of those that fit.
 */
function shareFrames(groups: readonly Group[], files: readonly YuvFile[], known: number | undefined): void {
  const total = files.reduce((most, file) => Math.max(most, (file.firstFrame ?? 0) + file.pictureCount), 0);
  const shortest = Math.ceil(total / groups.length);
  const fits = (length: number): boolean => length >= shortest && length * (groups.length - 1) < total;
  const period = [known ?? 0, 2 ** Math.ceil(Math.log2(shortest))].find(fits) ?? shortest;
  groups.forEach((group, i) => group.assumeFrameCount(clamp(total - i * period, 0, period)));
}

/** A video may be in only some groups, as auxiliary video often is. */
function reaches({ group: only, firstFrame = 0, pictureCount }: YuvFile, group: Group, id: VideoId): boolean {
  const end = firstFrame + pictureCount / picturesPerFrameOf(group.vps!, id);
  return only !== undefined || (firstFrame < group.firstFrame + group.frameCount && end > group.firstFrame);
}

function tracksOf(group: Group, groups: readonly Group[], files: readonly YuvFile[]): FileTrack[] {
  const videos = new Map<string, { id: VideoId; files: YuvFile[] }>();
  for (const file of files) {
    const id = isOfGroup(file, group, groups) && idIn(group, file);
    if (id && reaches(file, group, id))
      videos.set(videoName(id), { id, files: [...(videos.get(videoName(id))?.files ?? []), file] });
  }
  return [...videos.values()].map((video) => trackOf(group, video.id, video.files));
}

/** The files in `folder`; without one, those that lie beside a stream that carries no video, and bear its name. */
export function openDecodedFiles(
  bitstream: Bitstream,
  input: Input,
  folder: string | undefined,
): DecodedFiles | undefined {
  const { name: stem } = path.parse(input.paths.length === 1 ? input.paths[0]! : input.name);
  const beside = (): Named[] =>
    input.paths.length === 1 && !hasVideo(bitstream)
      ? namesIn(path.dirname(input.paths[0]!)).filter((name) => name.stream === stem)
      : [];
  const files = (folder === undefined ? beside() : namesInGiven(folder, stem))
    .sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0))
    .map(measured);
  if (files.length === 0) return undefined;
  const groups = bitstream.groups.filter(({ vps }) => vps);
  if (traitsOf(bitstream.toolset).hasSparseAtlasFrames && !hasVideo(bitstream))
    shareFrames(groups, files, intraPeriodBeside(input.paths[0]));
  if (folder !== undefined && !groups.some((group) => tracksOf(group, groups, files).length > 0))
    throw new InputError(
      `The YUV files in ${folder} are for atlases or groups of frames that ${input.name} does not have.`,
    );
  return { paths: files.map((file) => file.path), videosOf: (group) => tracksOf(group, groups, files) };
}
