import type { SyntaxAddress } from '../base/findings';
import { shortestSingle } from '../base/math';
import { labelOf } from '../bits/field';
import type { TreeRow, SyntaxTree } from './syntax-tree';

export interface UnitText {
  title: string;
  lines: { text: string; bitOffset: number; address: SyntaxAddress }[];
}

/** Past this many lines, the further NAL units of a unit are only named. */
const MOST_LINES_OF_A_UNIT = 20_000;

/** Text from the stream is quoted, so that it stays on its line. Bytes and runs of bits need no quotes. */
export function valueText({ value = '', descriptor }: Pick<TreeRow, 'value' | 'descriptor'>): string {
  if (typeof value === 'number') return String(descriptor === 'fl(32)' ? shortestSingle(value) : value);
  return descriptor !== 'st(v)' && /^[\w -]*$/.test(value) ? value : JSON.stringify(value);
}

/** `unit 1: V3C_AD`, `NAL unit 0: NAL_ASPS`, `ref_list_struct[0]` */
export function rowTitle({ kind, name, indices, address }: TreeRow): string {
  if (kind === 'unit') return `unit ${address.unit}: ${name}`;
  return kind === 'nal' ? `NAL unit ${address.nal}: ${name}` : labelOf(name, indices);
}

function lineOf(row: TreeRow, depth: number, note = ''): UnitText['lines'][number] {
  const { kind, descriptor, meaning, address, bitOffset } = row;
  const rest = kind === 'element' ? ` = ${valueText(row)}` : kind === 'structure' ? '( )' : '';
  const comment = [descriptor, meaning, note].filter(Boolean).join(', ').replaceAll(/\s/g, ' ');
  return { text: `${' '.repeat(depth)}${rowTitle(row)}${rest}${comment && `  // ${comment}`}`, bitOffset, address };
}

/** A unit or a NAL unit, with a line for each row. */
export function unitText(tree: SyntaxTree, unit: number, nal: number | undefined): UnitText {
  const lineage = tree.lineage({ unit, nal });
  const title = lineage.map(rowTitle).join(', ');
  const lines: UnitText['lines'] = [];
  for (const [row, depth] of lineage.length > 0 ? tree.walk(lineage.at(-1)!) : []) {
    if (row.kind === 'nal' && lines.length > MOST_LINES_OF_A_UNIT) {
      const rest = tree.children({ unit }).filter(({ address }) => (address.nal ?? -1) >= row.address.nal!);
      return { title, lines: [...lines, ...rest.map((each) => lineOf(each, depth, 'select it to see its elements'))] };
    }
    lines.push(lineOf(row, depth));
  }
  return { title, lines };
}
