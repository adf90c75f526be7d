import { bitCount, CELL_SIDE } from './cells';
import { DEPTH_LEVELS } from './settings';
import { PLANE_AXES, type View } from './views';

/** In tiles. Patches end here, so that the largest clouds still fit an atlas. */
export const LONGEST_SIDE = 256;
/** In cells. A tile takes so many behind each other, and may look half as many further on either side. */
export const TILE_DEPTH = 4;
const DEEPEST = DEPTH_LEVELS / CELL_SIDE - 3 * TILE_DEPTH;
/** In cells. A greater step between tiles would ring in the video, and put points into the air. */
const GREATEST_STEP = 3;
/** A place is a notch if so many of the eight around it have tiles. */
const NOTCH = 5;

/** In cells: where it lies, and the depths of the cells that it stands for. */
export interface Tile {
  u: number;
  v: number;
  first: number;
  last: number;
}

/** A piece of surface that one side shows without overlap. */
export interface Region {
  view: View;
  tiles: Tile[];
  cells: number[];
  /** How many samples show an open voxel. */
  sampleCount: number;
}

const STRIDE = 2 * LONGEST_SIDE + 5;
const AROUND = [-1, 1, -STRIDE, STRIDE, -STRIDE - 1, -STRIDE + 1, STRIDE - 1, STRIDE + 1];
const STEPS_U = [-1, 1, 0, 0];
const STEPS_V = [0, 0, -1, 1];

/** Grows regions tile by tile, following the front of the surface. */
export class Grower {
  /** Around the seed: the number of the region's tile there, plus 1. */
  private readonly map = new Int32Array(STRIDE * STRIDE);
  private origin = 0;
  private region!: Region;
  private leastSamples = 1;
  /** The least and the greatest u, v and depth of the region. */
  private readonly bounds = new Int32Array(6);

  /** `allowed` has a bit for each axis along which a cell may still be taken, and `open` the voxels that want coding. */
  constructor(
    private readonly allowed: Uint8Array,
    private readonly open: Int32Array,
  ) {}

  /** A tile must show `leastSamples` open voxels, unless it closes a notch and `closesNotches`. */
  grow(view: View, seed: number, leastSamples: number, closesNotches: boolean): Region {
    const { corners } = view.cells;
    const [u, v, depth] = [...PLANE_AXES[view.axis]!, view.axis].map((axis) => corners[3 * seed + axis]!) as [
      number,
      number,
      number,
    ];
    const { tiles } = (this.region = { view, tiles: [] as Tile[], cells: [], sampleCount: 0 });
    this.origin = (LONGEST_SIDE + 2 - v) * STRIDE + LONGEST_SIDE + 2 - u;
    this.leastSamples = leastSamples;
    this.bounds.set([u, u, v, v, depth, depth]);
    this.offer(u, v, depth, depth);
    // The loops also reach the tiles that they add.
    for (const tile of tiles)
      for (let side = 0; side < 4; side++)
        this.offer(tile.u + STEPS_U[side]!, tile.v + STEPS_V[side]!, tile.first - 1, tile.last + 1);
    for (const tile of closesNotches ? tiles : [])
      for (let side = 0; side < 4; side++) this.closeNotch(tile.u + STEPS_U[side]!, tile.v + STEPS_V[side]!);
    for (const tile of tiles) this.map[this.origin + tile.v * STRIDE + tile.u] = 0;
    return this.region;
  }

  private isAllowed(u: number, v: number, depth: number): boolean {
    const { view } = this.region;
    const cell = view.cellAt(u, v, depth);
    return cell >= 0 && (this.allowed[cell]! & (1 << view.axis)) !== 0;
  }

  /** Takes the nearest cells that follow each other, if one lies from `least` to `most`. */
  private offer(u: number, v: number, least: number, most: number): void {
    if (this.map[this.origin + v * STRIDE + u] !== 0) return;
    let first = least;
    while (first <= most && !this.isAllowed(u, v, first)) first++;
    if (first > most) return;
    if (first === least && this.isAllowed(u, v, first - 1)) first--;
    if (!this.fits(u, v, first)) return;
    const { view, cells } = this.region;
    let last = first - 1;
    let shadow = 0;
    do {
      cells.push(view.cellAt(u, v, ++last));
      shadow |= view.shadowOf(this.open, cells.at(-1)!);
    } while (last - first + 1 < TILE_DEPTH && this.isAllowed(u, v, last + 1));
    if (bitCount(shadow) < this.leastSamples) cells.length -= last - first + 1;
    else {
      this.region.sampleCount += bitCount(shadow);
      this.add({ u, v, first, last });
    }
  }

  /** An outline without notches and holes is cheaper than the tiles that it takes. */
  private closeNotch(u: number, v: number): void {
    const at = this.origin + v * STRIDE + u;
    if (this.map[at] !== 0) return;
    let count = 0;
    let sum = 0;
    for (const step of AROUND) {
      if (this.map[at + step] === 0) continue;
      count++;
      sum += this.region.tiles[this.map[at + step]! - 1]!.first;
    }
    if (count < NOTCH) return;
    const first = Math.round(sum / count);
    if (this.fits(u, v, first)) this.add({ u, v, first, last: first });
  }

  private fits(u: number, v: number, depth: number): boolean {
    const { bounds, map, region } = this;
    if (Math.max(u - bounds[0]!, bounds[1]! - u, v - bounds[2]!, bounds[3]! - v) >= LONGEST_SIDE) return false;
    if (Math.max(depth - bounds[4]!, bounds[5]! - depth) >= DEEPEST) return false;
    for (const step of AROUND) {
      const other = map[this.origin + v * STRIDE + u + step]!;
      if (other !== 0 && Math.abs(region.tiles[other - 1]!.first - depth) > GREATEST_STEP) return false;
    }
    return true;
  }

  private add(tile: Tile): void {
    this.map[this.origin + tile.v * STRIDE + tile.u] = this.region.tiles.push(tile);
    this.widen(0, tile.u);
    this.widen(2, tile.v);
    this.widen(4, tile.first);
  }

  private widen(at: number, value: number): void {
    this.bounds[at] = Math.min(this.bounds[at]!, value);
    this.bounds[at + 1] = Math.max(this.bounds[at + 1]!, value);
  }
}
