import { runElectron } from '../../desktop/launch';
import type { CommandDefinition } from '../command';
import { serveWindow, startOf, withWindowFlags, type WindowFlags } from '../window';

const define: CommandDefinition = (command, run) =>
  withWindowFlags(command)
    .description('open the window (the default command)')
    .action(async (file: string | undefined, flags: WindowFlags) => {
      const obstacle = await runElectron(startOf(file, flags), run.signal);
      if (!obstacle || run.signal.aborted) return;
      console.error(`Electron cannot start: ${obstacle}. Serving the same window to a browser instead.`);
      await serveWindow(file, flags, run);
    });

export default define;
