import type { AtlasFrame, FrameMetadata } from '../atlas/frame';
import type { SyntaxAddress } from '../base/findings';
import { briefly, mivKernels, structure, take, takeZeros, type Address } from '../kernels/miv';
import { findSei } from '../syntax/sei/persistence';

/** 23090-12, F.3.5 */
export interface UpscalingParameters {
  erodeThreshold: number;
  deltaThreshold: number;
  maxCurvature: number;
  /** Of the message that gave them. */
  address?: SyntaxAddress;
}

/** Those of TMIV's configurations. Without the SEI message the text would erode at 1. */
const DEFAULT_UPSCALING: UpscalingParameters = { erodeThreshold: 0.5, deltaThreshold: 10, maxCurvature: 5 };

export const upscalingMessageOf = ({ common }: FrameMetadata, frame: AtlasFrame) =>
  findSei([...(common?.activeSei ?? []), ...frame.activeSei], 'geometry_upscaling_parameters').at(-1);

/** Nothing if the atlas's geometry is not scaled. */
export function upscalingOf(metadata: FrameMetadata, frame: AtlasFrame): UpscalingParameters | undefined {
  const asme = frame.asps.asps_miv_extension;
  if (!asme?.asme_geometry_scale_factor_x_minus1 && !asme?.asme_geometry_scale_factor_y_minus1) return undefined;
  const sei = upscalingMessageOf(metadata, frame);
  if (sei?.payload.gup_type !== 0) return DEFAULT_UPSCALING;
  const { gup_erode_threshold, gup_delta_threshold, gup_max_curvature } = sei.payload;
  return {
    erodeThreshold: gup_erode_threshold!,
    deltaThreshold: gup_delta_threshold!,
    maxCurvature: gup_max_curvature!,
    address: sei.address,
  };
}

/** 23090-12, H.5, for an `Atlas` of the kernels. Fills `levels`, which lies in their memory and has the size of the atlas. */
export function upscaleGeometry(
  atlas: Address,
  { erodeThreshold, deltaThreshold, maxCurvature }: UpscalingParameters,
  hasTexture: boolean,
  levels: Uint16Array,
): void {
  briefly(() => {
    const marks = takeZeros(Uint8Array, levels.length);
    const lists = [0, 1, 2].map(() => take(Int32Array, levels.length).byteOffset);
    const settings = [Math.min(deltaThreshold, 2 ** 16), maxCurvature, Number(hasTexture)];
    const job = structure([], [...settings, levels.byteOffset, marks.byteOffset, ...lists]);
    mivKernels().upscale(atlas, job, erodeThreshold);
  });
}
