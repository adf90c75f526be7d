import type { Command } from 'commander';

/** Each file in `commands/` exports one of these as its default, and is the command of the file's name. */
export type CommandDefinition = (command: Command, run: RunContext) => void;

export interface RunContext {
  /** Aborted by Ctrl+C. */
  signal: AbortSignal;
  /** Makes the exit status 1: the stream has errors, or the streams differ. */
  fail(): void;
}
