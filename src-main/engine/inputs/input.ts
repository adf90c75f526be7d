import type { ByteSource } from '@shared/base/byte-source';
import type { Finding } from '@shared/base/findings';

/** A V3C sample stream, with what there is to say of how it was put together. */
export interface Assembled {
  source: ByteSource;
  findings?: Finding[];
}

/** What the user named, as one V3C sample stream. */
export interface Input extends Assembled {
  name: string;
  /** The files that it is read from. */
  paths: string[];
  close(): void;
}

/** A file in a folder or a zip. */
export interface Member {
  name: string;
  /** Judged from its first bytes. */
  isStream(): boolean;
  open(): ByteSource;
}
