import type { Coder } from '../../../bits/coder';
import type { SyntaxValues } from '../../../bits/field';
import type { Codec } from '../codec';

/** What the syntax of an SEI message depends on. */
export interface SeiContext {
  codec: Codec;
  sps?: SyntaxValues | undefined;
}

/** How long a message holds: AVC says it with a repetition period, where the later codecs have a flag. */
export function persistence(s: Coder, { codec }: SeiContext, prefix: string): void {
  if (codec === 'avc') s.ue(`${prefix}_repetition_period`, { max: 16384 });
  else s.flag(`${prefix}_persistence_flag`);
}
