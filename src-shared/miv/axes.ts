import type { FrameMetadata } from '../atlas/frame';
import { axesOf, CAMERA_AXES, type Axes } from '../space/axes';

/**
 * 23090-12, H.2.1, step 5: the axes in which points are given. Cameras and the viewing space are always in MIV's own.
 * Annex G has the VUI of the CASPS apply to all atlases, and any other say the same.
 */
export function pointAxesOf({ common, atlases }: FrameMetadata): Axes {
  const vuis = [common?.casps.casps_miv_extension, ...atlases.map(({ asps }) => asps)].map(
    (set) => set?.vui_parameters,
  );
  return axesOf(vuis.find((vui) => vui?.coordinate_system_parameters)?.coordinate_system_parameters) ?? CAMERA_AXES;
}
