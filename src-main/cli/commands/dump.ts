import { dumpStream } from '@shared/document/dump';
import { untilAborted } from '../../engine/abort';
import { requireNotInput, writeWhole } from '../../engine/files/atomic';
import type { CommandDefinition } from '../command';
import { withStream, withStreamFlags, type StreamFlags } from '../options';
import { print } from '../output';

const define: CommandDefinition = (command, run) => {
  command
    .description('write the stream as an editable JSON document, which build turns back into the same bytes')
    .argument('<file>')
    .option('-o, --output <file>', 'the document; by default standard output');
  withStreamFlags(command).action((file: string, { output, ...flags }: StreamFlags & { output?: string }) =>
    withStream(file, flags, ({ bitstream, paths }) => {
      const text = dumpStream(bitstream.source, bitstream.readingsToKeep());
      if (output === undefined) return print(text, run);
      requireNotInput(output, paths);
      return writeWhole(output, untilAborted(text, run.signal));
    }),
  );
};

export default define;
