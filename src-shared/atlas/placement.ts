import { isInside, type Box } from '../space/box';
import type { Asps } from '../syntax/atlas/asps';
import { traitsOf, type Toolset } from '../toolsets';
import { detectFarPlanes } from './far-planes';
import type { Conventions, Patch, Tile } from './frame';
import { orientationOf } from './orientation';
import type { TilePatch } from './patch-decoding';

/** 23090-5, 9.2.7.3: the rectangle that a patch covers in the atlas, or in the auxiliary video. */
export function boxOf(patch: TilePatch, tile: Tile, conventions: Conventions): Box {
  const isTurned = conventions.patchSize === 'before-orientation' && orientationOf(patch.orientation).isSwapped;
  const origin = conventions.patchOrigin === 'tile' ? homeOf(patch, tile) : undefined;
  const [width, height] = isTurned ? [patch.h, patch.w] : [patch.w, patch.h];
  return { x: patch.x + (origin?.x ?? 0), y: patch.y + (origin?.y ?? 0), width, height };
}

/** The part of the atlas, or of the auxiliary video, that a patch must stay in. */
export const homeOf = (patch: Pick<Patch, 'isAuxiliary'>, tile: Tile): Box | undefined =>
  patch.isAuxiliary ? tile.auxiliaryBox : tile.box;

const USUAL: Record<'TMC2' | 'TMIV', Conventions> = {
  TMC2: { patchSize: 'before-orientation', patchOrigin: 'tile', farPlanes: 'from-origin' },
  TMIV: { patchSize: 'in-atlas', patchOrigin: 'atlas', farPlanes: 'from-origin' },
};
const TEXT: Conventions = { patchSize: 'in-atlas', patchOrigin: 'tile', farPlanes: 'from-origin' };

/** One stray patch is more likely a fault, or an edit, than another encoder. */
const LEAST_EVIDENCE = 2;

/** The reference program's readings, unless they put patches outside their tiles and the text's put none there. */
export function detectConventions(
  toolset: Toolset,
  frames: readonly { asps: Asps; placed: readonly { patch: TilePatch; tile: Tile }[] }[],
  chosen: Partial<Conventions>,
): Conventions {
  const program = traitsOf(toolset).referenceProgram;
  const patches = frames.flatMap(({ placed }) => placed);
  const strays = (conventions: Conventions): number =>
    patches.filter(
      ({ patch, tile }) => patch.type === 'projected' && !isInside(boxOf(patch, tile, conventions), tile.box),
    ).length;
  const [usual, text] = [
    { ...(program ? USUAL[program] : TEXT), ...chosen },
    { ...TEXT, ...chosen },
  ];
  const evidence = program === 'TMIV' ? 1 : LEAST_EVIDENCE;
  const found = strays(usual) >= evidence && strays(text) === 0 ? text : usual;
  const mayBeEarlyTmc2 = program === 'TMC2' && found.patchSize === 'before-orientation' && !chosen.farPlanes;
  return mayBeEarlyTmc2 ? { ...found, farPlanes: detectFarPlanes(frames) } : found;
}
