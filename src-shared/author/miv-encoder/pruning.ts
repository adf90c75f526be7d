import { aim, raysOf, type Rays } from '../../miv/rays';
import { Transfer } from '../../miv/render/transfer';
import { BLOCK_SIZE } from './settings';
import { blocksIn, type SourceView } from './source-view';

/** Another view shows a sample if it has one beside that place whose disparity and luma differ by no more than these parts. */
const DISPARITY_TOLERANCE = 0.04;
const LUMA_TOLERANCE = 0.12;
/** The renderer fills smaller gaps as well as a patch would. */
const LEAST_NEW_SAMPLES = 4;

/** What must be coded of a view, in one frame or in several. */
export interface ViewSurvey {
  /** For each block in raster order, 1 if it is kept. */
  kept: Uint8Array;
  /** The range of its disparities. `least` is above `most` if it has none. */
  least: number;
  most: number;
  hasGaps: boolean;
}

/** A view that is coded before the one being pruned. */
interface Parent extends SourceView {
  kept: Uint8Array;
  transfer: Transfer;
}

class Pruner {
  private readonly rays: Rays;
  private readonly point = new Float64Array(4);
  private readonly there = new Float64Array(3);
  private lastParent = 0;

  constructor(
    private readonly view: SourceView,
    private readonly parents: readonly Parent[],
  ) {
    const { camera } = view.source;
    this.rays = raysOf(
      camera,
      camera.width,
      (i) => i + 0.5,
      camera.height,
      (j) => j + 0.5,
    );
  }

  isNeeded(left: number, top: number): boolean {
    const { width, height } = this.view.texture;
    let fresh = 0;
    for (let y = top; y < Math.min(height, top + BLOCK_SIZE); y++) {
      for (let x = left; x < Math.min(width, left + BLOCK_SIZE); x++) {
        if (this.view.disparity[y * width + x] !== 0 && !this.isShown(x, y) && ++fresh === LEAST_NEW_SAMPLES)
          return true;
      }
    }
    return false;
  }

  /** The parent that showed the sample before is the likeliest, and is asked first. */
  private isShown(x: number, y: number): boolean {
    const { parents, view } = this;
    const at = y * view.texture.width + x;
    this.point[3] = view.disparity[at]!;
    aim(this.rays, x, y, this.point);
    for (let tried = 0; tried < parents.length; tried++) {
      if (this.isShownBy(parents[this.lastParent]!, at)) return true;
      this.lastParent = (this.lastParent + 1) % parents.length;
    }
    return false;
  }

  private isShownBy({ transfer, texture, disparity, kept }: Parent, at: number): boolean {
    const { there } = this;
    const { width, height } = texture;
    transfer.map(this.point, there, 0);
    const expected = there[2]!;
    if (!(there[0]! >= 0 && there[0]! < width && there[1]! >= 0 && there[1]! < height && expected > 0)) return false;
    const luma = this.view.texture.planes[0]![at]! / (1 << this.view.texture.bitDepth);
    for (let corner = 0; corner < 4; corner++) {
      const x = Math.min(width - 1, (there[0]! - 0.5 + (corner & 1)) | 0);
      const y = Math.min(height - 1, (there[1]! - 0.5 + (corner >> 1)) | 0);
      if (
        Math.abs(disparity[y * width + x]! - expected) <= DISPARITY_TOLERANCE * expected &&
        Math.abs(texture.planes[0]![y * width + x]! / (1 << texture.bitDepth) - luma) <= LUMA_TOLERANCE &&
        kept[((y / BLOCK_SIZE) | 0) * blocksIn(width) + ((x / BLOCK_SIZE) | 0)] === 1
      )
        return true;
    }
    return false;
  }
}

function rangeOf(disparity: Float32Array): Omit<ViewSurvey, 'kept'> {
  let [least, most, hasGaps] = [Infinity, 0, false];
  for (let at = 0; at < disparity.length; at++) {
    const value = disparity[at]!;
    if (value === 0) hasGaps = true;
    else if (value < least) least = value;
    if (value > most) most = value;
  }
  return { least, most, hasGaps };
}

/** Keeps the first `basicCount` views whole, and of each other the blocks that show something that those before it lack. */
export function pruneViews(views: readonly SourceView[], basicCount: number): ViewSurvey[] {
  const surveys: ViewSurvey[] = [];
  for (const view of views) {
    const { camera } = view.source;
    const columns = blocksIn(camera.width);
    const kept = new Uint8Array(columns * blocksIn(camera.height)).fill(1);
    if (surveys.length >= basicCount) {
      const parents = surveys.map((survey, i) => ({
        ...views[i]!,
        kept: survey.kept,
        transfer: new Transfer(camera, views[i]!.source.camera),
      }));
      const pruner = new Pruner(view, parents);
      kept.forEach(
        (_, block) =>
          (kept[block] = Number(
            pruner.isNeeded(BLOCK_SIZE * (block % columns), BLOCK_SIZE * Math.floor(block / columns)),
          )),
      );
    }
    surveys.push({ kept, ...rangeOf(view.disparity) });
  }
  return surveys;
}

/** Patches stay in place for a group of frames, so they hold what any of its frames needs. */
export const uniteSurveys = (a: ViewSurvey, b: ViewSurvey): ViewSurvey => ({
  kept: a.kept.map((isKept, block) => isKept | b.kept[block]!),
  least: Math.min(a.least, b.least),
  most: Math.max(a.most, b.most),
  hasGaps: a.hasGaps || b.hasGaps,
});
