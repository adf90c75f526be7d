import { joinToFile } from '../../engine/cut';
import type { CommandDefinition } from '../command';
import { reportFindings } from '../output';

const define: CommandDefinition = (command, run) => {
  command
    .description('write several streams as one, in the order given')
    .argument('<files...>', 'streams, or a pattern such as part_%04d.bin')
    .requiredOption('-o, --output <file>', 'the joined stream')
    .action(async (files: string[], { output }: { output: string }) =>
      reportFindings(await joinToFile(files, output, run), run),
    );
};

export default define;
