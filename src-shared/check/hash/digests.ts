import { md5 } from '@noble/hashes/legacy';
import { bytesToHex } from '@noble/hashes/utils';
import { crc16 } from '../../bits/crc';
import type { HashType } from '../../syntax/sei/hash';

/** Whose reading of the atlas hash: that of 23090-5, F.3.16, or that of the reference encoder. */
export type HashForm = 'text' | 'TMC2';

function checksum(bytes: Uint8Array, form: HashForm): number {
  return bytes.reduce((sum, byte, i) => {
    const mask = (i & 0xff) ^ (i >> 8);
    // The text adds a term for a high byte, which a byte does not have, so that only its mask is left.
    return (sum + (form === 'text' ? (byte ^ mask) + mask : byte ^ (mask & 0xff))) >>> 0;
  }, 0);
}

/** As the SEI message holds it: hexadecimal digits for MD5, otherwise a number. */
export function digest(bytes: Uint8Array, type: HashType, form: HashForm): string | number {
  if (type === 'md5') return bytesToHex(md5(bytes));
  if (type === 'checksum') return checksum(bytes, form);
  // TMC2 shifts by a count that it never reduces, so on x86-64 it sees only every fourth byte.
  return crc16(form === 'text' ? bytes : bytes.map((byte, i) => (i % 4 === 0 ? byte : 0)));
}
