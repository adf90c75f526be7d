import type { Size } from '../../space/box';
import type { Source } from './sources';

const TILE_SHIFT = 4;
const TILE = 1 << TILE_SHIFT;

/** For each square of the viewport, the sources that reach it, in the order in which they were drawn. */
export class Tiles {
  readonly width: number;
  readonly height: number;
  private readonly columns: number;
  private readonly lists: Source[][];

  constructor(size: Size) {
    [this.width, this.height] = [size.width | 0, size.height | 0];
    this.columns = Math.ceil(size.width / TILE);
    this.lists = Array.from({ length: this.columns * Math.ceil(size.height / TILE) }, () => []);
  }

  /** The bounds are inclusive, and inside the viewport. */
  add(source: Source, left: number, top: number, right: number, bottom: number): void {
    for (let y = top >> TILE_SHIFT; y <= bottom >> TILE_SHIFT; y++) {
      for (let x = left >> TILE_SHIFT; x <= right >> TILE_SHIFT; x++) {
        const list = this.lists[y * this.columns + x]!;
        if (list.length === 0 || list[list.length - 1] !== source) list.push(source);
      }
    }
  }

  /** Visits the tiles that any source reaches. `right` and `bottom` are exclusive. */
  forEach(visit: (sources: Source[], left: number, top: number, right: number, bottom: number) => void): void {
    this.lists.forEach((list, i) => {
      const [left, top] = [(i % this.columns) * TILE, ((i / this.columns) | 0) * TILE];
      if (list.length > 0) visit(list, left, top, Math.min(this.width, left + TILE), Math.min(this.height, top + TILE));
    });
  }
}
