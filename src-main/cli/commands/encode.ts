import { Option } from 'commander';
import { encodingChoices, RATE_NAMES } from '@shared/author/encoding-choices';
import { InputError } from '@shared/base/errors';
import { HASH_TYPES } from '@shared/syntax/sei/hash';
import { encode } from '../../engine/encode';
import type { CommandDefinition } from '../command';
import { framesOption, kebabCase, wholeNumber } from '../options';
import { print, printJson, progressLine } from '../output';

interface Flags {
  output: string;
  ffmpeg?: string;
  lossless?: boolean;
  json?: boolean;
}

const flagOf = (key: PropertyKey | undefined): string => `--${kebabCase(String(key))}`;

const define: CommandDefinition = (command, run) =>
  command
    .description('encode V-PCC from PLY files, or MIV from a TMIV sequence')
    .argument('<input>', 'a PLY file, a pattern such as f_%04d.ply, a sequence JSON, or a folder with either')
    .requiredOption('-o, --output <file>', 'the stream to write')
    .addOption(
      new Option('--rate <preset>', 'from the smallest stream to the largest; by default r3').choices(RATE_NAMES),
    )
    .addOption(new Option('--lossless', 'V-PCC: the same as --rate lossless').conflicts('rate'))
    .addOption(new Option('--codec <codec>', 'of the video; by default hevc').choices(['hevc', 'avc']))
    .addOption(framesOption())
    .option('--group-size <frames>', 'frames from one random access point to the next; by default 32', wholeNumber)
    .option(
      '--occupancy-precision <1|2|4>',
      'V-PCC: samples along the side of an occupancy value; by default chosen for the clouds and the rate',
      wholeNumber,
    )
    .option('--bit-depth <bits>', 'V-PCC: of the grid for clouds that are not voxels; by default 10', wholeNumber)
    .addOption(new Option('--hash <type>', 'V-PCC: add an atlas hash SEI message to each frame').choices(HASH_TYPES))
    .option('--views <names>', 'MIV: the source views to code, as in v0,v2; by default all', (text) => text.split(','))
    .option('--ffmpeg <path>', 'the ffmpeg executable to try first, or "node-av"')
    .option('--json', 'print JSON')
    .action(async (input: string, flags: Flags) => {
      const { data, error } = encodingChoices.safeParse({ ...flags, ...(flags.lossless && { rate: 'lossless' }) });
      if (!data) throw new InputError(`${flagOf(error.issues[0]?.path[0])}: ${error.issues[0]?.message}.`);
      const result = await encode(input, flags.output, {
        ...data,
        ffmpeg: flags.ffmpeg,
        signal: run.signal,
        progress: progressLine('Encoding, step'),
      });
      for (const note of result.notes) console.error(note);
      await (flags.json
        ? printJson(result, run)
        : print(`${flags.output}: ${result.frameCount} frame(s), ${result.byteLength} bytes\n`, run));
    });

export default define;
