import { valueAt, type AtlasInput } from './atlas-input';
import { Column } from './column';
import type { PatchArea, PatchLayout } from './patch-layout';
import { otherSurface } from './pixel-deinterleaving';
import { addPlrPoints } from './plr';
import { kindOf, packSample, type Points } from './points';
import type { SampleMask } from './sample-mask';
import type { Stages } from './stages';

const INTERPOLATED = kindOf('interpolated');

/** What the processes of H.11 work with. */
export interface PointSource {
  input: AtlasInput;
  occupied: SampleMask;
  stages: Stages;
  points: Points;
}

/**
 * 23090-5, B.3.7 and (H-48): a sample's coordinate along the projection axis in each map. Like TMC2, it adds a
 * difference map to the coordinate and not to the depth, and does not clip the sum.
 */
export function mapCoordinates({ layout, x, y }: Column, { geometry, description }: AtlasInput, into: number[]): void {
  for (let map = 0; map < geometry.length; map++) {
    const depth = valueAt(geometry[map]!, x, y);
    const predictor = description.mapPredictors[map];
    into[map] =
      predictor === undefined ? layout.coordinateOf(depth) : into[predictor]! + layout.projection.direction * depth;
  }
}

/** `addColumns` for one or two maps and no other tool. Nearly all points of nearly all streams are made here. */
function addPlainBlock({ input, occupied, stages, points }: PointSource, layout: PatchLayout, block: PatchArea): void {
  const { endU, endV } = block;
  points.reserve(2 * (endU - block.u) * (endV - block.v));
  const { positions, samples, kinds } = points;
  const { words, stride, width } = occupied;
  const { axisU, axisV, axisD, direction } = layout.projection;
  const { lodX, lodY, offsetD } = layout.patch;
  const { ux, uy } = layout.axes;
  const { samples: nearSamples, table: nearTable } = input.geometry[0]!;
  const { samples: farSamples, table: farTable } = input.geometry.at(-1)!;
  const hasFar = input.geometry.length > 1;
  const isDifference = input.description.mapPredictors[1] !== undefined;
  const keepsDuplicates = !stages.duplicateRemoval;
  let { count } = points;
  for (let v = block.v; v < endV; v++) {
    const alongV = layout.originV + v * lodY;
    let alongU = layout.originU + block.u * lodX;
    let x = layout.x(block.u, v);
    let y = layout.y(block.u, v);
    for (let u = block.u; u < endU; u++, x += ux, y += uy, alongU += lodX) {
      if (((words[y * stride + (x >> 5)]! >> x) & 1) === 0) continue;
      const index = y * width + x;
      const sample = packSample(x, y);
      const near = Math.max(0, offsetD + direction * nearTable[nearSamples[index]!]!);
      const at = 3 * count;
      positions[at + axisU] = alongU;
      positions[at + axisV] = alongV;
      positions[at + axisD] = near;
      samples[count] = sample;
      kinds[count++] = 0;
      if (!hasFar) continue;
      const step = direction * farTable[farSamples[index]!]!;
      const far = isDifference ? near + step : Math.max(0, offsetD + step);
      if (far === near && !keepsDuplicates) continue;
      positions[at + 3 + axisU] = alongU;
      positions[at + 3 + axisV] = alongV;
      positions[at + 3 + axisD] = far;
      samples[count] = sample;
      kinds[count++] = 1;
    }
  }
  points.count = count;
}

function addColumns(
  { input, occupied, stages, points }: PointSource,
  layout: PatchLayout,
  isNeighbour: (x: number, y: number) => boolean,
): void {
  const { atlas, geometry } = input;
  const { asps } = atlas;
  const deinterleaves = geometry.map(
    (_, map) => stages.pixelDeinterleaving && asps.asps_map_pixel_deinterleaving_flag?.[map] === 1,
  );
  const hasPlr = geometry.map((_, map) => stages.plr && asps.asps_plr_information?.plri_map_present_flag[map] === 1);
  // TMC2 signals PLR for the first map only, and then takes no points from the second.
  const mapCount = geometry.length === 2 && hasPlr[0] && !hasPlr[1] ? 1 : geometry.length;
  const thickness = (asps.asps_vpcc_extension?.asps_vpcc_surface_thickness_minus1 ?? 3) + 1;
  const column = new Column(layout, points);
  const coordinates: number[] = [];
  layout.forEachSample((u, v, x, y) => {
    if (!occupied.has(x, y)) return;
    column.moveTo(u, v, x, y);
    mapCoordinates(column, input, coordinates);
    for (let map = 0; map < mapCount; map++) {
      const coordinate = coordinates[map]!;
      // H.11.2.2
      if (map === 0 || !stages.duplicateRemoval || coordinates.indexOf(coordinate) === map) column.add(coordinate, map);
      const other = deinterleaves[map]
        ? otherSurface(column, coordinate, geometry[map]!, isNeighbour, thickness)
        : undefined;
      if (other !== undefined) {
        if (other !== coordinate || !stages.duplicateRemoval) column.add(other, INTERPOLATED | map);
        column.fill(coordinate, other, INTERPOLATED | map);
      }
      if (hasPlr[map]) addPlrPoints(column, coordinate, map, geometry[map]!, atlas);
    }
  });
}

/** H.11.2. `isNeighbour` says which samples pixel deinterleaving takes for occupied. */
export function addProjectedPoints(
  source: PointSource,
  layout: PatchLayout,
  isNeighbour = (x: number, y: number): boolean => source.occupied.has(x, y),
): void {
  const { input, stages } = source;
  if (input.geometry.length > 2 || stages.plr || stages.pixelDeinterleaving) addColumns(source, layout, isNeighbour);
  else layout.forEachBlock((block) => addPlainBlock(source, layout, block));
}
