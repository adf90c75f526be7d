import { kernels } from '../kernels';
import { kernelAttribute, type Attribute } from './attributes';
import { CellIndex } from './cell-index';
import { kindOf, typeOf, type Points, type Run } from './points';
import { BRICK_SIDE, startSearch } from './voxel-search';

const [INTERPOLATED, PLR] = [typeOf(kindOf('interpolated')), typeOf(kindOf('plr'))];

/**
 * The last step of 23090-5, H.11.1, for the runs of one tile: attributes for the points that PLR and pixel
 * deinterleaving add. TMC2 blends the five nearest points of the tile; the text takes the nearest of the patch.
 */
export function interpolateAttributes({ kinds, count }: Points, runs: Run[], attributes: Attribute[]): void {
  const inFrame = runs.filter(({ patch }) => !patch.isAuxiliary);
  const index = new CellIndex(BRICK_SIDE);
  for (const { start, end } of inFrame) index.add(start, end, 0);
  const hasSample = startSearch(index, count);
  for (const { start, end } of inFrame) {
    for (let point = start; point < end; point++) {
      const type = typeOf(kinds[point]!);
      hasSample[point] = type === INTERPOLATED || type === PLR ? 0 : 1;
    }
  }
  for (const attribute of attributes) {
    const address = kernelAttribute(attribute);
    for (const { start, end } of inFrame) kernels().interpolateAttribute(address, start, end);
  }
}
