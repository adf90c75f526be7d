import { exactScratch } from '../base/scratch';
import type { PointAttribute, PointCloud, PointOrigins } from '../cloud/point-cloud';
import type { AtlasReconstruction } from './atlas-reconstruction';
import { coloursOf, isTexture, valuesOf } from './attribute-output';
import { MAP_BITS, sampleX, sampleY, typeOf } from './points';
import { attributeTransformOf } from './sei-parameters';

function originsOf({ points, input, displacements }: AtlasReconstruction, borrow = false): PointOrigins {
  const { count, samples, kinds, runs } = points;
  const column = <T extends Uint8Array | Uint16Array | Uint32Array | Float32Array>(
    name: string,
    Type: new (length: number) => T,
  ): T => (borrow ? exactScratch(`origin ${name}`, Type, count) : new Type(count));
  const [x, y, map, type] = [
    column('x', Uint16Array),
    column('y', Uint16Array),
    column('map', Uint8Array),
    column('type', Uint8Array),
  ];
  for (let point = 0; point < count; point++) {
    const sample = samples[point]!;
    x[point] = sampleX(sample);
    y[point] = sampleY(sample);
    map[point] = kinds[point]! & MAP_BITS;
    type[point] = typeOf(kinds[point]!);
  }
  const patch = column('patch', Uint32Array);
  for (const run of runs) patch.fill(run.patch.index, run.start, run.end);
  const origins: PointOrigins = {
    atlas: column('atlas', Uint8Array).fill(input.atlas.atlasId),
    patch,
    x,
    y,
    map,
    type,
  };
  if (displacements) {
    const displacement = (origins.displacement = column('displacement', Float32Array).fill(0));
    displacements.points.forEach((point, i) => (displacement[point] = displacements.distances[i]!));
  }
  return origins;
}

/** The first texture gives the colours. With `borrow`, they, the positions and the origins stay in working memory. */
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
  if (origins) cloud.origins = originsOf(state, borrow);
  return cloud;
}
