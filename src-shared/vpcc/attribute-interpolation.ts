import type { Attribute } from './attributes';
import { blend } from './blend';
import { CellIndex } from './cell-index';
import { BRICK_SIDE, VoxelSearch } from './voxel-search';
import { kindOf, typeOf, type Points, type Run } from './points';

const NEIGHBOURS = 5;
const weightOf = (distance2: number): number => 1 / (distance2 * distance2);
const [INTERPOLATED, PLR] = [typeOf(kindOf('interpolated')), typeOf(kindOf('plr'))];

/**
 * The last step of 23090-5, H.11.1, for the runs of one tile: attributes for the points that PLR and pixel
 * deinterleaving add. TMC2 blends the five nearest points of the tile; the text takes the nearest of the patch.
 */
export function interpolateAttributes({ kinds, count }: Points, runs: Run[], attributes: Attribute[]): void {
  const index = new CellIndex(BRICK_SIDE);
  const inFrame = runs.filter(({ patch }) => !patch.isAuxiliary);
  for (const { start, end } of inFrame) index.add(start, end, 0);
  const search = new VoxelSearch(index, count);
  const hasSample = search.roles;
  for (const { start, end } of inFrame) {
    for (let point = start; point < end; point++) {
      const type = typeOf(kinds[point]!);
      hasSample[point] = type === INTERPOLATED || type === PLR ? 0 : 1;
    }
  }
  const mean = new Float64Array(Math.max(...attributes.map(({ dimension }) => dimension)));
  for (const { start, end } of inFrame) {
    for (let point = start; point < end; point++) {
      const found = hasSample[point] ? 0 : search.find(point, NEIGHBOURS, 1);
      if (found === 0) continue;
      for (const attribute of attributes) {
        const { values, dimension } = attribute;
        blend(search, found, attribute, weightOf, mean, 0);
        // TMC2 truncates. The small addend keeps a mean of equal values whole.
        for (let c = 0; c < dimension; c++) values[point * dimension + c] = mean[c]! + 1e-9;
      }
    }
  }
}
