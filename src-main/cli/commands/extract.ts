import { InputError } from '@shared/base/errors';
import { extractToFile } from '../../engine/cut';
import type { CommandDefinition } from '../command';
import { framesOption, wholeNumber, withStream, type FrameRange } from '../options';
import { reportFindings } from '../output';

interface Flags {
  output: string;
  frames?: FrameRange;
  atlas?: number[];
  group?: number;
  attribute?: number[];
  temporalLayer?: number;
}

const numbers = (text: string, earlier: number[] = []): number[] => [...earlier, ...text.split(',').map(wholeNumber)];

const define: CommandDefinition = (command, run) => {
  command
    .description('write a part of a stream as a stream of its own')
    .argument('<file>')
    .requiredOption('-o, --output <file>', 'the new stream')
    .addOption(framesOption())
    .option('--atlas <ids>', 'keep these atlases, as in 0,2', numbers)
    .option('--group <id>', 'MIV: keep the atlases of this group', wholeNumber)
    .option('--attribute <indices>', 'keep these attributes, or "none"', (text, earlier?: number[]) =>
      text === 'none' ? [] : numbers(text, earlier),
    )
    .option('--temporal-layer <id>', 'keep the frames in temporal layers up to this one', wholeNumber)
    .action((file: string, { output, frames, atlas, group, attribute, temporalLayer }: Flags) => {
      const selection = { frames, atlases: atlas, mivGroup: group, attributes: attribute, temporalLayer };
      if (Object.values(selection).every((value) => value === undefined))
        throw new InputError('Say what to extract: --frames, --atlas, --group, --attribute or --temporal-layer.');
      return withStream(file, {}, async (stream) => {
        await extractToFile(stream, selection, output, run);
        reportFindings(stream.bitstream.containerFindings, run);
      });
    });
};

export default define;
