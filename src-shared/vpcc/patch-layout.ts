import { patchAt, type BlockToPatch } from '../atlas/block-to-patch';
import { planeOf } from '../atlas/far-planes';
import type { Patch } from '../atlas/frame';
import { patchAxes, type PatchAxes } from '../atlas/orientation';
import { PROJECTIONS, type Projection } from '../atlas/projection';
import { isInside } from '../space/box';
import type { AtlasInput } from './atlas-input';

/** The positions from (u, v) up to (endU, endV). */
export interface PatchArea {
  u: number;
  v: number;
  endU: number;
  endV: number;
}

/** A projected patch, ready to be walked along its own axes. Position (0, 0) is the corner of a packing block. */
export class PatchLayout {
  readonly axes: PatchAxes;
  /** Its exact size, which the size quantiser lets end inside a block. */
  readonly exact: PatchArea;
  /** Its whole blocks, as far as they lie in the atlas. */
  readonly reach: PatchArea;
  /** The 3D coordinates of position (0, 0). */
  readonly originU: number;
  readonly originV: number;
  readonly originD: number;

  constructor(
    readonly patch: Patch,
    readonly projection: Projection,
    private readonly blockMap: BlockToPatch,
    atlas: AtlasInput['atlas'],
  ) {
    const { width, height, readings } = atlas;
    const { blockSize } = blockMap;
    const { x, y, ux, uy, vx, vy, sizeU, sizeV } = (this.axes = patchAxes(patch, blockSize));
    const [wholeU, wholeV] = [Math.ceil(sizeU / blockSize) * blockSize, Math.ceil(sizeV / blockSize) * blockSize];
    // An axis that runs backwards starts at the block's edge in TMC2, and at the patch's edge in the text.
    const followsText = readings.mirrorEdge === 'patch';
    const [u, v] = [followsText && ux + uy < 0 ? wholeU - sizeU : 0, followsText && vx + vy < 0 ? wholeV - sizeV : 0];
    this.exact = { u, v, endU: u + sizeU, endV: v + sizeV };
    this.originU = patch.offsetU - u * patch.lodX;
    this.originV = patch.offsetV - v * patch.lodY;
    this.originD = planeOf(patch, atlas);
    const within = (stepX: number, stepY: number, size: number): [start: number, end: number] => {
      const [origin, side] = stepX ? [x, width] : [y, height];
      const start = stepX + stepY > 0 ? -origin : origin - side + 1;
      return [Math.max(0, start), Math.min(size, start + side)];
    };
    const [alongU, alongV] = [within(ux, uy, wholeU), within(vx, vy, wholeV)];
    this.reach = { u: alongU[0], v: alongV[0], endU: alongU[1], endV: alongV[1] };
  }

  x(u: number, v: number): number {
    return (this.axes.x + u * this.axes.ux + v * this.axes.vx) | 0;
  }

  y(u: number, v: number): number {
    return (this.axes.y + u * this.axes.uy + v * this.axes.vy) | 0;
  }

  /** (H-48) */
  coordinateOf(depth: number): number {
    return Math.max(0, this.originD + this.projection.direction * depth);
  }

  owns(x: number, y: number): boolean {
    return patchAt(this.blockMap, x, y) === this.patch.index;
  }

  /** The blocks that it owns, in the order in which TMC2 makes their points. */
  forEachBlock(visit: (block: PatchArea) => void): void {
    const [{ blockSize }, { reach }] = [this.blockMap, this];
    for (let v = reach.v, endV = 0; v < reach.endV; v = endV) {
      endV = Math.min(reach.endV, v - (v % blockSize) + blockSize);
      for (let u = reach.u, endU = 0; u < reach.endU; u = endU) {
        endU = Math.min(reach.endU, u - (u % blockSize) + blockSize);
        if (this.owns(this.x(u, v), this.y(u, v))) visit({ u, v, endU, endV });
      }
    }
  }

  /** The samples of its blocks, in that order. */
  forEachSample(visit: (u: number, v: number, x: number, y: number) => void): void {
    this.forEachBlock((block) => {
      for (let v = block.v; v < block.endV; v++)
        for (let u = block.u; u < block.endU; u++) visit(u, v, this.x(u, v), this.y(u, v));
    });
  }
}

export const patchFault = (patch: Patch, rule: string, clause: string, fault: string) =>
  ({
    severity: 'error',
    rule,
    clause,
    patch: patch.index,
    ...patch.address,
    message: `patch ${patch.index} ${fault}`,
  }) as const;

/** The projected patches that can give points. */
export function layOutPatches({ atlas, blocks, findings }: AtlasInput): PatchLayout[] {
  const frame = { x: 0, y: 0, width: atlas.width, height: atlas.height };
  return atlas.patches.flatMap((patch) => {
    if (patch.type !== 'projected') return [];
    const projection = PROJECTIONS[patch.projectionId];
    if (!projection) {
      const fault = `has projection ID ${patch.projectionId}, which names no plane, and gives no points`;
      findings.push(patchFault(patch, 'reconstruction.projection', 'V3C H.9.2.5.2', fault));
      return [];
    }
    if (!isInside(patch.box, frame))
      findings.push(
        patchFault(
          patch,
          'reconstruction.patch-outside',
          'V3C H.11.1',
          'leaves the atlas: only the part inside gives points',
        ),
      );
    return new PatchLayout(patch, projection, blocks, atlas);
  });
}
