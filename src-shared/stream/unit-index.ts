import type { ByteSource } from '../base/byte-source';
import { fromBigEndian } from '../base/bytes';
import type { Finding } from '../base/findings';
import { LIMITS } from '../base/limits';
import { read } from '../bits/read';
import { v3c_unit_header, UNIT_HEADER_BYTES, type UnitEntry } from '../syntax/v3c/unit';
import { videoIdOf } from './sub-bitstreams';
import { MOST_PARSED_BYTES } from './units';

export interface UnitIndex {
  /** The bytes in each size field. */
  sizePrecision: number;
  units: UnitEntry[];
  findings: Finding[];
}

/** Finds the units of a V3C sample stream (23090-5, Annex C) from their sizes, without reading their payloads. */
export function indexUnits(source: ByteSource): UnitIndex {
  const first = source.read(0, 1)[0] ?? 0;
  const sizePrecision = (first >> 5) + 1;
  const units: UnitEntry[] = [];
  const findings: Finding[] = [];
  if (first & 31) {
    const element = 'ssvh_reserved_zero_5bits';
    const message = `${element} is ${first & 31}, and must be 0`;
    findings.push({
      severity: 'error',
      rule: 'syntax.range',
      clause: 'V3C C.3.1',
      message,
      element,
      bitOffset: 3,
      bitCount: 5,
    });
  }

  for (let at = 1; at < source.byteLength;) {
    const index = units.length;
    const sizeField = { unit: index, element: 'ssvu_v3c_unit_size', bitOffset: at * 8, bitCount: sizePrecision * 8 };
    const report = (rule: string, message: string, more?: Partial<Finding>): void =>
      void findings.push({ severity: 'error', rule, clause: 'V3C C.3.2', message, ...sizeField, ...more });
    const head = source.read(at, sizePrecision + UNIT_HEADER_BYTES);
    const declaredLength = fromBigEndian(head.subarray(0, sizePrecision));
    const byteOffset = at + sizePrecision;
    const unread = `${source.byteLength - at} byte(s) are left unread`;

    if (head.length < sizePrecision + UNIT_HEADER_BYTES) {
      report(
        'stream.truncated',
        `the file ends inside the size or header of a V3C unit; it is cut short, or still being written`,
      );
      break;
    }
    if (declaredLength < UNIT_HEADER_BYTES) {
      const allowed = `at least ${UNIT_HEADER_BYTES}`;
      report('stream.unit-size', `a V3C unit of ${declaredLength} bytes cannot hold its header; ${unread}`, {
        found: declaredLength,
        allowed,
      });
      break;
    }
    if (index >= LIMITS['V3C units in a stream']) {
      report('limit', `the stream is past the limit on V3C units in a stream, which is ${index}; ${unread}`, {
        severity: 'warning',
      });
      break;
    }
    const byteLength = Math.min(declaredLength, source.byteLength - byteOffset);
    if (byteLength < declaredLength) {
      const message = `the V3C unit has ${declaredLength} bytes, but the file ends after ${byteLength}; it is cut short, or still being written`;
      report('stream.truncated', message, { found: declaredLength, allowed: `at most ${byteLength}` });
    }
    const header = read(v3c_unit_header, head.subarray(sizePrecision), { bitOffset: byteOffset * 8 });
    for (const finding of header.findings)
      findings.push({ ...finding, unit: index, path: ['v3c_unit_header', ...(finding.path ?? [])] });
    if (!header.isComplete) break;
    if (byteLength - UNIT_HEADER_BYTES > MOST_PARSED_BYTES && !videoIdOf(header.value)) {
      const message = `the unit is past the limit on bytes in a parameter set or atlas unit, which is ${MOST_PARSED_BYTES}; the rest is left unread`;
      report('limit', message, { severity: 'warning', found: byteLength });
    }
    units.push({ index, byteOffset, byteLength, declaredLength, header: header.value });
    at = byteOffset + byteLength;
  }
  return { sizePrecision, units, findings };
}
