// The arrays of `MivSamples` in miv/samples.ts.
import { Items, itemsAt } from '../../assembly/items';

export let disparities = itemsAt<f32>(0);
export let lumas = itemsAt<u16>(0);
export let chromas = itemsAt<i32>(0);
/** At address 0 if there are none. */
export let opacities = itemsAt<u16>(0);

export const OPAQUE: f32 = 0xffff;

export function setRaster(disparity: Items<f32>, luma: Items<u16>, chroma: Items<i32>, opacity: Items<u16>): void {
  disparities = disparity;
  lumas = luma;
  chromas = chroma;
  opacities = opacity;
}
