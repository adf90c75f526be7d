import { byte_alignment } from '../../bits/alignment';
import type { Coder } from '../../bits/coder';

export const HASH_TYPES = ['md5', 'crc', 'checksum'] as const;
export type HashType = (typeof HASH_TYPES)[number];

/** An MD5 is hexadecimal digits; the others are numbers. Other types of hash have no bits. */
export function hashValue(s: Coder, type: HashType | undefined, prefix: string, ...indices: number[]): void {
  if (type === 'md5') s.bytes([`${prefix}_md5`, ...indices], 16);
  else if (type) s.u([`${prefix}_${type}`, ...indices], type === 'crc' ? 16 : 32);
}

/** 23090-5, F.2.16 with F.2.16.1 to F.2.16.5 */
export function decoded_atlas_information_hash(s: Coder): void {
  if (s.flag('daih_cancel_flag')) return;
  s.flag('daih_persistence_flag');
  const type = HASH_TYPES[s.u('daih_hash_type', 8, { max: 2, meaning: ['MD5', 'CRC', 'checksum'] })];
  const isPresent = (part: string): number => s.flag(`daih_decoded_${part}_hash_present_flag`);
  const frameParts = ['high_level', 'atlas', 'atlas_b2p'].filter(isPresent);
  const tileParts = ['', '_b2p'].filter((part) => isPresent(`atlas_tiles${part}`));
  s.fixed('daih_reserved_zero_1bit', 1, 0);
  for (const part of frameParts) s.struct(`decoded_${part}_hash`, (h) => hashValue(h, type, `daih_${part}`));
  if (tileParts.length === 0) return;
  const last = s.ue('daih_num_tiles_minus1');
  const idBits = s.ue('daih_tile_id_len_minus1', { max: 15 }) + 1;
  for (let t = 0; t <= last; t++) s.u(['daih_tile_id', t], idBits);
  s.struct('byte_alignment', byte_alignment);
  for (let t = 0; t <= last; t++) {
    for (const part of tileParts)
      s.struct([`decoded_atlas_tile${part}_hash`, t], (h) => hashValue(h, type, `daih_atlas_tile${part}`));
  }
}
