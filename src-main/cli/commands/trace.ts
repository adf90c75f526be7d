import { traceAsJson, traceAsText } from '@shared/inspect/trace-report';
import type { CommandDefinition } from '../command';
import { withStream, withStreamFlags, type StreamFlags } from '../options';
import { print, reportFindings } from '../output';

const define: CommandDefinition = (command, run) => {
  command.description('print every syntax element with its position').argument('<file>').option('--json', 'print JSON');
  withStreamFlags(command).action((file: string, flags: StreamFlags & { json?: boolean }) =>
    withStream(file, flags, async ({ bitstream }) => {
      await print(flags.json ? traceAsJson(bitstream) : traceAsText(bitstream), run);
      reportFindings(bitstream.findings(), run);
    }),
  );
};

export default define;
