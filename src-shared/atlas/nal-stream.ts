import { fromBigEndian } from '../base/bytes';
import type { Finding } from '../base/findings';

/** Where a NAL unit lies: `byteOffset` is in the file, behind its size field. */
export interface NalPlace {
  unit: number;
  nal: number;
  byteOffset: number;
  /** The bytes in its size field. */
  sizePrecision: number;
}

export interface UnitPayload {
  unit: number;
  /** Of the payload, in the file. */
  bitOffset: number;
  payload: Uint8Array;
}

/** Takes a NAL sample stream (23090-5, Annex D) apart. A NAL unit that is cut short comes with the bytes that it has. */
export function splitNals({ unit, bitOffset, payload }: UnitPayload): {
  nals: (NalPlace & { bytes: Uint8Array })[];
  findings: Finding[];
} {
  const nals: (NalPlace & { bytes: Uint8Array })[] = [];
  const findings: Finding[] = [];
  const first = payload[0] ?? 0;
  const sizePrecision = (first >> 5) + 1;
  if (first & 31) {
    const element = 'ssnh_reserved_zero_5bits';
    const message = `${element} is ${first & 31}, and must be 0`;
    findings.push({
      severity: 'error',
      rule: 'syntax.fixed-pattern',
      clause: 'V3C D.3.1',
      message,
      unit,
      element,
      bitOffset: bitOffset + 3,
      bitCount: 5,
    });
  }
  for (let at = 1; at < payload.length;) {
    const start = at + sizePrecision;
    const size = fromBigEndian(payload.subarray(at, start));
    const place = {
      unit,
      nal: nals.length,
      element: 'ssnu_nal_unit_size',
      bitOffset: bitOffset + at * 8,
      bitCount: sizePrecision * 8,
    };
    const left = payload.length - start;
    if (size > left || size < 2) {
      const message =
        left < 0
          ? 'the V3C unit ends inside the size of a NAL unit'
          : `a NAL unit has ${size} bytes, where ${size < 2 ? 'its header needs 2' : `${left} are left in the V3C unit`}`;
      findings.push({
        severity: 'error',
        rule: 'stream.nal-size',
        clause: 'V3C D.3.2',
        message,
        ...place,
        found: size,
        allowed: `2 to ${Math.max(2, left)}`,
      });
      if (left < 2 || size < 2) break;
    }
    nals.push({
      unit,
      nal: nals.length,
      byteOffset: bitOffset / 8 + start,
      sizePrecision,
      bytes: payload.subarray(start, start + size),
    });
    at = start + size;
  }
  return { nals, findings };
}
