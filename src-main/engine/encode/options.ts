import type { EncodingChoices } from '@shared/author/encoding-choices';
import type { Cancellable } from '../abort';

export interface EncodeOptions extends EncodingChoices, Cancellable {
  ffmpeg?: string | undefined;
  progress?(done: number, total: number): void;
  /** Refuses, by throwing, a file that may not be read. */
  allow?(file: string): unknown;
}
