import { rbsp_trailing_bits } from '../../../bits/alignment';
import type { Coder, Table } from '../../../bits/coder';
import { sei_message, type PayloadSyntax, type SeiMessage } from '../../sei/framing';
import { videoPayloadEnd } from '../elements';
import type { SeiContext } from './context';
import { seiKind } from './kinds';

/** H.274, 8.30.1. Also for the messages whose syntax in a codec we do not have. */
function reserved_message(s: Coder): void {
  s.bytes('reserved_message_payload_byte');
}

function payloadSyntax(type: number, context: SeiContext): PayloadSyntax {
  const { name = 'reserved_message', table } = seiKind(context.codec, type) ?? {};
  if (!table) return { name, table: reserved_message };
  return {
    name,
    table(s) {
      table(s, context);
      videoPayloadEnd(s, 'sei');
    },
  };
}

export const videoSeiMessage =
  (context: SeiContext): Table =>
  (s) =>
    sei_message(s as unknown as Coder<SeiMessage>, (type) => payloadSyntax(type, context));

export function sei_rbsp(s: Coder, context: SeiContext): void {
  let i = 0;
  do s.struct(['sei_message', i], videoSeiMessage(context));
  while (s.more(['sei_message', ++i]));
  rbsp_trailing_bits(s);
}
