import { Command, CommanderError } from 'commander';
import { InputError, isAbort, StreamError } from '@shared/base/errors';
import { describeFinding } from '@shared/base/findings';
import { description, version } from '../../package.json';
import type { CommandDefinition, RunContext } from './command';
import { expandWildcards, requireUnquoted } from './shells';

const DEFAULT_COMMAND = 'open';

const loaders = new Map(
  Object.entries(import.meta.glob<CommandDefinition>(['./commands/*.ts', '!**/*.test.ts'], { import: 'default' })).map(
    ([file, load]) => [file.slice('./commands/'.length, -'.ts'.length), load],
  ),
);

async function buildProgram(first: string | undefined, run: RunContext): Promise<Command> {
  const program = new Command('v3c-studio').description(description).version(version).exitOverride();
  program.hook('preAction', (_, command) => expandWildcards(command));
  // Loading only the command that is named keeps start-up short.
  const names = first !== undefined && loaders.has(first) ? [first] : [...loaders.keys()];
  for (const name of names) {
    const define = await loaders.get(name)!();
    define(program.command(name, { isDefault: name === DEFAULT_COMMAND }), run);
  }
  return program;
}

function statusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (isAbort(error)) return 130;
  if (error instanceof StreamError) {
    console.error(describeFinding(error.finding));
    return 1;
  }
  const isUsers = error instanceof InputError || (error instanceof Error && 'syscall' in error);
  console.error(
    isUsers ? error.message : `This is a bug in V3C Studio: ${error instanceof Error ? error.stack : error}`,
  );
  return 2;
}

/** Gives the exit status: 0 done, 1 the stream has errors or the streams differ, 2 wrong usage or an unreadable file. */
export async function runCommandLine(args: string[]): Promise<number> {
  const interrupt = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => interrupt.abort());
  // A reader that has seen enough, such as `head`, closes the pipe.
  process.stdout.on('error', () => interrupt.abort());
  let status = 0;
  try {
    requireUnquoted(args);
    const program = await buildProgram(args[0], { signal: interrupt.signal, fail: () => (status = 1) });
    await program.parseAsync(args, { from: 'user' });
    return status;
  } catch (error) {
    return statusOf(error);
  }
}
