import type { EncodingChoices } from '@shared/author/encoding-choices';
import type { LongWork } from '../abort';

export interface EncodeOptions extends EncodingChoices, LongWork {
  ffmpeg?: string | undefined;
  /** Refuses, by throwing, a file that may not be read. */
  allow?(file: string): unknown;
}
