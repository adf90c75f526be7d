import type { View } from '../../atlas/view';
import { sumOf } from '../../base/math';

/** The work grows with the cube of the number of views. */
export const MOST_VIEWS_IN_GRAPH = 512;

export interface RecoveredView {
  index: number;
  /** Its own weight; for a root, with all that pruned views pass to it where none of them has a sample. */
  weight: number;
  /** By view index: the part of its weight that passes to that root. Absent for a root. */
  passed?: Float64Array | undefined;
}

/**
 * 23090-12, H.7. A sample was pruned because an ancestor of its view shows the same point, so there the view's weight
 * goes up the graph to the roots, shared among parents by their own weights. Pruned ancestors keep none of it: their
 * small patches are coded worse than whole views. Gives the pruned views first, and otherwise the weightiest. An edge
 * that closes a cycle is left out.
 */
export function recoverWeights(views: readonly Pick<View, 'parents'>[], weights: readonly number[]): RecoveredView[] {
  const known = new Map<number, RecoveredView | undefined>();
  function visit(index: number): RecoveredView | undefined {
    if (known.has(index)) return known.get(index);
    known.set(index, undefined);
    const named = views.length > MOST_VIEWS_IN_GRAPH ? [] : (views[index]!.parents ?? []);
    const parents = named.flatMap((parent) => (weights[parent]! > 0 && visit(parent)) || []);
    const passed = parents.length > 0 ? new Float64Array(views.length) : undefined;
    const total = sumOf(parents, (parent) => parent.weight);
    for (const parent of parents) {
      const share = parent.weight / total;
      if (parent.passed) parent.passed.forEach((part, root) => (passed![root]! += share * part));
      else passed![parent.index]! += share;
    }
    known.set(index, { index, weight: weights[index]!, passed });
    return known.get(index);
  }
  const recovered = views.map((_, index) => visit(index)!);
  for (const { weight, passed } of recovered) passed?.forEach((part, root) => (recovered[root]!.weight += part * weight));
  return recovered.sort((a, b) => Number(!a.passed) - Number(!b.passed) || b.weight - a.weight);
}
