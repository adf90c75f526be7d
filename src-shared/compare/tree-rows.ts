import { alignedChildren, alignedUnits, SIZE_FIELD, type AlignedNode, type StreamPair } from './syntax-tree';

export interface AlignedRow extends Omit<AlignedNode, 'children'> {
  /** Its place among its siblings, behind those of its ancestors: `2/0/5`. */
  key: string;
  depth: number;
  /** Absent for an element. */
  isOpen?: boolean | undefined;
}

export interface TreeView {
  /** The keys of the open rows. Without them, the way to the first difference is open. */
  open?: readonly string[] | undefined;
  onlyDifferences: boolean;
}

/** The rows that show of one group's aligned syntax. */
export function alignedRows(streams: StreamPair, group: number, { open, onlyDifferences }: TreeView): AlignedRow[] {
  const opened = open && new Set(open);
  const rowsOf = (nodes: AlignedNode[], parent: string, depth: number): AlignedRow[] => {
    const first = nodes.findIndex(({ differs, label }) => differs && !SIZE_FIELD.test(label));
    return nodes.flatMap(({ children, ...node }, i) => {
      if (onlyDifferences && !node.differs) return [];
      const key = `${parent}${i}`;
      const isOpen = node.kind === 'element' ? undefined : (opened?.has(key) ?? i === first);
      const inside = isOpen ? (children ?? alignedChildren(streams, { a: node.a?.address, b: node.b?.address })) : [];
      return [{ ...node, key, depth, isOpen }, ...rowsOf(inside, `${key}/`, depth + 1)];
    });
  };
  return rowsOf(alignedUnits(streams, group), '', 0);
}
