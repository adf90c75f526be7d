import { lstatSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '@shared/base/errors';

/** A file, or a folder with all below it, that the window may use; or a program that it may have run. */
export type Grant = { path: string; canWrite: boolean } | { program: string };

function isLink(file: string): boolean {
  try {
    return lstatSync(file).isSymbolicLink();
  } catch {
    return false;
  }
}

/** Resolves links in the part that exists. Nothing for a link that leads nowhere, since writing would follow it. */
function realPathOf(file: string): string | undefined {
  try {
    return realpathSync.native(file);
  } catch {
    const parent = path.dirname(file);
    const realParent = parent === file || isLink(file) ? undefined : realPathOf(parent);
    return realParent && path.join(realParent, path.basename(file));
  }
}

function isWithin(folder: string, file: string): boolean {
  const way = path.relative(folder, file);
  return way !== '..' && !way.startsWith(`..${path.sep}`) && !path.isAbsolute(way);
}

/** Every path and program that comes from the window passes through here. Use the path that comes back. */
export class FileGuard {
  private readonly places: { path: string; canWrite: boolean }[] = [];
  private readonly programs = new Set<string>();

  /** `folders` are those of the browser host, which the page may also list. On the desktop there are none. */
  constructor(readonly folders: readonly string[] = []) {
    for (const folder of folders) this.grant({ path: folder, canWrite: true });
  }

  grant(grant: Grant): void {
    if ('program' in grant) return void this.programs.add(grant.program);
    const real = realPathOf(path.resolve(grant.path));
    if (real) this.places.push({ path: real, canWrite: grant.canWrite });
  }

  canRead(file: string): boolean {
    return this.allowed(file, false) !== undefined;
  }

  read(file: string): string {
    return this.allowed(file, false) ?? this.refuse(file);
  }

  write(file: string): string {
    return this.allowed(file, true) ?? this.refuse(file);
  }

  requireProgram(command: string): void {
    if (!this.programs.has(command))
      throw new InputError('The page may not name a program to run. Give it with --ffmpeg or --decoder.');
  }

  private allowed(file: string, isWriting: boolean): string | undefined {
    const real = path.isAbsolute(file) && !file.includes('\0') ? realPathOf(path.resolve(file)) : undefined;
    return real && this.places.some((place) => (place.canWrite || !isWriting) && isWithin(place.path, real))
      ? real
      : undefined;
  }

  private refuse(file: string): never {
    throw new InputError(
      this.folders.length > 0
        ? `${file} is outside the folders that this window may use. Add its folder with --allow.`
        : `${file} was not chosen in a dialog, so the window may not use it.`,
    );
  }
}
