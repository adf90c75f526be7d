import type { View } from '../../atlas/view';
import type { Camera } from '../../space/camera';
import { depthLaw } from '../depth';
import { viewU, viewV } from '../patches';
import type { Sheet } from '../sheets';
import { Transfer } from './transfer';
import { viewWeights } from './weights';

/** Disparities are of one surface if they differ by no more than `relative` times one of them, plus `absolute`. */
export interface Tolerance {
  relative: number;
  absolute: number;
}

/** A sheet as one viewport sees it. */
export class Source {
  /** The sheet's column is `u * scaleU + offsetU` for u in its view, with whole numbers at the centres of samples. */
  readonly scaleU: number = 0.5;
  readonly scaleV: number = 0.5;
  readonly offsetU: number = 0.5;
  readonly offsetV: number = 0.5;
  readonly weight: number = 0.5;
  /** The disparity between two depth levels, as far as video coding keeps them apart. */
  readonly step: number = 0.5;

  constructor(
    readonly sheet: Sheet,
    weight: number,
    /** Shared by the sheets of a view. */
    readonly toView: Transfer,
    readonly toViewport: Transfer,
  ) {
    const { patch, view, levelBitDepth } = sheet;
    [this.scaleU, this.scaleV] = [1 / patch.lodX, 1 / patch.lodY];
    [this.offsetU, this.offsetV] = [-viewU(patch, sheet.firstU) / patch.lodX, -viewV(patch, sheet.firstV) / patch.lodY];
    this.weight = weight;
    const [law, top] = [depthLaw(view.depth!, levelBitDepth), 2 ** levelBitDepth - 1];
    this.step = Math.abs(law(top) - law(0)) / Math.min(top, 1023);
  }
}

/** The weightiest view first, and the sheets of a view together. */
export function sourcesOf(sheets: readonly Sheet[], camera: Camera): Source[] {
  const byView = new Map<View, Sheet[]>(sheets.map(({ view }) => [view, []]));
  for (const sheet of sheets) byView.get(sheet.view)!.push(sheet);
  const weights = viewWeights([...byView.keys()], camera);
  const sources = [...byView].flatMap(([view, own], i) => {
    const [toView, toViewport] = [new Transfer(camera, view), new Transfer(view, camera)];
    return own.map((sheet) => new Source(sheet, weights[i]!, toView, toViewport));
  });
  return sources.sort((a, b) => b.weight - a.weight);
}

/** By how many levels video coding may move a depth. */
const NOISY_LEVELS = 4;

/** Estimated depth, which the stream marks as of low quality, differs more from view to view than rendered depth. */
export const toleranceOf = (sources: readonly Source[], isLowQuality: boolean): Tolerance => ({
  relative: isLowQuality ? 0.1 : 0.05,
  absolute: NOISY_LEVELS * (sources[0]?.step ?? 0),
});
