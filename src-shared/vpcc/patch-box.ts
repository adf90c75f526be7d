import { planeOf } from '../atlas/far-planes';
import type { AtlasFrame, FrameMetadata, Patch } from '../atlas/frame';
import { patchAxes } from '../atlas/orientation';
import { PROJECTIONS, rotationBias } from '../atlas/projection';
import type { Vec3 } from '../space/vector';
import { describeAtlas } from '../syntax/v3c/components';
import { adapt, adaptationOf } from './adaptation';

export interface PatchBox {
  /** Bit 0 of the index steps along u, bit 1 along v and bit 2 in depth: the first four lie in the projection plane. */
  corners: Vec3[];
  /** The unit vector along which depth grows. */
  direction: Vec3;
}

/** The space that a projected patch's points can take, in the cloud's coordinates. Other patches have none. */
export function patchBox(
  { vps }: FrameMetadata,
  atlas: AtlasFrame,
  patch: Patch,
  isAdapted = true,
): PatchBox | undefined {
  const projection = PROJECTIONS[patch.projectionId];
  if (patch.type !== 'projected' || !projection) return undefined;
  const { axisU, axisV, axisD, direction, turned } = projection;
  const { sizeU, sizeV } = patchAxes(patch);
  const bitDepth3d =
    describeAtlas(vps, atlas.atlasId).geometry?.bitDepth3d ?? atlas.asps.asps_geometry_3d_bit_depth_minus1 + 1;
  const place = (u: number, v: number, depth: number): Vec3 => {
    const position: Vec3 = [0, 0, 0];
    position[axisU] = patch.offsetU + u * patch.lodX;
    position[axisV] = patch.offsetV + v * patch.lodY;
    position[axisD] = planeOf(patch, atlas) + direction * depth;
    if (turned) {
      const [a, b, bias] = [position[turned[0]]!, position[turned[1]]!, rotationBias(bitDepth3d)];
      [position[turned[0]], position[turned[1]]] = [(a - b + bias) / 2, (a + b - bias) / 2];
    }
    const adapted = Float32Array.from(position);
    const adaptation = isAdapted && adaptationOf(atlas);
    if (adaptation) adapt(adapted, 1, adaptation);
    return [...adapted] as Vec3;
  };
  const [near, far] = [place(0, 0, 0), place(0, 0, 1024)];
  const step = far.map((value, axis) => value - near[axis]!);
  return {
    corners: Array.from({ length: 8 }, (_, i) =>
      place(i & 1 ? sizeU - 1 : 0, i & 2 ? sizeV - 1 : 0, i & 4 ? patch.rangeD : 0),
    ),
    direction: step.map((value) => value / (Math.hypot(...step) || 1)) as Vec3,
  };
}
