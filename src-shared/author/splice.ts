import { InputError } from '../base/errors';
import { BitReader } from '../bits/bit-reader';
import { BitWriter } from '../bits/bit-writer';
import * as codings from '../bits/codings';
import type { ElementValue } from '../bits/field';
import type { TraceNode } from '../bits/trace';

function codingOf({ descriptor = '', bitCount }: TraceNode): codings.Coding | undefined {
  if (descriptor === 'ue(v)') return codings.expGolomb;
  if (descriptor === 'se(v)') return codings.signedExpGolomb;
  if (descriptor === `i(${bitCount})`) return codings.signed(bitCount);
  if (descriptor.startsWith('fl(')) return bitCount === 16 ? codings.float16 : codings.float32;
  return /^[uf]\(\d+\)$/.test(descriptor) ? codings.unsigned(bitCount) : undefined;
}

/** Exchanges the bits of one element and shifts the rest, without parsing it. `bytes` lie at `byteOffset` in the file. */
export function splice(bytes: Uint8Array, byteOffset: number, node: TraceNode, value: ElementValue): Uint8Array {
  const coding = codingOf(node);
  if (!coding) throw new InputError(`${node.name} stands in damaged data. Edit the bytes in its document.`);
  const needed = codings.misfit(coding, value);
  if (needed) throw new InputError(`${node.name} takes ${needed}.`);
  const [from, to] = [new BitReader(bytes), new BitWriter()];
  const copyUntil = (end: number): void => {
    while (from.position < end) to.u(1, from.u(1));
  };
  copyUntil(node.bitOffset - byteOffset * 8);
  coding.write(to, value);
  from.position += node.bitCount;
  // The zeros behind the last 1 are padding, and their number changes with the element's length.
  const isShifted = to.position !== from.position;
  copyUntil(isShifted ? Math.min(from.end, from.position + from.bitsBeforeTrailing() + 1) : from.end);
  return to.bytes();
}
