import type { AtlasFrame, Patch } from '../atlas/frame';
import { orientationOf, patchAxes, type PatchAxes } from '../atlas/orientation';
import type { View } from '../atlas/view';
import type { ReconstructionOptions, Stage } from '../cloud/options';
import type { Box } from '../space/box';
import type { MivAtlas } from './atlases';

/** All of MIV's stages are on unless they are switched off. */
export const isOn = (options: ReconstructionOptions, stage: Stage): boolean => options.stages?.[stage] !== false;

/** A patch that gives samples to a view. */
export interface ViewPatch {
  patch: Patch;
  view: View;
  axes: PatchAxes;
  /** The part of its rectangle that is used: inside the atlas, and without the margins. */
  used: Box;
  /** Whether the encoder made its content up, to fill what no camera saw. */
  isInpaint: boolean;
  /** What is added to its three texture components. */
  textureOffset: readonly [number, number, number];
  chromaScaling: View['chromaScaling'];
}

function usedBox(atlas: AtlasFrame, { box, miv, orientation }: Patch, options: ReconstructionOptions): Box {
  const margins = miv && isOn(options, 'patchMargins') ? [miv.marginU, miv.marginV] : [0, 0];
  const [marginX = 0, marginY = 0] = orientationOf(orientation).isSwapped ? margins.reverse() : margins;
  const [x, y] = [Math.max(0, box.x + marginX), Math.max(0, box.y + marginY)];
  const right = Math.min(atlas.width, box.x + box.width - marginX);
  const bottom = Math.min(atlas.height, box.y + box.height - marginY);
  return { x, y, width: Math.max(0, right - x), height: Math.max(0, bottom - y) };
}

export const textureOffsetOf = ({ miv }: Patch, options: ReconstructionOptions): ViewPatch['textureOffset'] =>
  miv && isOn(options, 'attributeOffset') ? miv.attributeOffset : [0, 0, 0];

/** The patch with its view, or the reason why it gives no samples. Takes in 23090-12, H.3 and H.8. */
export function viewPatchOf(
  atlas: AtlasFrame,
  patch: Patch,
  view: View | undefined,
  options: ReconstructionOptions,
): ViewPatch | string {
  if (atlas.asps.asps_miv_extension?.asme_ancillary_atlas_flag)
    return 'its atlas is ancillary, and not meant for rendering';
  if (patch.type !== 'projected') return `MIV has no use for ${patch.type.toUpperCase()} patches`;
  if (!view) return `its patch names view ${patch.projectionId}, which is not among the views`;
  const entity = patch.miv?.entityId ?? 0;
  if (options.entities && !options.entities.includes(entity)) return `its entity, ${entity}, is filtered out`;
  const isInpaint = view.isInpaint || patch.miv?.isInpaint === true;
  if (isInpaint && !isOn(options, 'inpaintedViews')) return 'it is inpainted, and inpainted views are switched off';
  return {
    patch,
    view,
    axes: patchAxes(patch),
    used: usedBox(atlas, patch, options),
    isInpaint,
    textureOffset: textureOffsetOf(patch, options),
    chromaScaling: isOn(options, 'chromaScaling') ? view.chromaScaling : undefined,
  };
}

/** Where position (u, v) of a patch lies in its view. Whole numbers are the centres of the patch's samples. */
export const viewU = (patch: Patch, u: number): number => patch.offsetU + u * patch.lodX + 0.5;
export const viewV = (patch: Patch, v: number): number => patch.offsetV + v * patch.lodY + 0.5;

export const usedPatches = (atlas: MivAtlas): ViewPatch[] => atlas.patches.filter((patch) => typeof patch !== 'string');

export const hasDepth = ({ frame, geometry }: MivAtlas, { view }: ViewPatch): boolean =>
  Boolean(view.depth && (geometry || frame.asps.asps_miv_extension?.asme_patch_constant_depth_flag));
