import { statSync, type Stats } from 'node:fs';
import path from 'node:path';
import type { ByteSource } from '@shared/base/byte-source';
import { InputError, StreamError } from '@shared/base/errors';
import { hasNumber } from '@shared/formats/pattern';
import { atlasDataStart, draftFindings, isV3cStream, isZip, requireV3cStream } from '@shared/formats/sniff';
import { fileError } from '../files/atomic';
import { FileSource, withFile } from '../files/file-source';
import { filesIn } from '../files/read';
import { wrapAtlasData } from './bare-atlas';
import { joinChunks, streamAmong } from './chunks';
import type { Assembled, Input, Member } from './input';
import { zipMembers } from './zip';

/** A file that holds a stream in any form. */
export function streamIn(source: ByteSource, name: string): Assembled {
  if (isZip(source)) return streamAmong(zipMembers(source, name), name);
  const start = isV3cStream(source) ? undefined : atlasDataStart(source);
  if (start !== undefined) return wrapAtlasData(source, start, name);
  requireV3cStream(source, name);
  return { source };
}

function statOf(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch (error) {
    throw fileError(error, 'read', file);
  }
}

function assemble(named: string, name: string, open: (file: string) => ByteSource): Assembled {
  const membersOf = (folder: string): Member[] =>
    filesIn(folder).map((member) => {
      const file = path.join(folder, member);
      return { name: member, isStream: () => withFile(file, isV3cStream), open: () => open(file) };
    });
  const stats = statOf(named);
  if (stats?.isDirectory()) return streamAmong(membersOf(named), name);
  if (!stats && hasNumber(name)) return joinChunks(name, membersOf(path.dirname(named)));
  if (stats && !stats.isFile())
    throw new InputError(`${named} is a pipe or a device; save the stream to a file first.`);
  return streamIn(open(named), name);
}

/** Opens a stream, a bare atlas sub-bitstream, a zip, a folder, or chunks by a pattern such as `dance-%04d.bit`. */
export function openInput(named: string): Input {
  const name = path.basename(path.resolve(named));
  const files: FileSource[] = [];
  const close = (): void => files.forEach((file) => file.close());
  try {
    const assembled = assemble(named, name, (file) => files[files.push(new FileSource(file)) - 1]!);
    const findings = [...draftFindings(assembled.source), ...(assembled.findings ?? [])];
    return { source: assembled.source, findings, name, paths: files.map((file) => path.resolve(file.path)), close };
  } catch (error) {
    close();
    throw error instanceof StreamError ? new InputError(`${name} cannot be opened: ${error.message}.`) : error;
  }
}
