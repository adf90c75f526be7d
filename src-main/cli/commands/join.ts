import { joinToFile } from '../../engine/cut';
import type { CommandDefinition } from '../command';

const define: CommandDefinition = (command, run) => {
  command
    .description('write several streams as one, in the order given')
    .argument('<files...>', 'streams, or a pattern such as part_%04d.bin')
    .requiredOption('-o, --output <file>', 'the joined stream')
    .action((files: string[], { output }: { output: string }) => joinToFile(files, output, run));
};

export default define;
