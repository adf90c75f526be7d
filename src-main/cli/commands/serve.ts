import type { CommandDefinition } from '../command';
import { serveWindow, withWindowFlags, type WindowFlags } from '../window';

const define: CommandDefinition = (command, run) =>
  withWindowFlags(command)
    .description('serve the window to a browser on this machine, and print its address')
    .action((file: string | undefined, flags: WindowFlags) => serveWindow(file, flags, run));

export default define;
