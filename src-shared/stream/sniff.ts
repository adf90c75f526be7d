import { InputError } from '../errors';
import type { ByteSource } from './byte-source';
import { UNIT_HEADER_BYTES } from './units';

/** Throws one plain sentence unless the source starts as a V3C sample stream does. */
export function requireV3cStream(source: ByteSource, name: string): void {
  const head = source.read(0, 16);
  if (head.length === 0) throw new InputError(`${name} is empty.`);
  const precision = (head[0]! >> 5) + 1;
  const size = head.subarray(1, 1 + precision).reduce((sum, byte) => sum * 256 + byte, 0);
  const startsWithVps = size > UNIT_HEADER_BYTES && size < 2 ** 20 && head[1 + precision] === 0;
  if ((head[0]! & 31) !== 0 || !startsWithVps) throw new InputError(`${name} is not a V3C stream.`);
}
