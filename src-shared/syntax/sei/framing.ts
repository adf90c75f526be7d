import type { Coder, Table } from '../../bits/coder';
import type { Coding } from '../../bits/codings';
import type { SyntaxValues } from '../../bits/field';

/** Bytes that are added up until one is not 255. */
export const summedBytes: Coding<number> = {
  descriptor: 'u(8)+',
  kind: 'integer',
  min: 0,
  max: 2 ** 28,
  read(bits) {
    let sum = 0;
    for (let byte = 255; byte === 255; sum += byte) byte = bits.u(8);
    return sum;
  },
  write(bits, value) {
    for (let i = 0; i < Math.floor(value / 255); i++) bits.u(8, 255);
    bits.u(8, value % 255);
  },
};

/** Its payload stands under the message's name, unless that could not be read. */
export interface SeiMessage extends SyntaxValues {
  payloadType: number;
  payloadSize: number;
}

export interface PayloadSyntax {
  name: string;
  table: Table;
}

/** The frame of an SEI message, which atlas data and the three video codecs share (23090-5, 8.3.8). */
export function sei_message(s: Coder<SeiMessage>, syntaxOf: (payloadType: number) => PayloadSyntax): void {
  const { name, table } = syntaxOf(s.custom('payloadType', summedBytes, { meaning: (type) => syntaxOf(type).name }));
  const body = (m: Coder<SeiMessage>): void => void m.struct(name, table);
  const size = s.custom('payloadSize', summedBytes, { derived: s.measure(body) });
  if (!s.payload(size, body)) delete s.value[name];
}

/** What closes a payload: extension data if there is any, and alignment if that or the payload needs it. True if there was data. */
export function payloadEnd(s: Coder, extensionName: string, align: (s: Coder) => void): boolean {
  const isAligned = s.bitsToAlignment === 0;
  const isExtended = s.has(extensionName, (bits) => (isAligned ? bits.remaining : bits.bitsBeforeTrailing()) > 0);
  const extension = isExtended ? s.bits(extensionName) : '';
  if (isExtended || !isAligned) align(s);
  s.leftover('leftover_bits');
  return extension.length > 0;
}

/** 23090-5, F.2.2; H.274, 8.2 */
export function filler_payload(s: Coder): void {
  for (let i = 0; s.has(['ff_byte', i], (bits) => bits.remaining > 0); i++) s.u(['ff_byte', i], 8, { min: 0xff });
}

/** 23090-5, F.2.3; H.274, 8.3 */
export function user_data_registered_itu_t_t35(s: Coder): void {
  if (s.u('itu_t_t35_country_code', 8) === 0xff) s.u('itu_t_t35_country_code_extension_byte', 8);
  s.bytes('itu_t_t35_payload_byte');
}

/** 23090-5, F.2.4; H.274, 8.4 */
export function user_data_unregistered(s: Coder): void {
  s.bytes('uuid_iso_iec_11578', 16);
  s.bytes('user_data_payload_byte');
}
