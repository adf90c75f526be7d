import { zeroBitsToAlignment } from '../../bits/alignment';
import type { Coder } from '../../bits/coder';

/** How an SEI or VUI payload ends: with extension data if there is any, and then, if needed, a 1 and zeros. */
export function payloadEnd(s: Coder, prefix: 'sei_' | 'vui_'): void {
  const extension = `${prefix}reserved_payload_extension_data`;
  const stop = `${prefix}payload_bit_equal_to_one`;
  const isExtended = s.more(extension);
  if (isExtended) s.bits(extension);
  if (isExtended || s.bitsToAlignment > 0) s.fixed(stop, 1, 1);
  else if (s.has(stop, (bits) => bits.remaining > 0)) s.flag(stop, { min: 1 });
  zeroBitsToAlignment(s, `${prefix}payload_bit_equal_to_zero`);
  s.leftover('leftover_bits');
}
