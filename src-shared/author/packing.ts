/** A patch to be placed, in blocks. */
export interface Shape {
  width: number;
  height: number;
  /** In raster order, 1 for each block that it uses; without this it uses all. */
  used?: Uint8Array;
}

/** In blocks. A transposed shape has orientation 1. */
export interface Placement {
  x: number;
  y: number;
  isTransposed: boolean;
}

/**
 * Fills an atlas from the top. A rectangle may cover the unused blocks of shapes placed before it, since the later
 * patch wins a block: so code the patches in the order in which they were placed, and place the largest first.
 */
export class Packer {
  /** The rows that are in use. */
  height = 0;
  /** For each block: how many free blocks start there, going right. */
  private readonly freeRuns: Uint16Array[] = [];
  /** For each size tried: the row above which it can no longer fit. */
  private readonly firstRows = new Map<string, number>();

  constructor(
    readonly width: number,
    private readonly maxHeight = Infinity,
  ) {}

  /** Nothing if there is no room. */
  place(shape: Shape): Placement | undefined {
    const upright = this.find(shape.width, shape.height);
    const transposed = this.find(shape.height, shape.width);
    const isTransposed =
      transposed !== undefined && (!upright || transposed.y + shape.width < upright.y + shape.height);
    const corner = isTransposed ? transposed : upright;
    if (!corner) return undefined;
    const [width, height] = isTransposed ? [shape.height, shape.width] : [shape.width, shape.height];
    for (let y = 0; y < height; y++) {
      const runs = (this.freeRuns[corner.y + y] ??= new Uint16Array(this.width).fill(1));
      for (let x = 0; x < width; x++) {
        if (shape.used?.[isTransposed ? x * shape.width + y : y * shape.width + x] !== 0) runs[corner.x + x] = 0;
      }
      for (let x = this.width - 1, run = 0; x >= 0; x--) runs[x] = run = runs[x] === 0 ? 0 : run + 1;
    }
    this.height = Math.max(this.height, corner.y + height);
    return { ...corner, isTransposed };
  }

  private find(width: number, height: number): { x: number; y: number } | undefined {
    const size = `${width} ${height}`;
    for (let y = this.firstRows.get(size) ?? 0; width <= this.width && y + height <= this.maxHeight; y++) {
      this.firstRows.set(size, y);
      for (let x = 0; x + width <= this.width;) {
        let run = width;
        for (let row = y; row < y + height && run >= width; row++) run = this.freeRuns[row]?.[x] ?? width;
        if (run >= width) return { x, y };
        x += run + 1;
      }
    }
    return undefined;
  }
}
