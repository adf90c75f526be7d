import { writeLogs } from '../../engine/check/own-logs';
import type { CommandDefinition } from '../command';
import { withStream, withStreamFlags, type StreamFlags } from '../options';
import { print, printJson, progressLine, reportFindings } from '../output';

const define: CommandDefinition = (command, run) => {
  command
    .description('write the conformance logs of the reference decoder, TMC2 or TMIV, under its names')
    .argument('<file>')
    .requiredOption('-o, --output <dir>', 'the folder for the logs')
    .option('--json', 'print JSON');
  withStreamFlags(command).action((file: string, flags: StreamFlags & { output: string; json?: boolean }) =>
    withStream(file, flags, async (stream) => {
      const written = await writeLogs(stream, flags.output, { signal: run.signal, progress: progressLine('frame') });
      await (flags.json
        ? printJson(written, run)
        : print(
            written.files.map((name) => `${name}\n`),
            run,
          ));
      reportFindings(written.findings, run);
    }),
  );
};

export default define;
