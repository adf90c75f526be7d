import { InputError } from '@shared/base/errors';
import { Child } from './child';
import { findProgram } from './command';
import { CONCEALED, DECODER_THREADS, FFMPEG_NAMES, type CodedVideo, type PictureReader } from './decoder';
import { FIRST_TIME, toIvf } from './ivf';
import { pipedPictures, type Said } from './piped-pictures';
import { cachedProbe, RELEASES, type Abilities } from './probe-cache';

export { findProgram } from './command';

export interface Executable extends Abilities {
  path: string;
}

export async function probeExecutable(name: string): Promise<Executable | undefined> {
  const file = findProgram(name);
  if (!file) return undefined;
  const abilities = await cachedProbe([file], async () => {
    const ask = async (option: string): Promise<string> =>
      (await new Child(file, ['-hide_banner', option]).printed()).bytes.toString();
    const [about = '', ...lists] = await Promise.all(['-version', '-decoders', '-encoders'].map(ask));
    const version = /^ffmpeg version n?(\S+)/.exec(about)?.[1];
    const [, major = 0, minor = 0] = /^libavcodec +(\d+)\. *(\d+)/m.exec(about) ?? [];
    const [decoders = [], encoders = []] = lists.map((list) =>
      [...list.matchAll(/^ V\S+ (h264|hevc|vvc|libx26[45]) /gm)].map((row) => row[1]!),
    );
    return version === undefined
      ? undefined
      : { version, libavcodec: Number(major) * 1000 + Number(minor), decoders, encoders };
  });
  return abilities && { ...abilities, path: file };
}

export function requireRecent({ path, version, libavcodec }: Executable): void {
  if (libavcodec < RELEASES['4.0']) throw new InputError(`${path} is FFmpeg ${version}, and 4.0 or later is needed.`);
}

/** Each access unit goes in as one packet with its label for a time, which FFmpeg hands on to the picture. */
function inputArguments({ libavcodec }: Executable, { codec, isUncropped }: CodedVideo, threads: number): string[] {
  return [
    // That it has concealed errors is told only at this level.
    ['-hide_banner', '-nostats', '-nostdin', '-v', 'repeat+info', '-max_error_rate', '1', '-threads', String(threads)],
    ['-copyts', '-nofind_stream_info', '-fflags', '+noparse+nofillin', '-strict', 'experimental'],
    // Exact samples: crop to the sample, and leave out the film grain and turns that SEI messages ask for.
    ['-flags', '+unaligned+output_corrupt', '-noautorotate', ...(isUncropped ? ['-apply_cropping', '0'] : [])],
    libavcodec >= RELEASES['4.4'] ? ['-export_side_data', '+film_grain'] : [],
    ['-f', 'ivf', '-c:v', FFMPEG_NAMES[codec], '-i', 'pipe:0'],
    [libavcodec >= RELEASES['5.1'] ? '-fps_mode' : '-vsync', 'passthrough'],
  ].flat();
}

/** Prints each picture's label before the picture leaves, with a fraction that nothing else in the log has. */
const PRINT_LABEL = 'select=1+0*print(pts+0.125\\,8),setpts=N';

/** FFmpeg also says much of sound video. These lines alone mean that a picture's own data could not be decoded. */
function faultIn(line: string): string | undefined {
  if (/concealing \d+ DC/.test(line)) return CONCEALED;
  if (/Error parsing NAL unit|Skipping invalid undecodable NALU/.test(line)) return 'it skipped a NAL unit';
  return /(?:Error while decoding stream \S+|Error (?:submitting|processing) packet \w+ decoder:|Decoding error:) (.*)/.exec(
    line,
  )?.[1];
}

function understand(line: string): Said {
  const time = /(\d+)\.125000$/.exec(line)?.[1];
  return time === undefined ? { complaint: faultIn(line) } : { picture: { label: Number(time) - FIRST_TIME } };
}

export function decodeWithExecutable(ffmpeg: Executable, video: CodedVideo): PictureReader {
  const args = [
    inputArguments(ffmpeg, video, DECODER_THREADS),
    // The AVC decoder gives monochrome video chroma planes.
    ['-vf', video.format.chroma === '400' ? `${PRINT_LABEL},extractplanes=y` : PRINT_LABEL],
    ['-threads', '1', '-f', 'rawvideo', '-avioflags', 'direct', 'pipe:1'],
  ];
  return pipedPictures(ffmpeg.path, args.flat(), toIvf(video), understand);
}

export async function faultsWithExecutable(ffmpeg: Executable, video: CodedVideo): Promise<string[]> {
  const faults: (string | undefined)[] = [];
  const args = [...inputArguments(ffmpeg, video, 1), '-vf', 'setpts=N', '-f', 'null', '-'];
  await new Child(ffmpeg.path, args, toIvf(video), 'ignore', (line) => faults.push(faultIn(line))).ended;
  return faults.filter((fault) => fault !== undefined);
}
