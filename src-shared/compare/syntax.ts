import type { SyntaxAddress } from '../base/findings';
import type { Pair } from './align';
import { ABSENT, type Mismatch } from './report';
import {
  alignedChildren,
  alignedUnits,
  firstDifferingByte,
  SIZE_FIELD,
  type AlignedNode,
  type StreamPair,
} from './syntax-tree';

const addressesOf = ({ a, b }: AlignedNode): Pair<SyntaxAddress> => ({ a: a?.address, b: b?.address });

function firstLeaf(nodes: readonly AlignedNode[]): AlignedNode | undefined {
  for (const node of nodes) {
    if (!node.differs || node.kind === 'nal' || SIZE_FIELD.test(node.label)) continue;
    const leaf = node.children && node.a && node.b ? firstLeaf(node.children) : node;
    if (leaf) return leaf;
  }
  return undefined;
}

const mismatchOf = (subject: string, node: AlignedNode): Mismatch => ({
  subject,
  a: node.a?.value ?? ABSENT,
  b: node.b?.value ?? ABSENT,
  syntax: addressesOf(node),
});

/** The first element that differs, or else the first byte. */
function explain(streams: StreamPair, place: string, node: AlignedNode): Mismatch {
  if (!node.a || !node.b) return mismatchOf(place, node);
  const leaf = firstLeaf(alignedChildren(streams, addressesOf(node)));
  if (leaf) {
    const patch = (leaf.a ?? leaf.b)!.address.path!.join(' ').match(/patch_information_data (\d+) /)?.[1];
    return mismatchOf(`${place}: ${leaf.label}${patch ? ` of patch ${patch}` : ''}`, leaf);
  }
  const [a, b] = (['a', 'b'] as const).map((side) => {
    const { unit, nal } = node[side]!.address;
    return nal === undefined
      ? streams[side].units[unit]!
      : streams[side].unitSyntax(unit).nals.find((entry) => entry.nal === nal)!;
  });
  const at = firstDifferingByte(streams, a!, b!);
  const byteIn = (side: 'a' | 'b', { byteOffset, byteLength } = side === 'a' ? a! : b!): string =>
    at < byteLength
      ? `0x${streams[side].source
          .read(byteOffset + at, 1)[0]!
          .toString(16)
          .padStart(2, '0')}`
      : ABSENT;
  const detail = `${node.a.value} against ${node.b.value}`;
  return { subject: `${place}: byte ${at}`, a: byteIn('a'), b: byteIn('b'), detail, syntax: addressesOf(node) };
}

/**
 * For each frame of a group whose bits differ, its first difference in the order of the file, worked out on demand.
 * What belongs to no frame counts to `firstFrame`.
 */
export function syntaxDifferences(streams: StreamPair, group: number, firstFrame: number): Map<number, () => Mismatch> {
  const found = new Map<number, () => Mismatch>();
  const add = (frame: number, place: string, node: AlignedNode): void => {
    if (!found.has(frame)) found.set(frame, () => explain(streams, place, node));
  };
  for (const unit of alignedUnits(streams, group).filter(({ differs }) => differs)) {
    const place = `unit ${(unit.a ?? unit.b)!.address.unit} (${unit.label})`;
    const children = unit.a && unit.b ? alignedChildren(streams, addressesOf(unit)) : [];
    const nals = children.filter(({ kind, differs }) => kind === 'nal' && differs);
    if (nals.length === 0 || firstLeaf(children)) add(firstFrame, place, unit);
    for (const nal of nals)
      add(nal.frame ?? firstFrame, `${place}, NAL unit ${(nal.a ?? nal.b)!.address.nal} (${nal.label})`, nal);
  }
  return found;
}

/** For streams whose units are all the same. */
export function framingDifference(streams: StreamPair): Mismatch | undefined {
  const { a, b } = streams;
  if (a.sizePrecision !== b.sizePrecision)
    return { subject: 'bytes in the size of a V3C unit', a: a.sizePrecision, b: b.sizePrecision };
  const [ours, theirs] = [a, b].map(({ source }) => ({ byteOffset: 0, byteLength: source.byteLength }));
  const at = firstDifferingByte(streams, ours!, theirs!);
  if (at < 0) return undefined;
  return {
    subject: `the file, from byte ${at}, outside its units`,
    a: `${ours!.byteLength} bytes`,
    b: `${theirs!.byteLength} bytes`,
  };
}
