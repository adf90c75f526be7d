import { InputError, StreamError } from '../../base/errors';
import type { Path } from '../../base/findings';
import { labelOf, setValueAt, valueAt } from '../../bits/field';
import { nodeAt, type TraceNode } from '../../bits/trace';
import { UNIT_HEADER_BYTES } from '../../syntax/v3c/unit';
import { splice } from '../splice';
import { isFaultOfContext } from './draft';
import type { EditOf, Outcome, Subject } from './edits';
import { headerPart, partAt } from './parts';
import { videoIndexOf } from './video-units';

function nodeToEdit({ bitstream }: Subject, unit: number, nal: number | undefined, path: Path): TraceNode {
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
  // The syntax cannot be read or written to its end, so only the element's own bits change.
  const entry = bitstream.units[unit]!;
  const { byteOffset, byteLength } =
    nal === undefined
      ? { byteOffset: entry.byteOffset + UNIT_HEADER_BYTES, byteLength: entry.byteLength - UNIT_HEADER_BYTES }
      : bitstream.unitSyntax(unit).nals[nal]!;
  const bytes = splice(bitstream.source.read(byteOffset, byteLength), byteOffset, node, value);
  const values: object = nal === undefined ? { v3c_unit_header, payload: bytes } : { bytes };
  return { label, changes: part.replace({ ...values }).changes };
}
