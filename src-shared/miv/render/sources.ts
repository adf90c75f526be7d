import type { View } from '../../atlas/view';
import { structure, type Address } from '../../kernels/miv';
import type { Camera } from '../../space/camera';
import { depthLaw } from '../depth';
import { viewU, viewV } from '../patches';
import type { Sheet } from '../sheets';
import { inheritedWeights } from './pruning-graph';
import { Transfer } from './transfer';
import { viewWeights } from './weights';

/** A sheet as one viewport sees it. */
export interface Source {
  sheet: Sheet;
  /** Of its `Source` structure in the kernels. */
  address: Address;
  /** Its view's own. */
  weight: number;
  /** The disparity between two depth levels, as far as video coding keeps them apart. */
  step: number;
  /** The disparity of its lowest level, which for a layer of an MPI is that of all its samples. */
  layer: number;
}

/** The kernels' `Transfer`. It goes on from (u, v) in the picture to (u * scale + offset) along each axis. */
function kernelTransfer({ factors, kind }: Transfer, scales = [1, 1], offsets = [0, 0]): Address {
  const k = (i: number): number => factors[i]!;
  const columns = [0, 1, 2].flatMap((i) => [k(3 + i), k(6 + i), 0, k(i)]);
  const scale = [k(12) * scales[0]!, k(14) * scales[1]!, 1, 0];
  const offset = [k(13) * scales[0]! + offsets[0]!, k(15) * scales[1]! + offsets[1]!, 0, 1];
  return structure([...columns, k(10), k(11), 1, k(9), ...scale, ...offset], [kind]);
}

/**
 * The sheets of a view stand together. Pruned views come before the roots, and otherwise the weightiest first.
 * `views` are all those of the frame, to which the indices of the pruning graph refer.
 */
export function sourcesOf(sheets: readonly Sheet[], views: readonly View[], camera: Camera): Source[] {
  const byView = new Map<View, Sheet[]>(sheets.map(({ view }) => [view, []]));
  for (const sheet of sheets) byView.get(sheet.view)!.push(sheet);
  // A view that is pruned away altogether still has a weight to pass on.
  const counted = views.filter((view) => byView.has(view) || (!view.isInpaint && view.parents?.length));
  const weights = new Map(viewWeights(counted, camera).map((weight, i) => [counted[i]!, weight]));
  const own = views.map((view) => weights.get(view) ?? 0);
  const inherited = inheritedWeights(views, own);
  const ranked = views
    .map((view, i) => ({ view, weight: own[i]!, more: inherited[i]!, isPruned: Number(Boolean(view.parents?.length)) }))
    .filter(({ view }) => byView.has(view))
    .sort((a, b) => b.isPruned - a.isPruned || b.weight + b.more - a.weight - a.more);
  return ranked.flatMap(({ view, weight, more, isPruned }) => {
    const [toView, toViewport] = [new Transfer(camera, view), kernelTransfer(new Transfer(view, camera))];
    return byView.get(view)!.map((sheet) => {
      const { patch, atlas, levelBitDepth, start, stride, width, height } = sheet;
      const [law, top] = [depthLaw(view.depth!, levelBitDepth), 2 ** levelBitDepth - 1];
      const [step, layer] = [Math.abs(law(top) - law(0)) / Math.min(top, 1023), law(patch.offsetD)];
      const stairs = atlas.geometry ? (atlas.frame.width / atlas.geometry.plane.width - 1) / 2 : 0;
      const toSheet = kernelTransfer(
        toView,
        [1 / patch.lodX, 1 / patch.lodY],
        [1 - viewU(patch, sheet.firstU) / patch.lodX, 1 - viewV(patch, sheet.firstV) / patch.lodY],
      );
      const address = structure(
        [width + 1, height + 1, Infinity, Infinity, weight, more, step, stairs, layer],
        [toSheet, toViewport, start, stride, width, height, isPruned],
      );
      return { sheet, address, weight, step, layer };
    });
  });
}
