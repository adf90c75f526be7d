import path from 'node:path';
import type { ByteSource } from '@shared/stream/byte-source';
import { requireV3cStream } from '@shared/stream/sniff';
import { FileSource } from '../files/file-source';

/** What the user named, as one V3C sample stream. */
export interface Input {
  name: string;
  /** The files that it is read from. */
  paths: string[];
  source: ByteSource;
  close(): void;
}

export function openInput(file: string): Input {
  const source = new FileSource(file);
  const name = path.basename(file);
  try {
    requireV3cStream(source, name);
  } catch (error) {
    source.close();
    throw error;
  }
  return { name, paths: [path.resolve(file)], source, close: () => source.close() };
}
