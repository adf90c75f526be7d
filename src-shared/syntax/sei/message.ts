import type { SyntaxAddress } from '../../base/findings';
import { byte_alignment, rbsp_trailing_bits } from '../../bits/alignment';
import type { Coder } from '../../bits/coder';
import { SEI_MESSAGES, type SeiContext, type SeiDefinition } from './catalogue';
import { payloadEnd, sei_message, type PayloadSyntax, type SeiMessage } from './framing';
import type { BufferingPeriod } from './timing';

/** An SEI message and where it stands. */
export interface LocatedSei {
  message: SeiMessage;
  address: SyntaxAddress;
  isSuffix: boolean;
}

export type { SeiContext, SeiMessage };

export interface SeiRbsp {
  sei_message: SeiMessage[];
  /** There only if the trailing bits are not. */
  sei_rbsp_dialect?: string;
}

const RESERVED: PayloadSyntax = {
  name: 'reserved_sei_message',
  table: (s) => void s.bytes('reserved_sei_message_payload_byte'),
};

/** 23090-5, F.2.1 */
function sei_payload(s: Coder, { table, software }: SeiDefinition, context: SeiContext): void {
  const body = (p: Coder, dialect?: string): void => {
    table(p as never, context, dialect !== 'text');
    if (payloadEnd(p, 'sp_reserved_payload_extension_data', byte_alignment)) {
      p.report({
        severity: 'error',
        rule: 'sei.extension',
        clause: 'V3C F.3.1',
        message: 'the SEI payload has extension data, which is reserved',
      });
    }
  };
  if (software) s.dialect('dialect', [software, 'text'], body);
  else body(s);
}

/** 23090-5, 8.3.6.4 */
export function sei_rbsp(s: Coder<SeiRbsp>, isSuffix: boolean, context: SeiContext): void {
  let { bufferingPeriod } = context;
  const syntaxOf = (type: number): PayloadSyntax => {
    const definition = SEI_MESSAGES[type];
    if (!definition || (definition.place !== 'either' && isSuffix !== (definition.place === 'suffix'))) return RESERVED;
    return { name: definition.name, table: (p) => sei_payload(p, definition, { bufferingPeriod }) };
  };
  for (let i = 0; i === 0 || s.more(['sei_message', i]); i++) {
    const message = s.struct(['sei_message', i], (m) => sei_message(m, syntaxOf));
    bufferingPeriod = (message.buffering_period as BufferingPeriod | undefined) ?? bufferingPeriod;
  }
  if (s.has('sei_rbsp_dialect', (bits) => bits.remaining === 0)) s.dialect('sei_rbsp_dialect', ['TMC2 15'], () => {});
  else rbsp_trailing_bits(s);
}
