import { kernelFields, kernels } from '../kernels';
import type { PatchLayout } from './patch-layout';
import type { PointSource } from './projected-points';

/** Whether H.11.2 comes down to a point for each of one or two maps, as it does in nearly all streams. */
export const isPlain = ({ input, stages }: PointSource): boolean =>
  input.geometry.length <= 2 && !stages.plr && !stages.pixelDeinterleaving;

/** The points that `addProjectedPoints` would give such a patch, several times sooner. */
export function addPlainPoints({ input, occupied, stages, points }: PointSource, layout: PatchLayout): void {
  const { axisU, axisV, axisD, direction } = layout.projection;
  const { offsetD, lodX, lodY } = layout.patch;
  const { ux, uy, vx, vy } = layout.axes;
  const [near, far] = input.kernelGeometry();
  const switches = [far !== undefined, input.description.mapPredictors[1] !== undefined, !stages.duplicateRemoval].map(
    Number,
  );
  const patch = kernelFields('plain patch', [
    ...[occupied.words.byteOffset, occupied.stride, near!, far ?? 0, ...switches],
    ...[axisU, axisV, axisD, direction, offsetD, lodX, lodY, ux, uy, vx, vy],
  ]);
  const { addPlainBlock } = kernels();
  layout.forEachBlock(({ u, v, endU, endV }) => {
    points.reserve(2 * (endU - u) * (endV - v));
    const [alongU, alongV] = [layout.originU + u * lodX, layout.originV + v * lodY];
    points.count = addPlainBlock(
      patch,
      points.count,
      layout.x(u, v),
      layout.y(u, v),
      alongU,
      alongV,
      endU - u,
      endV - v,
    );
  });
}
