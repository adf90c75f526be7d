import type { Coder } from '../../../bits/coder';
import type { SyntaxValues } from '../../../bits/field';
import type { Codec } from '../../../stream/video-types';

export const HASH_METHODS = { 0: 'md5', 1: 'crc', 2: 'checksum' } as const;

/** H.274, 8.8.1. In HEVC the number of planes follows from the chroma format. */
export function decoded_picture_hash(s: Coder, { codec, sps }: { codec: Codec; sps?: SyntaxValues | undefined }): void {
  const type = s.u('dph_sei_hash_type', 8, { meaning: HASH_METHODS, max: 2 });
  const isSingle = codec === 'vvc' ? s.flag('dph_sei_single_component_flag') : sps?.chroma_format_idc === 0;
  if (codec === 'vvc') s.u('dph_sei_reserved_zero_7bits', 7);
  for (let c = 0; c < (isSingle ? 1 : 3); c++) {
    if (type === 0) s.bytes(['dph_sei_picture_md5', c], 16);
    if (type === 1) s.u(['dph_sei_picture_crc', c], 16);
    if (type === 2) s.u(['dph_sei_picture_checksum', c], 32);
  }
}
