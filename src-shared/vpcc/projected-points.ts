import { valueAt, type AtlasInput } from './atlas-input';
import { Column } from './column';
import type { PatchLayout } from './patch-layout';
import { otherSurface } from './pixel-deinterleaving';
import { addPlrPoints } from './plr';
import { kindOf, type Points } from './points';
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

/** H.11.2. `isNeighbour` says which samples pixel deinterleaving takes for occupied. */
export function addProjectedPoints(
  { input, occupied, stages, points }: PointSource,
  layout: PatchLayout,
  isNeighbour = (x: number, y: number): boolean => occupied.has(x, y),
): void {
  const { atlas, geometry } = input;
  const { asps } = atlas;
  const deinterleaves = input.maps.map(
    (map) => stages.pixelDeinterleaving && asps.asps_map_pixel_deinterleaving_flag?.[map] === 1,
  );
  const hasPlr = input.maps.map((map) => stages.plr && asps.asps_plr_information?.plri_map_present_flag[map] === 1);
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
      if (hasPlr[map]) addPlrPoints(column, coordinate, map, geometry[map]!, input);
    }
  });
}
