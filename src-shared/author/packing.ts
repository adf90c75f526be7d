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
    const placement = { ...corner, isTransposed };
    this.take(shape, placement);
    return placement;
  }

  take(shape: Shape, { x: left, y: top, isTransposed }: Placement): void {
    const [width, height] = isTransposed ? [shape.height, shape.width] : [shape.width, shape.height];
    for (let y = 0; y < height; y++) {
      const runs = (this.freeRuns[top + y] ??= new Uint16Array(this.width).fill(1));
      for (let x = 0; x < width; x++) {
        if (shape.used?.[isTransposed ? x * shape.width + y : y * shape.width + x] !== 0) runs[left + x] = 0;
      }
      for (let x = this.width - 1, run = 0; x >= 0; x--) runs[x] = run = runs[x] === 0 ? 0 : run + 1;
    }
    this.height = Math.max(this.height, top + height);
  }

  /** How far a rectangle must at least move right before it can be free; 0 if it is. */
  stepFrom(x: number, y: number, width: number, height: number): number {
    for (let row = y; row < y + height; row++) {
      const run = this.freeRuns[row]?.[x] ?? width;
      if (run < width) return run + 1;
    }
    return 0;
  }

  /** The first corner at which a rectangle is free. */
  find(width: number, height: number): { x: number; y: number } | undefined {
    const size = `${width} ${height}`;
    for (let y = this.firstRows.get(size) ?? 0; width <= this.width && y + height <= this.maxHeight; y++) {
      this.firstRows.set(size, y);
      for (let x = 0, step = 0; x + width <= this.width; x += step) {
        step = this.stepFrom(x, y, width, height);
        if (step === 0) return { x, y };
      }
    }
    return undefined;
  }
}

/** A shape for one atlas, and where it lies from the corner that it shares with others. */
interface Layer extends Shape {
  packer: Packer;
  x: number;
  y: number;
}

/** Places shapes upright in several atlases at once, which have one width, hold them all, and are as high as need be. */
export function placeTogether(layers: readonly Layer[]): { x: number; y: number } {
  const first = layers[0]!;
  const lastX = first.packer.width - Math.max(...layers.map(({ x, width }) => x + width));
  for (let y = Math.max(0, first.packer.find(first.width, first.height)!.y - first.y); ; y++) {
    for (let x = 0, step = 0; x <= lastX; x += step) {
      step = 0;
      for (let i = 0; i < layers.length && step === 0; i++) {
        const layer = layers[i]!;
        step = layer.packer.stepFrom(x + layer.x, y + layer.y, layer.width, layer.height);
      }
      if (step > 0) continue;
      for (const layer of layers) layer.packer.take(layer, { x: x + layer.x, y: y + layer.y, isTransposed: false });
      return { x, y };
    }
  }
}
