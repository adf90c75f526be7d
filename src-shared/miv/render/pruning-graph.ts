import type { View } from '../../atlas/view';
import { sumOf } from '../../base/math';

/**
 * 23090-12, H.7. A sample was pruned because an ancestor of its view shows the same point, so the view's weight goes up
 * the graph, shared among parents by their own weights. Gives what each root inherits so. Pruned ancestors keep none of
 * it, since their small patches are coded worse than whole views, and what enters a cycle is lost.
 */
export function inheritedWeights(views: readonly Pick<View, 'parents'>[], weights: readonly number[]): number[] {
  const parentsOf = views.map(({ parents = [] }) => parents.filter((parent) => weights[parent]! > 0));
  const childCounts = views.map(() => 0);
  for (const parent of parentsOf.flat()) childCounts[parent]!++;
  const inherited = views.map(() => 0);
  const ready = views.flatMap((_, view) => (childCounts[view] === 0 ? view : []));
  for (const view of ready) {
    const total = sumOf(parentsOf[view]!, (parent) => weights[parent]!);
    for (const parent of parentsOf[view]!) {
      inherited[parent]! += ((weights[view]! + inherited[view]!) * weights[parent]!) / total;
      if (--childCounts[parent]! === 0) ready.push(parent);
    }
  }
  return inherited.map((weight, view) => (parentsOf[view]!.length > 0 ? 0 : weight));
}
