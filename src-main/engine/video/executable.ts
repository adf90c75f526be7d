import { statSync } from 'node:fs';
import path from 'node:path';
import { Child } from './child';
import { DECODER_THREADS, FFMPEG_NAMES, type CodedVideo, type PictureReader } from './decoder';
import { pipedPictures } from './piped-pictures';
import { cachedProbe, type Abilities } from './probe-cache';

export interface Executable extends Abilities {
  path: string;
}

/** Where a program of that name lies on the PATH. A name with a folder in it stands for itself. */
export function findProgram(name: string): string | undefined {
  const folders = path.basename(name) === name ? (process.env.PATH ?? '').split(path.delimiter).filter(Boolean) : [''];
  const endings = process.platform === 'win32' ? ['.exe', ''] : [''];
  const isFile = (file: string): boolean => {
    try {
      return statSync(file).isFile();
    } catch {
      return false;
    }
  };
  return folders.flatMap((folder) => endings.map((ending) => path.resolve(folder, name + ending))).find(isFile);
}

export async function probeExecutable(name: string): Promise<Executable | undefined> {
  const file = findProgram(name);
  if (!file) return undefined;
  const abilities = await cachedProbe([file], async () => {
    const ask = async (option: string): Promise<string> =>
      (await new Child(file, ['-hide_banner', option]).printed()).bytes.toString();
    const [about = '', ...lists] = await Promise.all(['-version', '-decoders', '-encoders'].map(ask));
    const version = /^ffmpeg version n?(\S+)/.exec(about)?.[1];
    const [decoders = [], encoders = []] = lists.map((list) =>
      [...list.matchAll(/^ V\S+ (h264|hevc|vvc|libx26[45]) /gm)].map((row) => row[1]!),
    );
    return version === undefined ? undefined : { version, decoders, encoders };
  });
  return abilities && { ...abilities, path: file };
}

/** `-fps_mode` took the place of `-vsync` in FFmpeg 5.1. */
const keepEveryPicture = ({ version }: Executable): string[] => [
  /^([0-4]\.|5\.0)/.test(version) ? '-vsync' : '-fps_mode',
  'passthrough',
];

export function decodeWithExecutable(ffmpeg: Executable, { codec, format, accessUnits }: CodedVideo): PictureReader {
  const args = [
    ['-v', 'error', '-nostdin', '-threads', String(DECODER_THREADS), '-probesize', '32', '-analyzeduration', '0'],
    // Exact samples: crop to the sample, and leave out the film grain and turns that SEI messages ask for.
    ['-flags', '+unaligned', '-export_side_data', '+film_grain', '-noautorotate', '-strict', 'experimental'],
    ['-f', FFMPEG_NAMES[codec], '-i', 'pipe:0', ...keepEveryPicture(ffmpeg)],
    // The AVC decoder gives monochrome video chroma planes.
    format.chroma === '400' ? ['-vf', 'extractplanes=y'] : [],
    ['-threads', '1', '-f', 'rawvideo', '-avioflags', 'direct', 'pipe:1'],
  ];
  return pipedPictures(ffmpeg.path, args.flat(), accessUnits);
}
