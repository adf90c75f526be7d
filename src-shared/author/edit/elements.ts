import { BitReader } from '../../bits/bit-reader';
import { BitWriter } from '../../bits/bit-writer';
import * as codings from '../../bits/codings';
import { labelOf, setValueAt, valueAt, type ElementValue, type Path } from '../../bits/field';
import { nodeAt, type TraceNode } from '../../bits/trace';
import { InputError, StreamError } from '../../errors';
import { UNIT_HEADER_BYTES } from '../../stream/units';
import { isFaultOfContext } from './draft';
import type { EditOf, Outcome, Subject } from './edits';
import { headerPart, partAt } from './parts';
import { videoIndexOf } from './video-units';

function codingOf({ descriptor = '', bitCount }: TraceNode): codings.Coding | undefined {
  if (descriptor === 'ue(v)') return codings.expGolomb;
  if (descriptor === 'se(v)') return codings.signedExpGolomb;
  if (descriptor === `i(${bitCount})`) return codings.signed(bitCount);
  if (descriptor.startsWith('fl(')) return bitCount === 16 ? codings.float16 : codings.float32;
  return /^[uf]\(\d+\)$/.test(descriptor) ? codings.unsigned(bitCount) : undefined;
}

/** Exchanges the bits of one element and shifts the rest, for syntax that cannot be read or written to its end. */
function splice(bytes: Uint8Array, byteOffset: number, node: TraceNode, value: ElementValue): Uint8Array {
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

export function nodeToEdit({ bitstream }: Subject, unit: number, nal: number | undefined, path: Path): TraceNode {
  const node = nodeAt(nal === undefined ? bitstream.unitSyntax(unit).trace : bitstream.nalSyntax(unit, nal), path);
  const isExact = node && path.length > node.indices.length && path.at(-1 - node.indices.length) === node.name;
  if (!isExact || node.children) throw new InputError(`There is no syntax element ${path.join('.')} here.`);
  if (node.isDerived) throw new InputError(`${node.name} follows from other values, and cannot be set.`);
  return node;
}

export function setElement(subject: Subject, { unit, nal, path, value }: EditOf<'element'>): Outcome {
  const { bitstream } = subject;
  const node = nodeToEdit(subject, unit, nal, path);
  const label = `Set ${labelOf(node.name, node.indices)} to ${value}`;
  const part = path[0] === 'v3c_unit_header' ? headerPart(subject, unit) : partAt(subject, { unit, nal });
  const { v3c_unit_header } = part.values;
  if (valueAt(part.values, path) !== undefined) {
    setValueAt(part.values, path, value);
    try {
      return { label, changes: part.replace(part.values).changes };
    } catch (error) {
      const isOwnFault = error instanceof StreamError && error.finding.unit === undefined;
      if (!isOwnFault || !isFaultOfContext(error.finding) || videoIndexOf(bitstream, unit)) throw error;
    }
  }
  const entry = bitstream.units[unit]!;
  const { byteOffset, byteLength } =
    nal === undefined
      ? { byteOffset: entry.byteOffset + UNIT_HEADER_BYTES, byteLength: entry.byteLength - UNIT_HEADER_BYTES }
      : bitstream.unitSyntax(unit).nals[nal]!;
  const bytes = splice(bitstream.source.read(byteOffset, byteLength), byteOffset, node, value);
  const values: object = nal === undefined ? { v3c_unit_header, payload: bytes } : { bytes };
  return { label, changes: part.replace({ ...values }).changes };
}
