import type { Camera } from '../../space/camera';
import { viewU, viewV } from '../patches';
import { aim, raysOf, type Rays } from '../rays';
import type { DepthLayers } from './depth-layers';
import type { Source, Tolerance } from './sources';
import { Tiles } from './tiles';

const LARGEST_BLOCK = 16;
/** A block is flat if it strays from its quad by no more than so many depth levels, plus this part of its disparity. */
const FLAT_LEVELS = 3;
const FLAT_PART = 0.004;
/** In degrees: the arc of a panorama that one straight edge may stand for. */
const LONGEST_ARC = 4;
/** In pixels: how far beyond its quads a sheet is looked up, for the soft edge of an outline. */
const REACH = 2;

/** The width in samples of a full turn; 0 if the camera is not a panorama. */
const periodOf = (camera: Camera): number =>
  camera.projection === 'equirectangular' ? Math.abs((360 * camera.width) / (camera.phiMax - camera.phiMin)) : 0;

/**
 * Warps a sheet to the viewport as a mesh on the corners of its samples. A block that is flat becomes one quad, and any
 * other is split in four, down to single samples. The mesh is torn where neighbours are not of one surface.
 */
class Mesh {
  private readonly rays: Rays;
  private readonly corners = new Float64Array(4);
  private readonly point = new Float64Array(4);
  private readonly quad = new Float64Array(12);
  private readonly start: number;
  private readonly stride: number;
  private readonly width: number;
  private readonly height: number;
  private readonly relative: number = 0.5;
  private readonly absolute: number = 0.5;
  private readonly period: number = 0.5;
  /** How far repeated geometry strays from a slope, in samples. */
  private readonly stairs: number = 0.5;

  constructor(
    private readonly source: Source,
    private readonly disparity: Float32Array,
    private readonly camera: Camera,
    tolerance: Tolerance,
    private readonly tiles: Tiles,
    private readonly layers: DepthLayers | undefined,
  ) {
    const { view, patch, width, height, firstU, firstV, start, stride, atlas } = source.sheet;
    this.rays = raysOf(
      view,
      width + 1,
      (i) => viewU(patch, firstU + i - 0.5),
      height + 1,
      (j) => viewV(patch, firstV + j - 0.5),
    );
    [this.start, this.stride, this.width, this.height] = [start | 0, stride | 0, width | 0, height | 0];
    [this.relative, this.absolute, this.period] = [tolerance.relative, tolerance.absolute, periodOf(camera)];
    this.stairs = atlas.geometry ? (atlas.frame.width / atlas.geometry.coded.width - 1) / 2 : 0;
  }

  warp(): void {
    const { view, patch } = this.source.sheet;
    const longest = (periodOf(view) * LONGEST_ARC) / 360 / Math.max(patch.lodX, patch.lodY) || LARGEST_BLOCK;
    let size = LARGEST_BLOCK;
    while (size > 1 && size > longest) size >>= 1;
    for (let j = 0; j < this.height; j += size) for (let i = 0; i < this.width; i += size) this.block(i, j, size);
  }

  private block(i: number, j: number, size: number): void {
    const columns = Math.min(size, this.width - i);
    const rows = Math.min(size, this.height - j);
    if (columns <= 0 || rows <= 0) return;
    const { disparity, stride } = this;
    const first = this.start + j * stride + i;
    const below = first + (rows - 1) * stride;
    if (disparity[first] === 0) {
      if (this.isEmpty(first, columns, rows)) return;
    } else {
      this.findCorner(0, first, -1, -stride);
      this.findCorner(1, first + columns - 1, 1, -stride);
      this.findCorner(2, below + columns - 1, 1, stride);
      this.findCorner(3, below, -1, stride);
      if ((size === 1 || this.isFlat(first, columns, rows)) && this.draw(i, j, columns, rows)) return;
    }
    const half = size >> 1;
    if (half === 0) return;
    this.block(i, j, half);
    this.block(i + half, j, half);
    this.block(i, j + half, half);
    this.block(i + half, j + half, half);
  }

  private isEmpty(first: number, columns: number, rows: number): boolean {
    const { disparity, stride } = this;
    for (let j = 0, row = first; j < rows; j++, row += stride) {
      for (let i = 0; i < columns; i++) if (disparity[row + i] !== 0) return false;
    }
    return true;
  }

