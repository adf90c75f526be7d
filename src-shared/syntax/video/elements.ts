import { invalid } from '../../base/errors';
import { rbsp_trailing_bits, zeroBitsToAlignment } from '../../bits/alignment';
import type { ElementOptions } from '../../bits/channel';
import type { Coder } from '../../bits/coder';
import { expGolomb } from '../../bits/codings';
import { valueAt, type AnyField, type SyntaxValues } from '../../bits/field';
import { payloadEnd } from '../sei/framing';

/** A number that was coded or inferred; 0 for one that is absent, as most absent elements of video are. */
export const numberAt = (values: SyntaxValues | undefined, ...path: (string | number)[]): number =>
  (valueAt(values, path) as number | undefined) ?? 0;

export const structAt = (values: SyntaxValues | undefined, ...path: (string | number)[]): SyntaxValues | undefined =>
  valueAt(values, path) as SyntaxValues | undefined;

export function flags(s: Coder, ...fields: AnyField[]): void {
  for (const field of fields) s.flag(field);
}

export function ues(s: Coder, ...fields: AnyField[]): void {
  for (const field of fields) s.ue(field);
}

export function ses(s: Coder, ...fields: AnyField[]): void {
  for (const field of fields) s.se(field);
}

/** A ue(v) that sizes a loop or a later element. Past `max` nothing behind it can be trusted, so coding stops. */
export function bounded(s: Coder, field: AnyField, max: number, options?: ElementOptions): number {
  const read: typeof expGolomb.read = (bits) => {
    const found = bits.ue();
    if (found <= max) return found;
    throw invalid('syntax.range', `${found} is not within 0 to ${max}`, { found, allowed: `0 to ${max}` });
  };
  return s.custom(field, { ...expGolomb, max, read }, options);
}

/** The four sides of a cropping window, as `${prefix}_left_offset` and so on. */
export function croppingWindow(s: Coder, prefix: string): void {
  for (const side of SIDES) s.ue(`${prefix}_${side}_offset`);
}

export const SIDES = ['left', 'right', 'top', 'bottom'] as const;

export const CHROMA_FORMATS = { 0: '4:0:0', 1: '4:2:0', 2: '4:2:2', 3: '4:4:4' };

/** Ends a structure whose last part we do not take apart. The bits are kept, so that it writes back. */
export function restOfRbsp(s: Coder): void {
  if (s.more('remaining_bits')) s.bits('remaining_bits');
  rbsp_trailing_bits(s);
}

/** In HEVC and VVC. */
export const SLICE_TYPES = { 0: 'B', 1: 'P', 2: 'I' } as const;

export function videoPayloadEnd(s: Coder, prefix: 'sei' | 'vui'): void {
  payloadEnd(s, `${prefix}_reserved_payload_extension_data`, (s) => {
    s.fixed(`${prefix}_payload_bit_equal_to_one`, 1, 1);
    zeroBitsToAlignment(s, `${prefix}_payload_bit_equal_to_zero`);
  });
}
