import { sumOf } from '../base/math';
import { blend } from './attribute-blend';
import { findNearest, pointList } from './attribute-neighbours';
import type { Attribute } from './attributes';
import { kindOf, typeOf, type Points, type Run } from './points';

const [INTERPOLATED, PLR] = [typeOf(kindOf('interpolated')), typeOf(kindOf('plr'))];
const NEIGHBOURS = 5;

const weightAt = (distance2: number): number => 1 / (distance2 * distance2);

/**
 * The last step of 23090-5, H.11.1, for the runs of one tile: attributes for the points that PLR and pixel
 * deinterleaving add. TMC2 blends the five nearest points of the tile; the standard takes the nearest of the patch.
 */
export function interpolateAttributes({ kinds }: Points, runs: Run[], attributes: Attribute[]): void {
  const inFrame = runs.filter(({ patch }) => !patch.isAuxiliary);
  const total = sumOf(inFrame, ({ start, end }) => end - start);
  const [sampled, added] = [pointList('members', total), pointList('searchers', total)];
  let [sampledCount, addedCount] = [0, 0];
  for (const { start, end } of inFrame) {
    for (let point = start; point < end; point++) {
      const type = typeOf(kinds[point]!);
      if (type === INTERPOLATED || type === PLR) added[addedCount++] = point;
      else sampled[sampledCount++] = point;
    }
  }
  if (sampledCount === 0 || addedCount === 0) return;
  const nearest = findNearest('sources', sampled.subarray(0, sampledCount), added.subarray(0, addedCount), NEIGHBOURS);
  for (const attribute of attributes) {
    const { values, dimension } = attribute;
    // TMC2 truncates.
    for (let i = 0; i < addedCount; i++)
      for (let c = 0; c < dimension; c++) values[dimension * added[i]! + c] = blend(attribute, nearest, i, c, weightAt);
  }
}
