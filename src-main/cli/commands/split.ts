import { noCut } from '@shared/author/cut/split-join';
import { table } from '@shared/formats/table';
import { splitToFiles } from '../../engine/cut';
import type { CommandDefinition } from '../command';
import { wholeNumber, withStream } from '../options';
import { print, printJson, progressLine, reportFindings } from '../output';

const define: CommandDefinition = (command, run) => {
  command
    .description('write each group of frames as a stream of its own')
    .argument('<file>')
    .requiredOption('-o, --output <pattern>', 'the parts, numbered from 0, as in part_%04d.bin')
    .option(
      '--min-frames <count>',
      'cut instead at the first random access point after each so many frames',
      wholeNumber,
    )
    .option('--json', 'print JSON')
    .action((file: string, flags: { output: string; minFrames?: number; json?: boolean }) =>
      withStream(file, {}, async (stream) => {
        const options = { leastFrames: flags.minFrames, signal: run.signal, progress: progressLine('part') };
        const parts = await splitToFiles(stream, flags.output, options);
        const rows = parts.map((part) => [part.file, `frames ${part.first}-${part.last}`]);
        await (flags.json ? printJson({ parts }, run) : print(table(rows), run));
        const note = parts.length === 1 && stream.frameCount > 1 ? [noCut(stream.bitstream, flags.minFrames)] : [];
        reportFindings([...stream.bitstream.containerFindings, ...note], run);
      }),
    );
};

export default define;
