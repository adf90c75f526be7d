import { countFrom, sumOf } from '../../base/math';
import { bitCount, CELL_SIDE, lowestBit, voxelsIn } from './cells';
import { allowedAxes } from './facing';
import { Grower, type Region } from './growth';
import { NearestVoxels } from './nearest';
import { Projector, type Piece } from './projection';
import { type Rate } from './settings';
import { View } from './views';
import type { LoosePoint, VoxelCloud } from './voxels';

const ROUNDS = 5;
const ANY_AXIS = 7;
/** In the first round: the least tiles of a piece, and the least open voxels that each shows. */
const LEAST_FIRST_TILES = 16;
const LEAST_FIRST_SAMPLES = 4;
/** A cell that a piece leaves so many open voxels holds a second surface. */
const SECOND_SURFACE = 8;
/** A smaller piece costs more than its points do as RAW points. */
const LEAST_SAMPLES = 10;
/** In squared distance and in units of the rate's tolerance: what a tile must mend, and what a piece must besides. */
const TILE_COST = 6;
const PIECE_COST = 60;
/** In lossless coding, the samples that a tile must show on average to be cheaper than RAW points. */
const LEAST_DENSITY = 6;
/** The squared distance that counts for a voxel with no coded one within reach. */
const UNREACHED = 100;

export interface SegmentedFrame {
  cloud: VoxelCloud;
  pieces: Piece[];
  /** The points that no piece stands for. */
  raw: LoosePoint[];
}

class Segmenter {
  readonly pieces: Piece[] = [];
  /** Masks of the voxels that want coding, and of those that pieces stand for. The others are given up. */
  private readonly open: Int32Array;
  private readonly coded: Int32Array;
  private readonly allowed: Uint8Array;
  /** For each cell, the sum of the squared distances from its open voxels to coded ones. */
  private readonly errors: Float32Array;
  private readonly views: View[];
  private readonly grower: Grower;
  private readonly projector: Projector;
  private readonly isLossless: boolean;

  constructor(
    private readonly cloud: VoxelCloud,
    private readonly rate: Rate,
  ) {
    const { cells } = cloud;
    this.isLossless = !rate.qp;
    this.open = cells.masks.slice();
    this.coded = new Int32Array(cells.masks.length);
    this.allowed = new Uint8Array(cells.cellCount);
    this.errors = new Float32Array(cells.cellCount);
    this.views = countFrom(0, 3).map((axis) => new View(cells, axis));
    this.grower = new Grower(this.allowed, this.open);
    this.projector = new Projector(this.open, this.coded, this.isLossless);
  }

  /** Takes the large pieces, each from the side that it faces. Seeds go from near to far, so fronts come before backs. */
  takeFacing(): void {
    const { corners, cellCount } = this.cloud.cells;
    const { allowed, open } = this;
    allowed.set(allowedAxes(this.cloud.cells));
    for (const view of this.views.toReversed()) {
      const { axis } = view;
      const seeds = countFrom(0, cellCount).filter((cell) => allowed[cell]! & (1 << axis));
      for (const seed of seeds.sort((a, b) => corners[3 * a + axis]! - corners[3 * b + axis]!)) {
        if ((allowed[seed]! & (1 << axis)) === 0 || voxelsIn(open, seed) < LEAST_FIRST_SAMPLES) continue;
        const region = this.grower.grow(view, seed, LEAST_FIRST_SAMPLES, !this.isLossless);
        const isTaken = region.tiles.length >= LEAST_FIRST_TILES && this.isDense(region);
        if (isTaken) this.pieces.push(this.projector.project(region));
        for (const cell of region.cells)
          if (!isTaken || voxelsIn(open, cell) < SECOND_SURFACE) allowed[cell]! &= ~(1 << axis);
      }
    }
  }

  /** Takes what was hidden or too small, each piece from the side that shows most of it. Says whether there was any. */
  takeRest(): boolean {
    const { allowed, open, pieces } = this;
    const before = pieces.length;
    for (let cell = 0; cell < allowed.length; cell++) allowed[cell] = voxelsIn(open, cell) > 0 ? ANY_AXIS : 0;
    for (let seed = allowed.indexOf(ANY_AXIS); seed >= 0; seed = allowed.indexOf(ANY_AXIS, seed + 1)) {
      const region = this.views
        .map((view) => this.grower.grow(view, seed, 1, false))
        .reduce((best, other) => (other.sampleCount >= best.sampleCount ? other : best));
      if (this.pays(region)) pieces.push(this.projector.project(region));
      for (const cell of region.cells) allowed[cell] = 0;
    }
    return pieces.length > before;
  }

  private isDense({ sampleCount, tiles }: Region): boolean {
    return !this.isLossless || sampleCount >= LEAST_DENSITY * tiles.length;
  }

  private pays(region: Region): boolean {
    if (region.sampleCount < LEAST_SAMPLES || !this.isDense(region)) return false;
    const cost = this.rate.squaredTolerance * (PIECE_COST + TILE_COST * region.tiles.length);
    return sumOf(region.cells, (cell) => this.errors[cell]!) >= cost;
  }

  /** Gives up the open voxels that lie so near a coded one, and measures the others. */
  giveUp(squaredTolerance: number): void {
    if (this.isLossless) return;
    const { open, errors } = this;
    const { cells } = this.cloud;
    const search = new NearestVoxels(cells, this.coded);
    errors.fill(0);
    for (let cell = 0; cell < cells.cellCount; cell++) {
      if (voxelsIn(open, cell) === 0) continue;
      search.moveTo(cells, cell);
      for (let half = 0; half < 2; half++) {
        for (let word = open[2 * cell + half]!; word !== 0; word &= word - 1) {
          const distance = search.find(32 * half + lowestBit(word)) > 0 ? search.squaredDistance : UNREACHED;
          if (distance <= squaredTolerance) open[2 * cell + half]! &= ~(word & -word);
          else errors[cell]! += distance;
        }
      }
    }
  }

  openPoints(): LoosePoint[] {
    const { cells, colours } = this.cloud;
    const points: LoosePoint[] = [];
    this.open.forEach((bits, word) => {
      for (let rest = bits; rest !== 0; rest &= rest - 1) {
        const place = 32 * (word & 1) + lowestBit(rest);
        const along = (axis: number): number =>
          CELL_SIDE * cells.corners[3 * (word >> 1) + axis]! + ((place >> (2 * axis)) & 3);
        const at = 3 * (cells.starts[word]! + bitCount(cells.masks[word]! & ~(-1 << place)));
        points.push([along(0), along(1), along(2), colours?.[at] ?? 0, colours?.[at + 1] ?? 0, colours?.[at + 2] ?? 0]);
      }
    });
    return points;
  }
}

/** Cuts a cloud into pieces of surface. `duplicates` become RAW points. */
export function segment(cloud: VoxelCloud, duplicates: readonly LoosePoint[], rate: Rate): SegmentedFrame {
  const segmenter = new Segmenter(cloud, rate);
  segmenter.takeFacing();
  for (let round = 0; round < ROUNDS; round++) {
    segmenter.giveUp(rate.squaredTolerance);
    if (!segmenter.takeRest()) break;
  }
  segmenter.giveUp(UNREACHED - 1);
  const pieces = segmenter.pieces.filter(({ shown }) => shown.length > 0);
  return { cloud, pieces, raw: segmenter.openPoints().concat(duplicates) };
}
