import { requireWithin } from '../base/limits';
import { sumOf } from '../base/math';
import type { PointAttribute, PointCloud } from './point-cloud';

type Numbers = PointAttribute['values'] | Uint32Array;

/** One cloud of several. Points of a cloud that lacks an attribute get zeros for it. */
export function joinClouds(clouds: PointCloud[]): PointCloud {
  if (clouds.length === 1) return clouds[0]!;
  const count = sumOf(clouds, (cloud) => cloud.count);
  requireWithin('points in a frame', count);

  /** In the widest type among the parts. */
  function join<T extends Numbers>(dimension: number, partOf: (cloud: PointCloud) => T | undefined): T | undefined {
    const parts = clouds.map(partOf);
    const widest = parts.reduce(
      (a, b) => ((b?.BYTES_PER_ELEMENT ?? 0) > (a?.BYTES_PER_ELEMENT ?? 0) ? b : a),
      undefined,
    );
    if (!widest) return undefined;
    const joined = new (widest.constructor as new (length: number) => T)(count * dimension);
    clouds.reduce((at, cloud, i) => (joined.set(parts[i] ?? [], at), at + cloud.count * dimension), 0);
    return joined;
  }

  const isLike = (a: PointAttribute) => (b: PointAttribute) => a.name === b.name && a.dimension === b.dimension;
  const all = clouds.flatMap(({ attributes }) => attributes);
  const attributes = all
    .filter((attribute) => all.find(isLike(attribute)) === attribute)
    .map((one) => ({ ...one, values: join(one.dimension, (cloud) => cloud.attributes.find(isLike(one))?.values)! }));
  const joined: PointCloud = {
    count,
    positions: join(3, ({ positions }) => positions) ?? new Float32Array(),
    attributes,
  };
  const colours = join(3, (cloud) => cloud.colours);
  if (colours) joined.colours = colours;
  if (clouds.some(({ origins }) => origins)) {
    const displacement = join(1, ({ origins }) => origins?.displacement);
    joined.origins = {
      atlas: join(1, ({ origins }) => origins?.atlas)!,
      patch: join(1, ({ origins }) => origins?.patch)!,
      x: join(1, ({ origins }) => origins?.x)!,
      y: join(1, ({ origins }) => origins?.y)!,
      map: join(1, ({ origins }) => origins?.map)!,
      type: join(1, ({ origins }) => origins?.type)!,
      ...(displacement && { displacement }),
    };
  }
  return joined;
}
