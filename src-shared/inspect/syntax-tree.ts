import { LRUCache } from 'lru-cache';
import type { SyntaxAddress } from '../base/findings';
import { lastAtOrBelow } from '../base/math';
import type { Coder } from '../bits/coder';
import { read } from '../bits/read';
import { nodeAt, type TraceNode } from '../bits/trace';
import type { Bitstream } from '../stream/bitstream';
import { videoIdOf } from '../stream/sub-bitstreams';
import { partOf } from '../stream/summary';
import type { NalEntry, UnitSyntax } from '../stream/unit-syntax';
import { unitTypeName, type UnitEntry } from '../syntax/v3c/unit';
import type { Part } from './statistics';
import { addressKey, stepsTo } from './syntax-address';

/** A row of the Stream tree. Units and NAL units have their type as `name`. */
export interface TreeRow extends Omit<TraceNode, 'children'> {
  kind: 'unit' | 'nal' | 'structure' | 'element';
  address: SyntaxAddress;
  hasChildren: boolean;
  /** The frame that a NAL unit belongs to. */
  frame?: number | undefined;
  /** What a unit's bits are spent on. */
  part?: Part;
}

const OWN_CONTENT: Record<string, string> = { V3C_VPS: 'parameter set', V3C_CAD: 'common atlas' };

function contentOf({ header }: UnitEntry): string {
  const id = videoIdOf(header);
  const atlas = header.vuh_atlas_id === undefined ? '' : `atlas ${header.vuh_atlas_id}`;
  if (!id) return OWN_CONTENT[unitTypeName(header.vuh_unit_type)] ?? atlas;
  const component = id.component === 'attribute' ? `attribute ${id.attribute}` : id.component;
  const extras = [
    id.partition > 0 && `partition ${id.partition}`,
    id.map > 0 && `map ${id.map}`,
    id.aux && 'auxiliary',
  ];
  return [`${atlas} ${component}`, ...extras].filter(Boolean).join(', ');
}

const unitRow = (entry: UnitEntry): TreeRow => ({
  kind: 'unit',
  name: unitTypeName(entry.header.vuh_unit_type),
  indices: [],
  address: { unit: entry.index },
  bitOffset: entry.byteOffset * 8,
  bitCount: entry.byteLength * 8,
  meaning: contentOf(entry) + (entry.byteLength < entry.declaredLength ? ', cut short' : ''),
  part: partOf(entry),
  hasChildren: true,
});

const nalRow = (unit: number, { nal, typeName, byteOffset, byteLength, summary, frame }: NalEntry): TreeRow => ({
  kind: 'nal',
  name: typeName,
  indices: [],
  address: { unit, nal },
  bitOffset: byteOffset * 8,
  bitCount: byteLength * 8,
  meaning: summary,
  frame,
  hasChildren: true,
});

const nodeRow = ({ unit, nal, path = [] }: SyntaxAddress, { children, ...node }: TraceNode): TreeRow => ({
  ...node,
  kind: children ? 'structure' : 'element',
  address: { unit, nal, path: [...path, node.name, ...node.indices] },
  hasChildren: Boolean(children?.length),
});

/** 23090-5, C.2.1. It stands in front of the first unit, and is shown with it. */
function streamHeader(bytes: Uint8Array): TraceNode {
  const table = (s: Coder): void => {
    s.u('ssvh_unit_size_precision_bytes_minus1', 3);
    s.u('ssvh_reserved_zero_5bits', 5);
  };
  const children = read(table, bytes, { trace: true }).trace.map((node) => ({ ...node, isDerived: true as const }));
  return { name: 'sample_stream_v3c_header', indices: [], bitOffset: 0, bitCount: 8, children, isDerived: true };
}

const holds = ({ bitOffset, bitCount }: TreeRow, bit: number): boolean =>
  bit >= bitOffset && bit < bitOffset + bitCount;

/** A stream's units, NAL units, structures and elements as one tree, parsed as it is walked. */
export class SyntaxTree {
  private readonly units = new LRUCache<number, UnitSyntax>({ max: 16 });
  private readonly nals = new LRUCache<string, TraceNode[]>({ max: 16 });
  private unitStarts: number[] | undefined;

  constructor(readonly bitstream: Bitstream) {}

  /** Without a parent, the units. An address that leads nowhere has none. */
  children(parent?: SyntaxAddress): TreeRow[] {
    if (!parent) return this.bitstream.units.map(unitRow);
    const { unit, nal, path = [] } = parent;
    if (!this.bitstream.units[unit] || (nal !== undefined && !this.unit(unit).nals[nal])) return [];
    const trace = this.trace(unit, nal);
    const rows = (path.length > 0 ? (nodeAt(trace, path)?.children ?? []) : trace).map((node) => nodeRow(parent, node));
    return nal === undefined && path.length === 0
      ? [...rows, ...this.unit(unit).nals.map((each) => nalRow(unit, each))]
      : rows;
  }

  /** The rows from the unit down to the address, as far as it leads. */
  lineage(address: SyntaxAddress): TreeRow[] {
    const entry = this.bitstream.units[address.unit];
    if (!entry) return [];
    const rows = [unitRow(entry)];
    for (const key of stepsTo(address).slice(1).map(addressKey)) {
      const row = this.children(rows.at(-1)!.address).find((child) => addressKey(child.address) === key);
      if (!row) break;
      rows.push(row);
    }
    return rows;
  }

  /** The innermost row that holds a bit. A size field belongs to what follows it. */
  rowAt(bit: number): TreeRow | undefined {
    const { units, sizePrecision } = this.bitstream;
    this.unitStarts ??= units.map(({ byteOffset }) => (byteOffset - sizePrecision) * 8);
    const entry = units[lastAtOrBelow(this.unitStarts, bit)];
    if (!entry || bit >= (entry.byteOffset + entry.byteLength) * 8) return undefined;
    let row = unitRow(entry);
    while (row.hasChildren) {
      const children = this.children(row.address);
      const inner =
        children.find((child) => holds(child, bit)) ??
        children.find((child) => child.kind === 'nal' && child.bitOffset > bit);
      if (!inner) break;
      row = inner;
    }
    return row;
  }

  /** A unit or NAL unit and all in it, in bitstream order, each row with its depth and its NAL unit's frame. */
  *walk(row: TreeRow, depth = 0): Generator<[row: TreeRow, depth: number]> {
    yield [row, depth];
    const { unit, nal } = row.address;
    function* walkNodes(nodes: TraceNode[], parent: SyntaxAddress, level: number): Generator<[TreeRow, number]> {
      for (const node of nodes) {
        const child = { ...nodeRow(parent, node), frame: row.frame };
        yield [child, level];
        if (node.children) yield* walkNodes(node.children, child.address, level + 1);
      }
    }
    yield* walkNodes(this.trace(unit, nal), row.address, depth + 1);
    if (nal === undefined) for (const each of this.unit(unit).nals) yield* this.walk(nalRow(unit, each), depth + 1);
  }

  private trace(unit: number, nal: number | undefined): TraceNode[] {
    if (nal === undefined) {
      const { trace } = this.unit(unit);
      return unit === 0 ? [streamHeader(this.bitstream.source.read(0, 1)), ...trace] : trace;
    }
    const key = addressKey({ unit, nal });
    if (!this.nals.has(key)) this.nals.set(key, this.bitstream.nalSyntax(unit, nal));
    return this.nals.get(key)!;
  }

  private unit(unit: number): UnitSyntax {
    if (!this.units.has(unit)) this.units.set(unit, this.bitstream.unitSyntax(unit));
    return this.units.get(unit)!;
  }
}
