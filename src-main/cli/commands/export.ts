import { InvalidArgumentError } from 'commander';
import { InputError } from '@shared/base/errors';
import { parseCamera } from '@shared/formats/camera-json';
import { parsePoseTrace } from '@shared/formats/pose-trace';
import { EXPORT_KINDS, LONGEST_MOVIE_SIDE, type ExportKind, type ExportOptions } from '@shared/protocol/export';
import { exportFrames } from '../../engine/export';
import { requireNotInput } from '../../engine/files/atomic';
import { readWhole } from '../../engine/files/read';
import type { CommandDefinition } from '../command';
import {
  framesOf,
  framesOption,
  reconstructionOptionsOf,
  wholeNumber,
  withReconstructionFlags,
  withStream,
  withStreamFlags,
  type FrameRange,
  type ReconstructionFlags,
  type StreamFlags,
} from '../options';
import { printJson, progressLine, reportFindings } from '../output';

interface Flags extends StreamFlags, ReconstructionFlags, Partial<Record<ExportKind, string>> {
  frames?: FrameRange;
  ascii?: boolean;
  patchIndex?: boolean;
  normals?: boolean;
  object?: (number | string)[];
  overlays?: boolean;
  size?: [number, number];
  turn?: number;
  view?: number;
  viewport?: number;
  camera?: string;
  poseTrace?: string;
  json?: boolean;
}

/** The outputs that each of these flags acts on. */
const NEEDS: [flag: keyof Flags, spelling: string, kinds: ExportKind[]][] = [
  ['ascii', '--ascii', ['ply']],
  ['patchIndex', '--patch-index', ['ply', 'gltf']],
  ['normals', '--normals', ['ply', 'gltf']],
  ['object', '--object', ['ply', 'gltf']],
  ['overlays', '--overlays', ['png']],
  ['size', '--size', ['mp4']],
  ['turn', '--turn', ['mp4']],
  ['view', '--view', ['mp4']],
  ['viewport', '--viewport', ['mp4']],
  ['camera', '--camera', ['mp4']],
  ['poseTrace', '--pose-trace', ['mp4']],
];

const flagList = (kinds: readonly ExportKind[]): string => kinds.map((kind) => `--${kind}`).join(', ');

function kindsOf(flags: Flags): ExportKind[] {
  const kinds = EXPORT_KINDS.filter((kind) => flags[kind] !== undefined);
  if (kinds.length === 0) throw new InputError(`Say what to export: ${flagList(EXPORT_KINDS)}.`);
  for (const [flag, spelling, needed] of NEEDS) {
    if (flags[flag] === undefined || needed.some((kind) => kinds.includes(kind))) continue;
    throw new InputError(`${spelling} has no effect without ${needed.length > 1 ? 'one of ' : ''}${flagList(needed)}.`);
  }
  return kinds;
}

function parseSize(text: string): [number, number] {
  const [width = 0, height = 0] = /^(\d+)[x×](\d+)$/i.exec(text.trim())?.slice(1).map(Number) ?? [];
  if (Math.min(width, height) >= 16 && Math.max(width, height) <= LONGEST_MOVIE_SIDE) return [width, height];
  throw new InvalidArgumentError(`Give a width and a height from 16 to ${LONGEST_MOVIE_SIDE}, as in 1920x1080.`);
}

function parseDegrees(text: string): number {
  if (text.trim() !== '' && Math.abs(Number(text)) <= 3600) return Number(text);
  throw new InvalidArgumentError('Give degrees from -3600 to 3600.');
}

const addObject = (text: string, earlier: Flags['object'] = []): Flags['object'] => [
  ...earlier,
  /^\d+$/.test(text) ? Number(text) : text,
];

function parsed<T>(file: string | undefined, parse: (bytes: Uint8Array, name: string) => T): T | undefined {
  return file === undefined ? undefined : parse(readWhole(file), file);
}

function optionsOf(flags: Flags): ExportOptions {
  const { ascii, patchIndex, normals, overlays, size, turn, view, viewport } = flags;
  const movie = {
    size,
    turn,
    view,
    viewport,
    camera: parsed(flags.camera, parseCamera),
    poses: parsed(flags.poseTrace, parsePoseTrace),
  };
  return {
    ascii,
    patchIndex,
    normals,
    objects: flags.object,
    overlays,
    ...movie,
    reconstruction: reconstructionOptionsOf(flags),
  };
}

export default ((command, run) => {
  command
    .description('write point clouds, pictures, video or tables')
    .argument('<file>')
    .addOption(framesOption())
    .option('--ply <pattern>', 'a point cloud for each frame, as in f_%04d.ply')
    .option('--gltf <pattern>', 'the same in glTF, as in f_%04d.glb or f_%04d.gltf')
    .option('--yuv <dir>', 'the decoded videos, as planar YUV')
    .option('--png <dir>', 'the decoded pictures; depth has 16 bits')
    .option('--mp4 <file>', 'a movie of the points (V-PCC) or of a viewport (MIV)')
    .option('--video <dir>', 'the coded videos, as Annex B byte streams')
    .option('--patches <file>', 'the patches with their video bits, as CSV')
    .option('--trace <file>', 'every syntax element, as text, or as JSON if the name ends in .json')
    .option('--viewport <id>', 'movie: follow this viewport, which the stream signals', wholeNumber)
    .option('--cameras <file>', 'MIV: the views, as a TMIV sequence file')
    .option('--ascii', 'PLY as text')
    .option('--patch-index', 'give each point the index of its patch')
    .option('--normals', "give each point a normal: the stream's, or else an estimate")
    .option('--object <index or label>', 'keep only the points of this scene object; may be repeated', addObject)
    .option('--overlays', 'draw patches and tiles on the PNG pictures')
    .option('--size <WxH>', 'V-PCC movie: its size; by default 1280x720', parseSize)
    .option('--turn <degrees>', 'V-PCC movie: go round the cloud', parseDegrees)
    .option('--view <id>', 'MIV movie: look through this view; by default the first', wholeNumber)
    .option('--camera <file>', "movie: look through this camera, in TMIV's JSON form")
    .option('--pose-trace <file>', 'movie: move the camera along a TMIV pose trace')
    .option('--json', 'list the files that were written');
  withStreamFlags(withReconstructionFlags(command)).action((file: string, flags: Flags) => {
    const kinds = kindsOf(flags);
    const options = optionsOf(flags);
    const inputs = [flags.camera, flags.poseTrace].flatMap((input) => input ?? []);
    return withStream(file, flags, async (stream) => {
      const frames = framesOf(stream, flags.frames);
      const files: string[] = [];
      for (const kind of kinds) {
        const controls = {
          signal: run.signal,
          allow: (output: string) => requireNotInput(output, inputs),
          progress: progressLine(`Exporting ${kind}:`),
        };
        const result = await exportFrames(stream, { ...options, kind, target: flags[kind]!, frames }, controls);
        files.push(...result.files);
        reportFindings(result.findings, run);
        for (const note of result.notes) console.error(note);
        if (result.skipped.length === 0) continue;
        console.error(
          `--${kind}: ${result.skipped.length} of ${frames.length} frames gave no file, first frame ${result.skipped[0]}.`,
        );
        run.fail();
      }
      reportFindings(stream.bitstream.findings(flags.frames && frames), run);
      if (flags.json) await printJson({ files }, run);
    });
  });
}) satisfies CommandDefinition;
