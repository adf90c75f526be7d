import { InvalidArgumentError, Option } from 'commander';
import { InputError } from '@shared/base/errors';
import { countFrom } from '@shared/base/math';
import { parseCamera } from '@shared/formats/camera-json';
import { hasNumber } from '@shared/formats/pattern';
import { parsePoseTrace, type Pose } from '@shared/formats/pose-trace';
import { table } from '@shared/formats/table';
import type { PixelHistory } from '@shared/miv/render/pixel-history';
import type { Camera } from '@shared/space/camera';
import { exportViewports } from '../../engine/export/viewports';
import { requireNotInput } from '../../engine/files/atomic';
import { readWhole } from '../../engine/files/read';
import type { Stream } from '../../engine/stream';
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
import { print, printJson, progressLine, reportFindings } from '../output';

interface Flags extends StreamFlags, ReconstructionFlags {
  output: string;
  frame?: number;
  frames?: FrameRange;
  camera?: string;
  cameraName?: string;
  view?: number;
  poseTrace?: string;
  pruned?: boolean;
  inpaint: boolean;
  fade: boolean;
  pixel?: { x: number; y: number };
  json?: boolean;
}

function parsePixel(text: string): Flags['pixel'] {
  const match = /^(\d+),(\d+)$/.exec(text.replaceAll(' ', ''));
  if (!match) throw new InvalidArgumentError('Give X,Y, such as 120,48.');
  return { x: Number(match[1]), y: Number(match[2]) };
}

function cameraOf({ camera, cameraName, view }: Flags): Camera | number {
  if (camera !== undefined) return parseCamera(readWhole(camera), camera, cameraName);
  if (view === undefined)
    throw new InputError('Say where to look from: --camera with a JSON file, or --view with the ID of a source view.');
  return view;
}

/** Without a range: all, if the output can take several pictures, and otherwise the first. */
function picturesOf(stream: Stream, { frame, frames, output, poseTrace }: Flags, poses: Pose[] | undefined): number[] {
  const one = frame ?? (poses || hasNumber(output) || /\.yuv$/i.test(output) ? undefined : 0);
  const range = frames ?? (one === undefined ? undefined : { first: one, last: one });
  if (!poses) return framesOf(stream, range);
  const { first = 0, last = poses.length - 1 } = range ?? {};
  if (Math.max(first, last) >= poses.length)
    throw new InputError(`${poseTrace} has no pose ${Math.max(first, last)}: its poses are 0 to ${poses.length - 1}.`);
  return countFrom(first, last - first + 1);
}

function pixelText({ position, sources }: PixelHistory): string {
  if (!position) return 'no view shows anything there\n';
  const rows = sources.map(({ view, atlas, patch, x, y, share }) => [
    view,
    atlas,
    patch,
    x,
    y,
    Number(share.toFixed(4)),
  ]);
  const origin =
    rows.length > 0
      ? table([['view', 'atlas', 'patch', 'x', 'y', 'share'], ...rows])
      : 'inpainted from the pixels around it\n';
  return `the pixel shows (${position.map((value) => value.toFixed(4)).join(', ')})\n${origin}`;
}

export default ((command, run) => {
  command
    .description('synthesize viewports of a MIV stream, on the CPU')
    .argument('<file>')
    .requiredOption('-o, --output <file>', "PNG or YUV, as in out.png, 'out_%04d.png' or out.yuv")
    .addOption(new Option('--frame <n>', 'one frame, from 0').argParser(wholeNumber).conflicts('frames'))
    .addOption(framesOption())
    .addOption(new Option('--camera <json>', "a camera or a sequence file in TMIV's form").conflicts('view'))
    .addOption(
      new Option('--camera-name <name>', 'which camera of a sequence file; by default "viewport"').conflicts('view'),
    )
    .option('--view <id>', 'the camera of a source view', wholeNumber)
    .option('--pose-trace <csv>', 'move the camera along a TMIV pose trace; frames then count its rows')
    .addOption(
      new Option('--pruned', 'with --view: only what the atlases hold of that view').conflicts([
        'camera',
        'poseTrace',
        'pixel',
      ]),
    )
    .option('--no-inpaint', 'leave black what no view shows')
    .option('--no-fade', 'do not fade outside the viewing space')
    .option('--pixel <x,y>', 'print the atlas samples that gave this pixel', parsePixel)
    .option('--json', 'list the files that were written');
  withStreamFlags(withReconstructionFlags(command)).action((file: string, flags: Flags) => {
    const { output: target, poseTrace, inpaint, fade, pixel } = flags;
    const camera = cameraOf(flags);
    const poses = poseTrace === undefined ? undefined : parsePoseTrace(readWhole(poseTrace), poseTrace);
    const inputs = [flags.camera ?? [], poseTrace ?? []].flat();
    return withStream(file, flags, async (stream) => {
      const pictures = picturesOf(stream, flags, poses);
      const { files, findings, pixels } = await exportViewports(
        stream,
        {
          target,
          pictures,
          camera,
          poses,
          isPruned: flags.pruned,
          options: { ...reconstructionOptionsOf(flags), inpaint, fade, pixel },
        },
        {
          signal: run.signal,
          progress: progressLine('Rendering:'),
          allow: (output) => requireNotInput(output, inputs),
        },
      );
      await (flags.json ? printJson({ files, ...(pixel && { pixels }) }, run) : print(pixels.map(pixelText), run));
      reportFindings([...stream.bitstream.findings(poses ? undefined : pictures), ...findings], run);
    });
  });
}) satisfies CommandDefinition;
