import type { Camera } from '../../space/camera';
import { depthLaw } from '../depth';
import { aim } from '../rays';
import { OPAQUE, type MivSamples } from '../samples';
import { DISPARITY, SUM_COUNT, WEIGHT, type Canvas } from './canvas';
import { interpolateCubic } from './cubic';
import { warpSources } from './mesh';
import { toleranceOf, type Source } from './sources';

/** A pixel that the layers cover less than this is a hole, as in TMIV. */
const LEAST_OPACITY = 0.2;

const layerDisparity = ({ sheet: { view, patch, levelBitDepth } }: Source): number =>
  depthLaw(view.depth!, levelBitDepth)(patch.offsetD);

class Compositor {
  private readonly point = new Float64Array(4);
  private readonly inView = new Float64Array(3);
  private readonly place = new Float64Array(3);
  private readonly sums = new Float64Array(SUM_COUNT);

  constructor(
    private readonly raster: MivSamples,
    private readonly canvas: Canvas,
  ) {}

  /** Opacities add up until they reach 1, as in TMIV; this is not the "over" operator. */
  compositeRow(sources: Source[], layers: number[], y: number, left: number, right: number): void {
    const { canvas, sums, point, inView, place } = this;
    const { luma, chroma, opacity } = this.raster;
    for (let x = left, pixel = y * canvas.width + left; x < right; x++, pixel++) {
      sums[0] = sums[1] = sums[2] = sums[WEIGHT] = 0;
      let largest = 0;
      for (let s = 0; s < sources.length && sums[WEIGHT]! < 0.999; s++) {
        const source = sources[s]!;
        const { sheet } = source;
        inView[2] = layers[s]!;
        if (!this.meetLayer(source, x, y)) continue;
        source.toView.map(point, inView, 0);
        const u = inView[0]! * source.scaleU + source.offsetU + 1;
        const v = inView[1]! * source.scaleV + source.offsetV + 1;
        if (!(u > 0 && v > 0 && u < sheet.width + 1 && v < sheet.height + 1)) continue;
        const { stride } = sheet;
        const at = sheet.start + ((v | 0) - 1) * stride + (u | 0) - 1;
        const a = u - (u | 0);
        const b = v - (v | 0);
        const alpha =
          ((1 - b) * ((1 - a) * opacity![at]! + a * opacity![at + 1]!) +
            b * ((1 - a) * opacity![at + stride]! + a * opacity![at + stride + 1]!)) /
          OPAQUE;
        if (alpha === 0) continue;
        const taken = Math.min(alpha, 1 - sums[WEIGHT]!);
        const isSharp = this.isInterior(at, stride);
        if (isSharp) {
          place[0] = a;
          place[1] = b;
          interpolateCubic(luma, at, stride, place);
        }
        for (let corner = 0; corner < 4; corner++) {
          const sample = at + (corner & 1) + (corner >> 1) * stride;
          const share =
            ((corner & 1 ? a : 1 - a) * (corner >> 1 ? b : 1 - b) * opacity![sample]! * taken) / (OPAQUE * alpha);
          sums[0]! += share * (isSharp ? place[2]! : luma[sample]!);
          sums[1]! += share * (chroma[sample]! & 0xffff);
          sums[2]! += share * (chroma[sample]! >>> 16);
          if (pixel === canvas.watched) canvas.contributions.push({ source, at: sample, share });
        }
        sums[WEIGHT]! += taken;
        if (taken > largest) {
          largest = taken;
          sums[DISPARITY] = point[3]!;
        }
      }
      if (sums[WEIGHT]! > LEAST_OPACITY) canvas.put(pixel, sums);
      else if (pixel === canvas.watched) canvas.contributions.length = 0;
    }
  }

  /** Whether all the samples of a cubic filter are about as opaque as each other, so that their colours count alike. */
  private isInterior(at: number, stride: number): boolean {
    const opacity = this.raster.opacity!;
    const own = opacity[at]!;
    for (let row = at - stride; row <= at + 2 * stride; row += stride) {
      for (let sample = row - 1; sample <= row + 2; sample++)
        if (2 * Math.abs(opacity[sample]! - own) >= own) return false;
    }
    return true;
  }

  /** Sets `point` to where a pixel's ray meets the plane or sphere whose disparity is in `inView`, if it does. */
  private meetLayer({ toView, sheet }: Source, column: number, row: number): boolean {
    const { point } = this;
    const { rays } = this.canvas;
    const k = toView.factors;
    const depth = 1 / this.inView[2]!;
    const forward = rays.level[row]! * rays.forward[column]!;
    const left = rays.level[row]! * rays.left[column]!;
    const up = rays.up[row]!;
    let alongX = 0;
    let alongAlong = 0;
    let alongOrigin = 0;
    let originX = 0;
    let originOrigin = 0;
    for (let axis = 2; axis >= 0; axis--) {
      const aside = k[3 * axis + 1]! * left + k[3 * axis + 2]! * up;
      alongX = k[3 * axis]! * forward + (rays.isParallel ? 0 : aside);
      originX = k[9 + axis]! + (rays.isParallel ? aside : 0);
      alongAlong += alongX * alongX;
      alongOrigin += alongX * originX;
      originOrigin += originX * originX;
    }
    const reach =
      sheet.view.projection === 'equirectangular'
        ? (Math.sqrt(alongOrigin * alongOrigin - alongAlong * (originOrigin - depth * depth)) - alongOrigin) /
          alongAlong
        : (depth - originX) / alongX;
    if (!(reach > 0 && reach < Infinity)) return false;
    point[3] = 1 / reach;
    aim(rays, column, row, point);
    return true;
  }
}

/** 23090-12, H.9 and H.1.4: composites the layers of a multi-plane image from near to far. */
export function compositeLayers(raster: MivSamples, sources: readonly Source[], camera: Camera, canvas: Canvas): void {
  const disparities = new Map(sources.map((source) => [source, layerDisparity(source)]));
  const nearToFar = [...sources].sort((a, b) => disparities.get(b)! - disparities.get(a)!);
  const compositor = new Compositor(raster, canvas);
  warpSources(nearToFar, raster.disparity, camera, toleranceOf(sources, false)).forEach(
    (own, left, top, right, bottom) => {
      const layers = own.map((source) => disparities.get(source)!);
      for (let y = top; y < bottom; y++) compositor.compositeRow(own, layers, y, left, right);
    },
  );
}
