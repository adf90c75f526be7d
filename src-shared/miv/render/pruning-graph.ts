import type { View } from '../../atlas/view';
import { sumOf } from '../../base/math';

/** The work grows with the cube of the number of views. */
export const MOST_VIEWS_IN_GRAPH = 512;

export interface RecoveredView {
  index: number;
  /** Its own weight, and all that its descendants pass to it where none of them has a sample. */
  weight: number;
  /** By view index: the part of its weight that passes to that ancestor. Absent for a root. */
  passed?: Float64Array;
}

/**
 * 23090-12, H.7. A sample was pruned because an ancestor of its view shows the same point, so the view's weight goes to
 * its parents there, shared by their own weights, and on from those that are pruned too. Gives the views with each before
 * its ancestors, and otherwise the weightiest first. An edge that closes a cycle is left out.
 */
export function recoverWeights(views: readonly Pick<View, 'parents'>[], weights: readonly number[]): RecoveredView[] {
  const known = new Map<number, (RecoveredView & { depth: number }) | undefined>();
  function visit(index: number): (RecoveredView & { depth: number }) | undefined {
    if (known.has(index)) return known.get(index);
    known.set(index, undefined);
    const named = views.length > MOST_VIEWS_IN_GRAPH ? [] : (views[index]!.parents ?? []);
    const parents = [...new Set(named)].flatMap((parent) => (weights[parent]! > 0 && visit(parent)) || []);
    const passed = parents.length > 0 ? new Float64Array(views.length) : undefined;
    const total = sumOf(parents, (parent) => weights[parent.index]!);
    for (const parent of parents) {
      const share = weights[parent.index]! / total;
      passed![parent.index]! += share;
      parent.passed?.forEach((part, ancestor) => (passed![ancestor]! += share * part));
    }
    const depth = Math.max(0, ...parents.map((parent) => parent.depth + 1));
    known.set(index, { index, weight: weights[index]!, passed, depth });
    return known.get(index);
  }
  const recovered = views.map((_, index) => visit(index)!);
  for (const { index, passed } of recovered)
    passed?.forEach((part, ancestor) => (recovered[ancestor]!.weight += part * weights[index]!));
  return recovered.sort((a, b) => b.depth - a.depth || b.weight - a.weight);
}
