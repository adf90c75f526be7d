import { CELL_SIDE, lowestBit } from './cells';
import { TILE_DEPTH, type Region, type Tile } from './growth';
import type { View } from './views';

/** The back of a surface lies at most this far behind its front. */
const THICKNESS = { lossless: 4, lossy: 3 };
/** A surface is followed from sample to sample over steps of at most this. */
const STEEPEST = 2;
/** In cells, on either side of those that a tile may stand for. */
const MARGIN = TILE_DEPTH / 2;

export const TILE_SAMPLES = CELL_SIDE * CELL_SIDE;

/** A region with the depth of its samples. Depths are coordinates along its axis. */
export interface Piece {
  axis: number;
  /** For each tile: u and v in tiles, and its mean depth. */
  tiles: Int16Array;
  /** For each tile, a bit for each sample that shows a voxel. The others have the depths of the nearest that does. */
  shown: Uint16Array;
  /** For each tile and sample: the depths of the front and of the back of the surface. */
  fronts: Int16Array;
  backs: Int16Array;
}

/** For each sample of a tile, the samples that share an edge with it. */
const BESIDE = Uint16Array.from({ length: TILE_SAMPLES }, (_, sample) => {
  const bit = 1 << sample;
  return ((bit << 1) & 0xeeee) | ((bit >> 1) & 0x7777) | (bit << 4) | (bit >> 4);
});

const bitsFrom = (least: number, most: number): number =>
  (-1 << Math.max(0, least)) & (-1 >>> (31 - Math.min(31, most)));

/** Takes the depths of regions, and moves the voxels that those stand for from `open` to `coded`. */
export class Projector {
  /** For each sample of the tile at hand, a bit for each depth that has a voxel, and for each that has an open one. */
  private readonly columns = new Int32Array(TILE_SAMPLES);
  private readonly openColumns = new Int32Array(TILE_SAMPLES);
  /** The cells of those 32 depths. */
  private readonly stack = new Int32Array(TILE_DEPTH + 2 * MARGIN);
  private readonly fronts = new Int32Array(TILE_SAMPLES);
  private readonly backs = new Int32Array(TILE_SAMPLES);

  constructor(
    private readonly open: Int32Array,
    private readonly coded: Int32Array,
    private readonly isLossless: boolean,
  ) {}

  project({ view, tiles }: Region): Piece {
    const places = new Int16Array(3 * tiles.length);
    const shown = new Uint16Array(tiles.length);
    const [fronts, backs] = [new Int16Array(TILE_SAMPLES * tiles.length), new Int16Array(TILE_SAMPLES * tiles.length)];
    let count = 0;
    for (const tile of tiles) {
      this.load(view, tile);
      shown[count] = this.chooseSurface(tile);
      if (shown[count] === 0) continue;
      this.markCoded(view, shown[count]!);
      this.extend(shown[count]!);
      const base = CELL_SIDE * (tile.first - MARGIN);
      let sum = 0;
      for (let sample = 0; sample < TILE_SAMPLES; sample++) {
        sum += fronts[TILE_SAMPLES * count + sample] = base + this.fronts[sample]!;
        backs[TILE_SAMPLES * count + sample] = base + this.backs[sample]!;
      }
      places[3 * count] = tile.u;
      places[3 * count + 1] = tile.v;
      places[3 * count++ + 2] = sum / TILE_SAMPLES;
    }
    return {
      axis: view.axis,
      tiles: places.subarray(0, 3 * count),
      shown: shown.subarray(0, count),
      fronts: fronts.subarray(0, TILE_SAMPLES * count),
      backs: backs.subarray(0, TILE_SAMPLES * count),
    };
  }

