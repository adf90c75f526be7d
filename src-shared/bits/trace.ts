import type { Path } from '../base/findings';
import { setValueAt, type ElementValue, type SyntaxValues } from './field';

/** A syntax structure (it has `children`) or a syntax element (it has a `descriptor` and a `value`). */
export interface TraceNode {
  name: string;
  indices: readonly number[];
  bitOffset: number;
  bitCount: number;
  children?: TraceNode[];
  /** As in the standard; `inferred` for an absent element, `dialect` for the reading that was met. */
  descriptor?: string;
  value?: ElementValue;
  /** What this value stands for. */
  meaning?: string;
  /** The values that the element may take. */
  min?: number;
  max?: number;
  /** The names of values, where the table gives them. */
  labels?: Readonly<Record<number, string>>;
  /** Set where the value follows from others (an inference, a length, a fixed pattern): it is not for editing. */
  isDerived?: true;
}

/** Visits nodes in bitstream order, each with its path. */
export function walkTrace(
  nodes: readonly TraceNode[],
  visit: (node: TraceNode, path: Path) => void,
  base: Path = [],
): void {
  for (const node of nodes) {
    const path = [...base, node.name, ...node.indices];
    visit(node, path);
    if (node.children) walkTrace(node.children, visit, path);
  }
}

export function nodeAt(nodes: readonly TraceNode[], path: Path): TraceNode | undefined {
  const node = nodes.find(
    ({ name, indices }) => name === path[0] && indices.every((index, i) => index === path[i + 1]),
  );
  const rest = node ? path.slice(1 + node.indices.length) : [];
  return node && rest.length > 0 ? nodeAt(node.children ?? [], rest) : node;
}

/** The values that a writer needs to give the same bits again, and no others. */
export function codedValues(nodes: readonly TraceNode[]): SyntaxValues {
  const values: SyntaxValues = {};
  for (const { name, indices, children, value, isDerived } of nodes) {
    if (!isDerived) setValueAt(values, [name, ...indices], children ? codedValues(children) : value);
  }
  return values;
}
