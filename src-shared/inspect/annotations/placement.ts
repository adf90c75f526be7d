import type { FrameMetadata } from '../../atlas/frame';
import type { ReconstructionOptions } from '../../cloud/options';
import { add, subtract, type Vec3 } from '../../space/vector';
import { traitsOf } from '../../toolsets';
import { adaptationOf } from '../../vpcc/adaptation';

/** Between the coordinates in which messages give boxes, and those of the reconstructed cloud. */
export interface Placement {
  toCloud(place: Vec3): Vec3;
  fromCloud(place: Vec3): Vec3;
}

const UNMOVED: Placement = { toCloud: (place) => place, fromCloud: (place) => place };

const byAxis = (valueOf: (axis: 0 | 1 | 2) => number): Vec3 => [valueOf(0), valueOf(1), valueOf(2)];

/** The adaptation of 23090-5, H.13, if it runs. It is that of the first atlas unless another is named. */
export function placementOf(metadata: FrameMetadata, { stages }: ReconstructionOptions, atlasId?: number): Placement {
  const atlas = metadata.atlases.find((each) => each.atlasId === (atlasId ?? each.atlasId));
  const isAdapted = traitsOf(metadata.toolset).hasPlanes && stages?.adaptation !== false;
  const adaptation = isAdapted && atlas && adaptationOf(atlas);
  if (!adaptation) return UNMOVED;
  const { anchor, scale, rotation: m, offset } = adaptation;
  return {
    toCloud(place) {
      const [x, y, z] = byAxis((axis) => (place[axis] - anchor[axis]) * scale[axis]);
      return add(
        offset,
        byAxis((row) => m[3 * row]! * x + m[3 * row + 1]! * y + m[3 * row + 2]! * z),
      );
    },
    fromCloud(place) {
      const [x, y, z] = subtract(place, offset);
      return byAxis((axis) => anchor[axis] + (m[axis] * x + m[3 + axis]! * y + m[6 + axis]! * z) / scale[axis]);
    },
  };
}