  private load(view: View, { u, v, first }: Tile): void {
    const { columns, openColumns, stack, open } = this;
    columns.fill(0);
    openColumns.fill(0);
    for (let level = 0; level < stack.length; level++) {
      const cell = (stack[level] = view.cellAt(u, v, first - MARGIN + level));
      for (let half = 0; cell >= 0 && half < 2; half++) {
        for (let word = view.cells.masks[2 * cell + half]!; word !== 0; word &= word - 1) {
          const place = 32 * half + lowestBit(word);
          const depth = CELL_SIDE * level + view.depths[place]!;
          columns[view.samples[place]!]! |= 1 << depth;
          openColumns[view.samples[place]!]! |= ((open[2 * cell + half]! >>> place) & 1) << depth;
        }
      }
    }
  }

  /**
   * A sample takes the first open voxel of the tile's own cells. In lossy coding the others follow the surface on into
   * other patches' voxels, since occupancy is coarse and would make points of them anyway. Gives the samples taken.
   */
  private chooseSurface({ first, last }: Tile): number {
    const { columns, openColumns, fronts, backs } = this;
    const own = bitsFrom(CELL_SIDE * MARGIN, CELL_SIDE * (MARGIN + last - first + 1) - 1);
    let shown = 0;
    for (let sample = 0; sample < TILE_SAMPLES; sample++) shown |= this.take(sample, openColumns[sample]! & own);
    if (this.isLossless) return shown;
    if (shown === 0)
      for (let sample = 0; sample < TILE_SAMPLES; sample++) shown |= this.take(sample, columns[sample]! & own);
    for (let before = 0; shown !== before && shown !== 0xffff;) {
      before = shown;
      for (let rest = ~before & 0xffff; rest !== 0; rest &= rest - 1) {
        const sample = lowestBit(rest);
        if ((before & BESIDE[sample]!) === 0) continue;
        const other = lowestBit(before & BESIDE[sample]!);
        shown |= this.take(sample, columns[sample]! & bitsFrom(fronts[other]! - STEEPEST, backs[other]! + STEEPEST));
      }
    }
    return shown;
  }

  /** Gives the sample's bit if there is a candidate. */
  private take(sample: number, candidates: number): number {
    if (candidates === 0) return 0;
    const column = (this.isLossless ? this.openColumns : this.columns)[sample]!;
    const thickness = this.isLossless ? THICKNESS.lossless : THICKNESS.lossy;
    let front = lowestBit(candidates);
    for (
      const least = Math.max(0, front - thickness);
      !this.isLossless && front > least && (column >>> (front - 1)) & 1;
    )
      front--;
    this.fronts[sample] = front;
    this.backs[sample] = 31 - Math.clz32(column & bitsFrom(front, front + thickness));
    return 1 << sample;
  }

  /** Lossy coding lets front and back stand for what lies between them. */
  private markCoded({ places }: View, shown: number): void {
    const { columns, stack, fronts, backs, open, coded } = this;
    for (let rest = shown; rest !== 0; rest &= rest - 1) {
      const sample = lowestBit(rest);
      const front = fronts[sample]!;
      const back = backs[sample]!;
      let depths = this.isLossless ? (1 << front) | (1 << back) : columns[sample]! & bitsFrom(front, back);
      for (; depths !== 0; depths &= depths - 1) {
        const depth = lowestBit(depths);
        const place = places[4 * sample + (depth & 3)]!;
        const word = 2 * stack[depth >> 2]! + (place >> 5);
        open[word]! &= ~(1 << place);
        coded[word]! |= 1 << place;
      }
    }
  }

  private extend(shown: number): void {
    const { fronts, backs } = this;
    for (let known = shown; known !== 0xffff;) {
      const before = known;
      for (let rest = ~before & 0xffff; rest !== 0; rest &= rest - 1) {
        const sample = lowestBit(rest);
        if ((before & BESIDE[sample]!) === 0) continue;
        const other = lowestBit(before & BESIDE[sample]!);
        fronts[sample] = fronts[other]!;
        backs[sample] = backs[other]!;
        known |= 1 << sample;
      }
    }
  }
}
