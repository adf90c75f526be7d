import { kernelFields, kernels } from '../kernels';
import type { PatchLayout } from './patch-layout';
import type { PointSource } from './projected-points';

/** The most samples along each axis that the kernel takes at once. */
const SIDE = 16;

/** Whether H.11.2 comes down to a point for each of one or two maps, as it does in nearly all streams. */
export const isPlain = ({ input, stages }: PointSource): boolean =>
  input.geometry.length <= 2 && !stages.plr && !stages.pixelDeinterleaving;

/** The points that `addProjectedPoints` would give such a patch, several times sooner. */
export function addPlainPoints({ input, occupied, stages, points }: PointSource, layout: PatchLayout): void {
  const { axisU, axisV, axisD, direction } = layout.projection;
  const { lodX, lodY } = layout.patch;
  const { ux, uy, vx, vy } = layout.axes;
  const [near, far] = input.kernelGeometry();
  const switches = [far !== undefined, input.description.mapPredictors[1] !== undefined, !stages.duplicateRemoval].map(
    Number,
  );
  const patch = kernelFields('plain patch', [
    ...[occupied.words.byteOffset, occupied.stride, near!, far ?? 0, ...switches],
    ...[axisU, axisV, axisD, direction, layout.originD, lodX, lodY, ux, uy, vx, vy],
  ]);
  const { addPlainBlock } = kernels();
  layout.forEachBlock(({ u: startU, v: startV, endU, endV }) => {
    points.reserve(2 * (endU - startU) * (endV - startV));
    // A larger block goes row by row, to keep the order of its points.
    const rows = endU - startU > SIDE ? 1 : SIDE;
    for (let v = startV; v < endV; v += rows) {
      for (let u = startU; u < endU; u += SIDE) {
        const [alongU, alongV] = [layout.originU + u * lodX, layout.originV + v * lodY];
        const [width, height] = [Math.min(SIDE, endU - u), Math.min(rows, endV - v)];
        points.count = addPlainBlock(
          patch,
          points.count,
          layout.x(u, v),
          layout.y(u, v),
          alongU,
          alongV,
          width,
          height,
        );
      }
    }
  });
}
