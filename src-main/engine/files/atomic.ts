import { randomBytes } from 'node:crypto';
import {
  accessSync,
  chmodSync,
  constants,
  existsSync,
  closeSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import path from 'node:path';
import { InputError } from '@shared/base/errors';

type Chunk = Uint8Array | string;

const CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be larger than the system allows',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program is using it',
  EROFS: 'the file system is read-only',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  ENOENT: 'there is no such file or folder',
};

/** Puts a failure of the file system in the user's words. Other errors come back as they are. */
export function fileError(error: unknown, action: 'read' | 'write', file: string): unknown {
  if (!(error instanceof Error && 'syscall' in error && 'code' in error)) return error;
  return new InputError(`Cannot ${action} ${file}: ${CAUSES[String(error.code)] ?? error.message}.`);
}

/** What a rename must replace: the file behind any links, with its permissions. It must never be a device or a pipe. */
function destinationOf(target: string): { file: string; mode?: number } {
  const stats = statSync(target, { throwIfNoEntry: false });
  if (!stats) return { file: path.resolve(target) };
  if (stats.isFile()) return { file: realpathSync(target), mode: stats.mode };
  throw new InputError(
    `Cannot write ${target}: it is a ${stats.isDirectory() ? 'folder' : 'device or a pipe'}, not a file.`,
  );
}

/** Windows lets a file that is open, such as the stream being saved, be renamed and removed, but not replaced. */
function moveOver(temporary: string, file: string): void {
  try {
    renameSync(temporary, file);
  } catch (error) {
    if (process.platform !== 'win32' || !existsSync(file)) throw error;
    accessSync(file, constants.W_OK);
    const old = `${temporary}.old`;
    renameSync(file, old);
    try {
      renameSync(temporary, file);
    } catch (failure) {
      renameSync(old, file);
      throw failure;
    }
    rmSync(old, { force: true });
  }
}

/** Has `produce` write a file beside `target`, which replaces `target` only if all went well. */
export async function replaceFile(target: string, produce: (temporary: string) => Promise<void> | void): Promise<void> {
  try {
    const { file, mode } = destinationOf(target);
    const folder = path.dirname(file);
    const temporary = path.join(folder, `.v3c-studio-${randomBytes(6).toString('hex')}${path.extname(target)}`);
    mkdirSync(folder, { recursive: true });
    try {
      await produce(temporary);
      if (mode !== undefined) chmodSync(temporary, mode);
      moveOver(temporary, file);
    } finally {
      rmSync(temporary, { force: true });
    }
  } catch (error) {
    throw fileError(error, 'write', target);
  }
}

/** Writes a file whole or not at all. */
export function writeWhole(target: string, content: Chunk | Iterable<Chunk> | AsyncIterable<Chunk>): Promise<void> {
  return replaceFile(target, async (temporary) => {
    const file = openSync(temporary, 'wx');
    try {
      for await (const chunk of typeof content === 'string' || content instanceof Uint8Array ? [content] : content) {
        const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
        for (let done = 0; done < bytes.length;) done += writeSync(file, bytes, done);
      }
    } finally {
      closeSync(file);
    }
  });
}

/** Inputs are never changed: refuses an output that is one of them, under whatever name. */
export function requireNotInput(output: string, inputs: readonly string[]): void {
  const identity = (file: string): string | undefined => {
    try {
      const { dev, ino } = statSync(file, { bigint: true });
      return `${dev}:${ino}`;
    } catch {
      return undefined;
    }
  };
  const target = identity(output);
  if (target !== undefined && inputs.some((input) => identity(input) === target)) {
    throw new InputError(`${output} is an input. Choose another name for the output.`);
  }
}
