import { rbsp_trailing_bits } from '../../../bits/alignment';
import type { Coder } from '../../../bits/coder';
import type { Coding } from '../../../bits/codings';
import type { SyntaxValues } from '../../../bits/field';
import type { Codec } from '../../../stream/video-types';
import { payloadEnd } from '../payload-end';
import { seiKind } from './kinds';

/** What the syntax of an SEI message depends on. */
export interface SeiContext {
  codec: Codec;
  sps?: SyntaxValues | undefined;
}

/** Bytes that add up, of which all but the last are 255. */
export const summedBytes: Coding<number> = {
  descriptor: 'u(8)',
  kind: 'integer',
  min: 0,
  max: 2 ** 28,
  read(bits) {
    for (let sum = 0; ;) {
      const byte = bits.u(8);
      sum += byte;
      if (byte < 255) return sum;
    }
  },
  write(bits, value) {
    for (let left = value; left >= 0; left -= 255) bits.u(8, Math.min(left, 255));
  },
};

/** H.274, 8.30.1. Also for the messages that belong to a codec. */
function reserved_message(s: Coder): void {
  s.bytes('reserved_message_payload_byte');
}

/** 7.3.2.3.1 of H.264, 7.3.5 of H.265, 7.3.6 of H.266 */
function sei_message(s: Coder, context: SeiContext): void {
  const meaning = (type: number): string | undefined => seiKind(context.codec, type)?.title;
  const kind = seiKind(context.codec, s.custom('payloadType', summedBytes, { meaning }));
  const payload = (s: Coder): void =>
    void s.struct(kind?.table ? kind.name : 'reserved_message', (s) => {
      if (!kind?.table) return reserved_message(s);
      kind.table(s, context);
      if (!kind.runsToEnd) payloadEnd(s, 'sei_');
    });
  s.payload(s.custom('payloadSize', summedBytes, { derived: s.measure(payload) }), payload);
}

export function sei_rbsp(s: Coder, context: SeiContext): void {
  let i = 0;
  do s.struct(['sei_message', i], (s) => sei_message(s, context));
  while (s.more(['sei_message', ++i]));
  rbsp_trailing_bits(s);
}
