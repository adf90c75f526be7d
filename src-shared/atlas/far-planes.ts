import type { AtlasFrame, Patch } from './frame';
import { PROJECTIONS } from './projection';
import type { Readings } from './readings';

/** Where the projection plane of a V-PCC patch lies along its depth axis. */
export function planeOf(
  { projectionId, offsetD }: Patch,
  { asps, readings }: AtlasFrame,
  reading: Readings['farPlanes'] = readings.farPlanes,
): number {
  const isFromTop = reading === 'from-top' && PROJECTIONS[projectionId]?.direction === -1;
  return isFromTop ? 2 ** (asps.asps_geometry_3d_bit_depth_minus1 + 1) - offsetD : offsetD;
}