  /** The mean of the samples around a corner that are of one surface with the one at `at`. It smooths repeated geometry. */
  private findCorner(corner: number, at: number, across: number, down: number): void {
    const { disparity } = this;
    const own = disparity[at]!;
    const tolerance = Math.min(this.relative * own + this.absolute, 0.99 * own);
    const a = disparity[at + across]! - own;
    const b = disparity[at + down]! - own;
    const c = disparity[at + across + down]! - own;
    let sum = 0;
    let count = 1;
    if (Math.abs(a) < tolerance) {
      sum += a;
      count++;
    }
    if (Math.abs(b) < tolerance) {
      sum += b;
      count++;
    }
    if (Math.abs(c) < tolerance) {
      sum += c;
      count++;
    }
    this.corners[corner] = own + sum / count;
  }

  private isFlat(first: number, columns: number, rows: number): boolean {
    const { disparity, stride, corners } = this;
    const downLeft = (corners[3]! - corners[0]!) / rows;
    const downRight = (corners[2]! - corners[1]!) / rows;
    const slope = Math.abs(downLeft) + Math.abs(corners[1]! - corners[0]!) / columns;
    const oneSurface = this.relative * corners[0]! + this.absolute;
    if (2 * slope > oneSurface || Math.abs(downLeft - downRight) * rows > oneSurface) return false;
    const tolerance = FLAT_LEVELS * this.source.step + this.stairs * slope + FLAT_PART * corners[0]!;
    for (let j = 0, row = first; j < rows; j++, row += stride) {
      const left = corners[0]! + downLeft * (j + 0.5);
      const across = (corners[1]! + downRight * (j + 0.5) - left) / columns;
      for (let i = 0, expected = left + across / 2; i < columns; i++, expected += across) {
        const value = disparity[row + i]!;
        if (Math.abs(value - expected) > tolerance || value === 0) return false;
      }
    }
    return true;
  }

  /** False if the block must be split to be drawn. */
  private draw(i: number, j: number, columns: number, rows: number): boolean {
    const { rays, point, quad, period } = this;
    let behind = 0;
    for (let corner = 0; corner < 4; corner++) {
      const column = corner === 1 || corner === 2 ? i + columns : i;
      const row = corner < 2 ? j : j + rows;
      point[3] = this.corners[corner]!;
      aim(rays, column, row, point);
      this.source.toViewport.map(point, quad, 3 * corner);
      if (!(quad[3 * corner + 2]! > 0)) behind++;
    }
    if (behind > 0) return behind === 4;
    if (period > 0) {
      let span = 0;
      for (let at = 3; at < 12; at += 3) {
        quad[at]! -= period * Math.round((quad[at]! - quad[0]!) / period);
        span = Math.max(span, Math.abs(quad[at]! - quad[0]!));
      }
      if (span > (period * LONGEST_ARC) / 360 && columns * rows > 1) return false;
      this.drawAcrossSeam();
    }
    this.drawQuad();
    return true;
  }

  /** Draws the quad's copy one turn away, towards the middle of the panorama. */
  private drawAcrossSeam(): void {
    const { quad } = this;
    const shift = quad[0]! > this.camera.width / 2 ? -this.period : this.period;
    for (let at = 0; at < 12; at += 3) quad[at]! += shift;
    this.drawQuad();
    for (let at = 0; at < 12; at += 3) quad[at]! -= shift;
  }

  private drawQuad(): void {
    const { quad, tiles } = this;
    let left = quad[0]!;
    let right = left;
    let top = quad[1]!;
    let bottom = top;
    for (let at = 3; at < 12; at += 3) {
      if (quad[at]! < left) left = quad[at]!;
      else if (quad[at]! > right) right = quad[at]!;
      if (quad[at + 1]! < top) top = quad[at + 1]!;
      else if (quad[at + 1]! > bottom) bottom = quad[at + 1]!;
    }
    const { width, height } = tiles;
    if (!(right > 0 && left < width && bottom > 0 && top < height)) return;
    const firstRow = top > 0 ? (top + 0.4999) | 0 : 0;
    const lastRow = bottom < height ? (bottom - 0.5) | 0 : height - 1;
    const firstColumn = left > REACH ? (left - REACH) | 0 : 0;
    const lastColumn = right < width - REACH ? (right + REACH) | 0 : width - 1;
    tiles.add(
      this.source,
      firstColumn,
      Math.max(0, firstRow - REACH),
      lastColumn,
      Math.min(height - 1, lastRow + REACH),
    );
    this.layers?.draw(quad, this.source, firstRow, lastRow);
  }
}

/** Finds where in the viewport each source lands, and draws its depth into `layers`, if they are given. */
export function warpSources(
  sources: readonly Source[],
  disparity: Float32Array,
  camera: Camera,
  tolerance: Tolerance,
  layers?: DepthLayers,
): Tiles {
  const tiles = new Tiles(camera);
  for (const source of sources) new Mesh(source, disparity, camera, tolerance, tiles, layers).warp();
  return tiles;
}
