import { aim } from '../rays';
import type { MivSamples } from '../samples';
import { DISPARITY, SUM_COUNT, WEIGHT, type Canvas, type Contribution } from './canvas';
import { interpolateCubic } from './cubic';
import { LAYER_STRIDE, NEXT_SURFACE, type DepthLayers } from './depth-layers';
import type { Source, Tolerance } from './sources';
import type { Tiles } from './tiles';
import type { Transfer } from './transfer';

// What the views say of one point, after the sums of the canvas:
/** The weight of the samples that show the point. */
const SUPPORT = SUM_COUNT;
/** That of the samples that see through it to something behind. */
const AGAINST = SUM_COUNT + 1;
/** The greatest part of one view's bilinear window that shows it. */
const COVERAGE = SUM_COUNT + 2;

/** A view that sees through a point counts less than one that shows it, since coding loses thin things. */
const AGAINST_WEIGHT = 0.6;
/** How steeply a surface's cover of a pixel rises with its support. */
const SHARPNESS = 1.5;
/** The most that a surface covers of a pixel whose centre it misses. */
const BESIDE_COVER = 0.6;
/** Views that agree end the search once they outweigh the next one so many times. */
const OUTWEIGHED = 2;
/** Samples near an edge have the colour of both sides, so a view that has the point in the clear counts more. */
const EDGE_WEIGHT = 0.15;
/** At an edge, the samples behind the surface hold some of its colour too. */
const BEHIND_WEIGHT = 0.25;

/** Colours each pixel by looking its surfaces up in the sources. */
class Blender {
  private readonly point = new Float64Array(4);
  private readonly inView = new Float64Array(3);
  private readonly place = new Float64Array(3);
  private readonly found = new Float64Array(COVERAGE + 1);
  private readonly surfaces = new Float64Array(3);
  private readonly sums = new Float64Array(SUM_COUNT);
  private readonly relative: number = 0.5;
  private readonly absolute: number = 0.5;
  private log: Contribution[] | undefined = undefined;

  constructor(
    private readonly raster: MivSamples,
    private readonly layers: Float32Array,
    private readonly canvas: Canvas,
    tolerance: Tolerance,
  ) {
    [this.relative, this.absolute] = [tolerance.relative, tolerance.absolute];
  }

  blendRow(sources: Source[], y: number, left: number, right: number): void {
    const { layers, canvas, surfaces, found } = this;
    const { width, disparity: shown } = canvas;
    const up = y > 0 ? -LAYER_STRIDE * width : 0;
    const down = y < canvas.height - 1 ? LAYER_STRIDE * width : 0;
    for (let x = left, pixel = y * width + left; x < right; x++, pixel++) {
      if (shown[pixel] !== 0) continue;
      const at = LAYER_STRIDE * pixel;
      const own = layers[at]!;
      const tolerance = this.relative * own + this.absolute;
      const above = layers[at + up]!;
      const below = layers[at + down]!;
      const before = layers[x > 0 ? at - LAYER_STRIDE : at]!;
      const after = layers[x < width - 1 ? at + LAYER_STRIDE : at]!;
      const isSmooth =
        Math.abs(above - own) <= tolerance &&
        Math.abs(below - own) <= tolerance &&
        Math.abs(before - own) <= tolerance &&
        Math.abs(after - own) <= tolerance;
      if (isSmooth && own > 0 && pixel !== canvas.watched) {
        this.point[3] = own;
        this.lookUp(sources, x, y);
        if (found[AGAINST] === 0 && found[WEIGHT]! > 0) {
          found[DISPARITY] = own;
          canvas.put(pixel, found);
          continue;
        }
      }
      const nearest = Math.max(above, below, before, after);
      const farthest = Math.min(above || own, below || own, before || own, after || own);
      const hasBack = own - farthest > tolerance;
      surfaces[0] = nearest - own > tolerance || own === 0 ? nearest : 0;
      surfaces[1] = own;
      surfaces[2] = layers[at + NEXT_SURFACE]! || (hasBack ? farthest : 0);
      this.blendSurfaces(sources, x, y, hasBack);
    }
  }

  /**
   * A pixel has up to three surfaces, near to far: one that ends just beside it, its nearest, and one behind that. Each
   * covers the pixel as far as the views bear it out, which gives outlines to a fraction of a pixel, and removes what
   * only one view claims.
   */
  private blendSurfaces(sources: Source[], x: number, y: number, hasBack: boolean): void {
    const { canvas, surfaces, sums, found } = this;
    const pixel = y * canvas.width + x;
    sums[0] = sums[1] = sums[2] = sums[WEIGHT] = 0;
    let largest = 0;
    for (let layer = 0; layer < 3 && sums[WEIGHT]! < 0.98; layer++) {
      if (surfaces[layer] === 0) continue;
      this.point[3] = surfaces[layer]!;
      this.log = pixel === canvas.watched ? [] : undefined;
      this.lookUp(sources, x, y);
      if (!(found[WEIGHT]! > 0)) continue;
      let cover = found[SUPPORT]! / (found[SUPPORT]! + AGAINST_WEIGHT * found[AGAINST]!);
      cover = Math.max(0.001, Math.min(1, 0.5 + (cover - 0.5) * SHARPNESS));
      if (layer === 0) cover *= BESIDE_COVER * Math.min(1, 2 * found[COVERAGE]!);
      const share = (1 - sums[WEIGHT]!) * cover;
      const scale = share / found[WEIGHT]!;
      for (let c = 0; c <= WEIGHT; c++) sums[c]! += scale * found[c]!;
      if (share > largest) {
        largest = share;
        sums[DISPARITY] = surfaces[layer]!;
      }
      if (this.log) this.keepLog(scale);
    }
    this.log = undefined;
    if (largest === 0) return;
    canvas.put(pixel, sums);
    if (surfaces[0]! > 0 || hasBack || largest < 0.9) canvas.outline.push(pixel);
  }

