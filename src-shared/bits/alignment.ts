import type { Coder } from './coder';
import type { AnyField, Field } from './field';

/** Zero bits up to the next byte boundary, traced as one element. */
export function zeroBitsToAlignment<T>(s: Coder<T>, name: AnyField): void {
  if (s.bitsToAlignment > 0) s.fixed(name, s.bitsToAlignment, 0);
}

/** 23090-5, 8.3.3 */
export function byte_alignment<T>(s: Coder<T>): void {
  s.fixed('alignment_bit_equal_to_one', 1, 1);
  zeroBitsToAlignment(s, 'alignment_bit_equal_to_zero');
}

/** 23090-5, 8.3.6.10. Nothing may follow it. */
export function rbsp_trailing_bits<T>(s: Coder<T>): void {
  s.fixed('rbsp_stop_one_bit', 1, 1);
  zeroBitsToAlignment(s, 'rbsp_alignment_zero_bit');
  s.leftover('leftover_bits');
}

/** What a later edition may add to a parameter set: bits up to the trailing bits, if its flags announce them. */
export function extensionData<T>(s: Coder<T>, field: Field<T, string>, isAnnounced: number | undefined): void {
  if (isAnnounced && s.more(field)) s.bits(field);
}
