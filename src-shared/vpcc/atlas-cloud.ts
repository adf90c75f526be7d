import type { PointAttribute, PointCloud, PointOrigins } from '../cloud/point-cloud';
import type { AtlasReconstruction } from './atlas-reconstruction';
import { coloursOf, isTexture, valuesOf } from './attribute-output';
import { MAP_BITS, sampleX, sampleY, typeOf } from './points';
import { attributeTransformOf } from './sei-parameters';

function originsOf({ points, input, displacements }: AtlasReconstruction): PointOrigins {
  const { count, samples, kinds, runs } = points;
  const [x, y, map, type] = [
    new Uint16Array(count),
    new Uint16Array(count),
    new Uint8Array(count),
    new Uint8Array(count),
  ];
  for (let point = 0; point < count; point++) {
    x[point] = sampleX(samples[point]!);
    y[point] = sampleY(samples[point]!);
    map[point] = kinds[point]! & MAP_BITS;
    type[point] = typeOf(kinds[point]!);
  }
  const patch = new Uint32Array(count);
  for (const run of runs) patch.fill(run.patch.index, run.start, run.end);
  const origins: PointOrigins = { atlas: new Uint8Array(count).fill(input.atlas.atlasId), patch, x, y, map, type };
  if (displacements) {
    const displacement = (origins.displacement = new Float32Array(count));
    displacements.points.forEach((point, i) => (displacement[point] = displacements.distances[i]!));
  }
  return origins;
}

/** The first texture gives the colours. With `borrow`, they and the positions stay in working memory. */
export function cloudOf(
  state: AtlasReconstruction,
  { origins, borrow }: { origins?: boolean; borrow?: boolean },
): PointCloud {
  const { count, positions } = state.points;
  const cloud: PointCloud = {
    count,
    positions: borrow ? positions.subarray(0, 3 * count) : positions.slice(0, 3 * count),
    attributes: [],
  };
  for (const attribute of state.attributes) {
    const { type, index, dimension } = attribute;
    const isFirstOfType = state.attributes.find((other) => other.type === type) === attribute;
    const add = (size: number, values: PointAttribute['values']): void =>
      void cloud.attributes.push({
        name: isFirstOfType && type !== 'attribute' ? type : `${type} ${index}`,
        dimension: size,
        values,
      });
    if (isTexture(attribute)) {
      const colours = coloursOf(attribute, count);
      if (cloud.colours) add(3, colours.slice());
      else cloud.colours = borrow ? colours : colours.slice();
    } else {
      const transform = state.stages.attributeTransformation
        ? attributeTransformOf(state.input.atlas, index)
        : undefined;
      add(dimension, valuesOf(attribute, count, transform));
    }
  }
  if (origins) cloud.origins = originsOf(state);
  return cloud;
}
