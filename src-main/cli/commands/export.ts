import { InputError } from '@shared/errors';
import { EXPORT_KINDS, type ExportKind } from '@shared/protocol/export';
import { exportFrames } from '../../engine/export';
import type { CommandDefinition } from '../command';
import {
  framesOf,
  framesOption,
  reconstructionOptionsOf,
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
  json?: boolean;
}

/** The outputs that each of these flags acts on. */
const NEEDS: [flag: keyof Flags, spelling: string, kinds: ExportKind[]][] = [
  ['ascii', '--ascii', ['ply']],
  ['patchIndex', '--patch-index', ['ply', 'gltf']],
  ['normals', '--normals', ['ply', 'gltf']],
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

export default ((command, run) => {
  command
    .description('write point clouds, pictures, video or tables')
    .argument('<file>')
    .addOption(framesOption())
    .option('--ply <pattern>', "a point cloud for each frame, as in 'f_%04d.ply'")
    .option('--gltf <pattern>', "the same in glTF, as in 'f_%04d.glb' or 'f_%04d.gltf'")
    .option('--yuv <dir>', 'the decoded videos, as planar YUV')
    .option('--video <dir>', 'the coded videos, as Annex B byte streams')
    .option('--patches <file>', 'the patches, as CSV')
    .option('--trace <file>', 'every syntax element, as text, or as JSON if the name ends in .json')
    .option('--ascii', 'PLY as text')
    .option('--patch-index', 'give each point the index of its patch')
    .option('--normals', "give each point a normal: the stream's, or else an estimate")
    .option('--json', 'list the files that were written');
  withStreamFlags(withReconstructionFlags(command)).action((file: string, flags: Flags) => {
    const kinds = kindsOf(flags);
    const { ascii, patchIndex, normals } = flags;
    const options = { ascii, patchIndex, normals, reconstruction: reconstructionOptionsOf(flags) };
    return withStream(file, flags, async (stream) => {
      const frames = framesOf(stream, flags.frames);
      const files: string[] = [];
      for (const kind of kinds) {
        const controls = { signal: run.signal, progress: progressLine(`Exporting ${kind}:`) };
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