  private keepLog(scale: number): void {
    for (const entry of this.log!) this.canvas.contributions.push({ ...entry, share: entry.share * scale });
  }

  /** Asks each source about what lies behind a pixel at the disparity in `point`, and leaves the answer in `found`. */
  private lookUp(sources: Source[], x: number, y: number): void {
    const { inView, found, place } = this;
    aim(this.canvas.rays, x, y, this.point);
    const { disparity, luma, chroma } = this.raster;
    let transfer: Transfer | undefined;
    let sumLuma = 0;
    let sumCb = 0;
    let sumCr = 0;
    let total = 0;
    let support = 0;
    let against = 0;
    let coverage = 0;
    for (let s = 0; s < sources.length; s++) {
      const source = sources[s]!;
      const { weight, sheet } = source;
      if (weight * OUTWEIGHED < total && against === 0) break;
      if (source.toView !== transfer) (transfer = source.toView).map(this.point, inView, 0);
      const expected = inView[2]!;
      const u = inView[0]! * source.scaleU + source.offsetU + 1;
      const v = inView[1]! * source.scaleV + source.offsetV + 1;
      if (!(u > 0 && v > 0 && u < sheet.width + 1 && v < sheet.height + 1 && expected > 0)) continue;
      const { stride } = sheet;
      const at = sheet.start + ((v | 0) - 1) * stride + (u | 0) - 1;
      const a = u - (u | 0);
      const b = v - (v | 0);
      const tolerance = Math.min(this.relative * expected + this.absolute, 0.99 * expected);
      const isShown =
        Math.abs(disparity[at]! - expected) < tolerance &&
        Math.abs(disparity[at + 1]! - expected) < tolerance &&
        Math.abs(disparity[at + stride]! - expected) < tolerance &&
        Math.abs(disparity[at + stride + 1]! - expected) < tolerance;
      if (isShown) {
        const wide = Math.min(2 * tolerance, 0.99 * expected);
        const isClear =
          Math.abs(disparity[at - stride - 1]! - expected) < wide &&
          Math.abs(disparity[at - stride + 2]! - expected) < wide &&
          Math.abs(disparity[at + 2 * stride - 1]! - expected) < wide &&
          Math.abs(disparity[at + 2 * stride + 2]! - expected) < wide;
        if (isClear && !this.log) {
          place[0] = a;
          place[1] = b;
          interpolateCubic(luma, at, stride, place);
          sumLuma += weight * place[2]!;
          const c0 = chroma[at]!;
          const c1 = chroma[at + 1]!;
          const c2 = chroma[at + stride]!;
          const c3 = chroma[at + stride + 1]!;
          const w3 = weight * a * b;
          const w2 = weight * b - w3;
          const w1 = weight * a - w3;
          const w0 = weight - w1 - w2 - w3;
          sumCb += w0 * (c0 & 0xffff) + w1 * (c1 & 0xffff) + w2 * (c2 & 0xffff) + w3 * (c3 & 0xffff);
          sumCr += w0 * (c0 >>> 16) + w1 * (c1 >>> 16) + w2 * (c2 >>> 16) + w3 * (c3 >>> 16);
          total += weight;
          support += weight;
          coverage = 1;
          continue;
        }
      }
      let shown = 0;
      for (let corner = 0; corner < 4; corner++) {
        const sample = at + (corner & 1) + (corner >> 1) * stride;
        const part = (corner & 1 ? a : 1 - a) * (corner >> 1 ? b : 1 - b);
        const lead = disparity[sample]! - expected;
        if (lead >= tolerance || disparity[sample] === 0) continue;
        let share = weight * part * EDGE_WEIGHT;
        if (lead <= -tolerance) {
          if (lead <= -2 * tolerance) against += weight * part;
          share *= BEHIND_WEIGHT;
        } else shown += part;
        sumLuma += share * luma[sample]!;
        sumCb += share * (chroma[sample]! & 0xffff);
        sumCr += share * (chroma[sample]! >>> 16);
        total += share;
        this.log?.push({ source, at: sample, share });
      }
      support += weight * shown;
      if (shown > coverage) coverage = shown;
    }
    found[0] = sumLuma;
    found[1] = sumCb;
    found[2] = sumCr;
    found[WEIGHT] = support > 0 ? total : 0;
    found[SUPPORT] = support;
    found[AGAINST] = against;
    found[COVERAGE] = coverage;
  }
}

/** Fills the holes of the canvas for which the sources have something. */
export function blendSources(
  raster: MivSamples,
  layers: DepthLayers,
  tiles: Tiles,
  tolerance: Tolerance,
  canvas: Canvas,
): void {
  const blender = new Blender(raster, layers.values, canvas, tolerance);
  tiles.forEach((sources, left, top, right, bottom) => {
    for (let y = top; y < bottom; y++) blender.blendRow(sources, y, left, right);
  });
}
