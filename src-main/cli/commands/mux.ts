import { muxToFile } from '../../engine/cut';
import type { CommandDefinition } from '../command';
import { withStream } from '../options';
import { reportFindings } from '../output';

function parseVideo(text: string): { file: string; target?: string } {
  const match = /^((?:atlas\d+_)?(?:occupancy|geometry|attribute|packed)\w*)=(.+)$/s.exec(text);
  return match ? { target: match[1]!, file: match[2]! } : { file: text };
}

const define: CommandDefinition = (command, run) => {
  command
    .description('put Annex B video into a stream, in place of its own or where it has none')
    .argument('<file>', 'the stream with the atlas data')
    .argument('<videos...>', 'each NAME=FILE, as in atlas0_geometry=depth.hevc, or a file named as by export --video')
    .requiredOption('-o, --output <file>', 'the new stream')
    .action((file: string, videos: string[], { output }: { output: string }) =>
      withStream(file, {}, async (stream) => {
        await muxToFile(stream, videos.map(parseVideo), output, run);
        reportFindings(stream.bitstream.containerFindings, run);
      }),
    );
};

export default define;
