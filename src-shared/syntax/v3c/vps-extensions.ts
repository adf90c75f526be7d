import { invalid, StreamError } from '../../base/errors';
import { zeroBitsToAlignment } from '../../bits/alignment';
import type { BitReader } from '../../bits/bit-reader';
import type { Coder } from '../../bits/coder';
import { COLOURIZED_DRAFTS } from '../miv/drafts';
import { vps_miv_2_extension, vps_miv_extension, type VpsMiv2Extension, type VpsMivExtension } from '../miv/vps';
import { vps_packed_video_extension, type PackedVideoExtension } from './packing';

interface Extensions {
  vps_packed_video_extension?: PackedVideoExtension;
  vps_miv_extension?: VpsMivExtension;
  vps_miv_2_extension?: VpsMiv2Extension;
  vps_extension_data_byte?: string;
}

export interface VpsExtensionItem extends Extensions {
  vps_extension_type: number;
  vps_extension_length: number;
  miv_2_dialect?: string;
}

export interface VpsExtensions extends Extensions {
  vps_extension_8bits?: number;
  vps_extension_length_minus1?: number;
  vps_extension_count?: number;
  vps_extensions_length_minus1?: number;
  vps_extension?: VpsExtensionItem[];
  vps_packing_information_present_flag?: number;
  vps_miv_extension_present_flag?: number;
}

const EXTENSION_TYPES = ['unspecified', 'packed video', 'MIV', 'MIV 2'];

function vps_extension(s: Coder<VpsExtensionItem>, atlasIds: readonly number[]): void {
  const type = s.u('vps_extension_type', 8, { meaning: EXTENSION_TYPES });
  const body = (e: Coder<VpsExtensionItem>): void => {
    if (type === 1) e.struct('vps_packed_video_extension', (p) => vps_packed_video_extension(p, atlasIds));
    if (type === 2) e.struct('vps_miv_extension', (m) => vps_miv_extension(m, atlasIds));
    if (type === 3) {
      e.dialect('miv_2_dialect', COLOURIZED_DRAFTS, (d, draft) =>
        d.struct('vps_miv_2_extension', (m) => vps_miv_2_extension(m, atlasIds, draft)),
      );
    }
    zeroBitsToAlignment(e, 'vps_extension_zero_bit');
    if (e.has('vps_extension_data_byte', (bits) => bits.remaining > 0)) e.bytes('vps_extension_data_byte');
  };
  const length = s.u('vps_extension_length', 16, { derived: s.measure(body) });
  if (!s.payload(length, body)) throw invalid('syntax.truncated', 'the VPS cannot be used without this extension');
}

/** Whether a count and typed items follow whose lengths add up to the length in front of them. */
function isCounted(bits: BitReader): boolean {
  try {
    const count = bits.u(8);
    const end = count > 0 ? 8 * (bits.ue() + 1) + bits.position : -1;
    for (let i = 0; i < count; i++) {
      bits.u(8);
      const length = bits.u(16);
      bits.position += 8 * length;
    }
    return bits.position === end;
  } catch (error) {
    if (error instanceof StreamError) return false;
    throw error;
  }
}

const isFlags = (bits: BitReader): boolean => bits.remaining >= 8 && [0x40, 0x80, 0xc0].includes(bits.u(8));

/**
 * What follows vps_extension_present_flag, in whichever of three forms is met: flags (drafts of the second edition),
 * counted and typed items (the second edition), or opaque bytes (23090-5, 8.3.4.1).
 */
export function vpsExtensions(s: Coder<VpsExtensions>, atlasIds: readonly number[]): void {
  if (s.has(['vps_extension', 0], (bits) => !bits.peek(isFlags) && isCounted(bits))) {
    const count = s.u('vps_extension_count', 8, { min: 1 });
    const items = (e: Coder<VpsExtensions>): void => {
      for (let i = 0; i < count; i++) e.struct(['vps_extension', i], (item) => vps_extension(item, atlasIds));
    };
    const length = s.measure(items);
    s.ue('vps_extensions_length_minus1', { derived: length === undefined ? undefined : Math.max(0, length - 1) });
    items(s);
  } else if (s.has('vps_miv_extension_present_flag', isFlags)) {
    const isPacked = s.flag('vps_packing_information_present_flag');
    const isMiv = s.flag('vps_miv_extension_present_flag', { min: isPacked ? 0 : 1 });
    s.fixed('vps_extension_6bits', 6, 0);
    if (isMiv) s.struct('vps_miv_extension', (m) => vps_miv_extension(m, atlasIds));
    if (isPacked) s.struct('vps_packed_video_extension', (p) => vps_packed_video_extension(p, atlasIds));
  } else if (s.u('vps_extension_8bits', 8)) {
    s.bytes('vps_extension_data_byte', s.ue('vps_extension_length_minus1') + 1);
  }
}

/** An extension, in whichever form it came. */
export const findExtension = <K extends keyof Extensions>(vps: VpsExtensions, name: K): Extensions[K] =>
  vps[name] ?? vps.vps_extension?.find((item) => item[name])?.[name];
