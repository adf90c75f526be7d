import type { Coder } from '../../../bits/coder';
import { HASH_TYPES, hashValue } from '../../sei/hash';
import type { SeiContext } from './context';

/** H.274, 8.7.1 */
export function parameter_sets_inclusion_indication(s: Coder): void {
  s.flag('psii_self_contained_clvs_flag');
}

/** H.274, 8.8.1. In HEVC the number of planes follows from the chroma format. */
export function decoded_picture_hash(s: Coder, { codec, sps }: SeiContext): void {
  const type = HASH_TYPES[s.u('dph_sei_hash_type', 8, { max: 2, meaning: ['MD5', 'CRC', 'checksum'] })];
  const isSingle = codec === 'vvc' ? s.flag('dph_sei_single_component_flag') : sps?.chroma_format_idc === 0;
  if (codec === 'vvc') s.fixed('dph_sei_reserved_zero_7bits', 7, 0);
  for (let c = 0; c < (isSingle ? 1 : 3); c++) hashValue(s, type, 'dph_sei_picture', c);
}

/** H.274, 8.11.1. It has no elements: being there is all that it says. */
export function dependent_rap_indication(): void {}

/** H.274, 8.24.1 */
export function extended_drap_indication(s: Coder): void {
  s.u('edrap_rap_id_minus1', 16);
  s.flag('edrap_leading_pictures_decodable_flag');
  s.fixed('edrap_reserved_zero_12bits', 12, 0);
  const last = s.u('edrap_num_ref_rap_pics_minus1', 3);
  for (let i = 0; i <= last; i++) s.u(['edrap_ref_rap_id', i], 16);
}
