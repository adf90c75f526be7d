import type { Path, SyntaxAddress } from '../base/findings';
import { labelOf, type ElementValue } from '../bits/field';
import type { TraceNode } from '../bits/trace';
import type { Bitstream } from '../stream/bitstream';
import { videoIdOf } from '../stream/sub-bitstreams';
import type { NalEntry } from '../stream/unit-syntax';
import { unitTypeName, type UnitEntry } from '../syntax/v3c/unit';
import { videoName } from '../syntax/v3c/video-id';
import { alignBy, type Pair } from './align';
import type { SideName } from './metrics/cloud-metrics';

export interface AlignedEntry {
  address: SyntaxAddress;
  /** An element's value, or the size of a unit or structure. */
  value: ElementValue;
  meaning?: string | undefined;
}

/** A V3C unit, NAL unit, structure or element, beside its like in the other stream. */
export interface AlignedNode extends Pair<AlignedEntry> {
  kind: 'unit' | 'nal' | 'structure' | 'element';
  label: string;
  differs: boolean;
  /** A NAL unit's, in A if it is there. */
  frame?: number | undefined;
  /** Those of units and NAL units come from `alignedChildren`. */
  children?: AlignedNode[];
}

export type StreamPair = Record<SideName, Bitstream>;

/** These follow from what they frame, so they are never the cause of a difference. */
export const SIZE_FIELD = /^(ssvu_v3c_unit_size|ssnu_nal_unit_size|payloadSize)$/;

interface Span {
  byteOffset: number;
  byteLength: number;
}

const COMPARED_AT_ONCE = 2 ** 20;

/** The first byte, from the start of the spans, at which they differ or one ends; -1 if they are the same. */
export function firstDifferingByte(streams: StreamPair, a: Span, b: Span): number {
  const length = Math.min(a.byteLength, b.byteLength);
  for (let start = 0; start < length; start += COMPARED_AT_ONCE) {
    const count = Math.min(COMPARED_AT_ONCE, length - start);
    const ours = streams.a.source.read(a.byteOffset + start, count);
    const theirs = streams.b.source.read(b.byteOffset + start, count);
    for (let i = 0; i < count; i++) if (ours[i] !== theirs[i]) return start + i;
  }
  return a.byteLength === b.byteLength ? -1 : length;
}

const spansDiffer = (streams: StreamPair, { a, b }: Pair<Span>): boolean =>
  !a || !b || a.byteLength !== b.byteLength || firstDifferingByte(streams, a, b) >= 0;

function unitLabel({ header }: UnitEntry): string {
  const video = videoIdOf(header);
  const what = video ? videoName(video) : header.vuh_atlas_id === undefined ? '' : `atlas${header.vuh_atlas_id}`;
  return `${unitTypeName(header.vuh_unit_type)} ${what}`.trim();
}

/** The units of the groups that have one number in both streams. */
export function alignedUnits(streams: StreamPair, group: number): AlignedNode[] {
  const entryOf = (unit?: UnitEntry): AlignedEntry | undefined =>
    unit && { address: { unit: unit.index }, value: `${unit.byteLength} bytes` };
  return alignBy(streams.a.groups[group]?.units ?? [], streams.b.groups[group]?.units ?? [], unitLabel).map((pair) => ({
    kind: 'unit',
    label: unitLabel((pair.a ?? pair.b)!),
    a: entryOf(pair.a),
    b: entryOf(pair.b),
    differs: spansDiffer(streams, pair),
  }));
}

/** Coded pictures and tiles of one frame belong together, whatever their types. */
const CODED_FRAME = /TRAIL|TSA|RADL|RASL|SKIP|BLA|IDR|CRA|GDR|SLICE/i;

const nalKey = ({ typeName, frame }: NalEntry): string => `${CODED_FRAME.test(typeName) ? 'coded' : typeName} ${frame}`;

/** What lies in a pair of V3C units or of NAL units. */
export function alignedChildren(streams: StreamPair, at: Pair<SyntaxAddress>): AlignedNode[] {
  const sides = ['a', 'b'] as const;
  if ((at.a ?? at.b)?.nal !== undefined) {
    const [a = [], b = []] = sides.map((side) => at[side] && streams[side].nalSyntax(at[side].unit, at[side].nal!));
    return alignedTraces(a, b, at);
  }
  const [a, b] = sides.map((side) => at[side] && streams[side].unitSyntax(at[side].unit));
  const entryOf = (unit?: SyntaxAddress, nal?: NalEntry): AlignedEntry | undefined =>
    unit &&
    nal && { address: { unit: unit.unit, nal: nal.nal }, value: `${nal.byteLength} bytes`, meaning: nal.summary };
  const nals = alignBy(a?.nals ?? [], b?.nals ?? [], nalKey).map((pair): AlignedNode => ({
    kind: 'nal',
    label: [...new Set([pair.a?.typeName, pair.b?.typeName].filter(Boolean))].join(' / '),
    a: entryOf(at.a, pair.a),
    b: entryOf(at.b, pair.b),
    differs: spansDiffer(streams, pair),
    frame: (pair.a ?? pair.b)!.frame,
  }));
  return [...alignedTraces(a?.trace ?? [], b?.trace ?? [], at), ...nals];
}

function alignedTraces(
  a: readonly TraceNode[],
  b: readonly TraceNode[],
  at: Pair<SyntaxAddress>,
  base: Path = [],
): AlignedNode[] {
  return alignBy(a, b, ({ name, indices }) => labelOf(name, indices)).map((pair) => {
    const { name, indices, children: own } = (pair.a ?? pair.b)!;
    const path = [...base, name, ...indices];
    const entryOf = (address?: SyntaxAddress, node?: TraceNode): AlignedEntry | undefined =>
      address &&
      node && { address: { ...address, path }, value: node.value ?? `${node.bitCount} bits`, meaning: node.meaning };
    const children = own && alignedTraces(pair.a?.children ?? [], pair.b?.children ?? [], at, path);
    const differs =
      !pair.a || !pair.b || (children?.some((child) => child.differs) ?? !Object.is(pair.a.value, pair.b.value));
    const entries = { a: entryOf(at.a, pair.a), b: entryOf(at.b, pair.b) };
    return { kind: children ? 'structure' : 'element', label: labelOf(name, indices), ...entries, differs, children };
  });
}
