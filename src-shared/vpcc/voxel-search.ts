import { NONE, type CellIndex } from './cell-index';
import { scratch } from '../scratch';

/** The cell size of the index that a search needs. */
export const BRICK_SIDE = 8;
const BRICK_VOXELS = BRICK_SIDE ** 3;
const MOST_BRICKS = 2048;

/** A search goes no further than this, which is two cells. */
const RADIUS = 16;
const NEARBY_SIDE = 5;
const UNKNOWN = -2;

/** More points than this at one place are not all found. */
const MOST_FOUND = 256;

let steps: Int16Array | undefined;

/** The steps to all voxels within the radius, nearest first: x, y, z and the squared distance. */
function stepsByDistance(): Int16Array {
  const shells: number[][] = Array.from({ length: RADIUS ** 2 + 1 }, () => []);
  for (let z = -RADIUS; z <= RADIUS; z++)
    for (let y = -RADIUS; y <= RADIUS; y++)
      for (let x = -RADIUS; x <= RADIUS; x++) shells[x * x + y * y + z * z]?.push(x, y, z, x * x + y * y + z * z);
  const all = new Int16Array(shells.reduce((sum, { length }) => sum + length, 0));
  shells.reduce((at, shell) => (all.set(shell, at), at + shell.length), 0);
  return all;
}

/**
 * 23090-5, H.12.8.4: the nearest points, by looking at voxels in order of distance. The voxels of a cell are filled
 * in when a search first comes by.
 *
 * Equally distant points are common, and TMC2 picks among them by the layout of its k-d tree. Here they share the
 * places that are left, which gives the mean of what any order could give.
 */
export class VoxelSearch {
  readonly found = new Int32Array(MOST_FOUND);
  readonly distances2 = new Int32Array(MOST_FOUND);
  /** 1, or less for the farthest if there are more of them than places. */
  readonly shares = new Float64Array(MOST_FOUND);
  private readonly steps = (steps ??= stepsByDistance());
  /** For each voxel of each brick, a point in it; `next` leads to the others. */
  private readonly voxels = scratch('voxels', Int32Array, MOST_BRICKS * BRICK_VOXELS);
  private readonly next: Int32Array;
  private readonly brickOfCell: Int32Array;
  private brickCount = MOST_BRICKS;
  /** The bricks round the cell of the last search. */
  private readonly nearby = new Int32Array(NEARBY_SIDE ** 3);
  private cellX = 0;
  private cellY = 0;
  private cellZ = 0;

  /** `roles` has bits for each point, by which a search chooses. */
  constructor(
    private readonly index: CellIndex,
    private readonly positions: Float32Array,
    private readonly roles: Uint8Array,
  ) {
    this.next = scratch('next in voxel', Int32Array, roles.length);
    this.brickOfCell = scratch('bricks', Int32Array, index.cellCount);
  }

  /** Finds the `wanted` points of a role that are nearest to a point, and gives how many entries it has filled. */
  find(point: number, wanted: number, role: number): number {
    const { positions, steps, voxels, next, nearby, roles, found, distances2, shares } = this;
    const x = positions[3 * point]! | 0;
    const y = positions[3 * point + 1]! | 0;
    const z = positions[3 * point + 2]! | 0;
    this.enterCell(x >> 3, y >> 3, z >> 3);
    let count = 0;
    let nearer = 0;
    for (let at = 0, shell = 0; at < steps.length; at += 4) {
      if (steps[at + 3] !== shell) {
        if (count >= wanted) break;
        shell = steps[at + 3]!;
        nearer = count;
      }
      const i = (x & 7) + RADIUS + steps[at]!;
      const j = (y & 7) + RADIUS + steps[at + 1]!;
      const k = (z & 7) + RADIUS + steps[at + 2]!;
      const place = (i >> 3) + NEARBY_SIDE * ((j >> 3) + NEARBY_SIDE * (k >> 3));
      let brick = nearby[place]!;
      if (brick === UNKNOWN) brick = nearby[place] = this.brickAt((i >> 3) - 2, (j >> 3) - 2, (k >> 3) - 2);
      if (brick === NONE) continue;
      let other = voxels[brick + (i & 7) + ((j & 7) << 3) + ((k & 7) << 6)]!;
      for (; other !== NONE && count < MOST_FOUND; other = next[other]!) {
        if ((roles[other]! & role) === 0) continue;
        found[count] = other;
        distances2[count++] = shell;
      }
    }
    const share = count > wanted ? (wanted - nearer) / (count - nearer) : 1;
    for (let i = 0; i < count; i++) shares[i] = i < nearer ? 1 : share;
    return count;
  }

  private enterCell(x: number, y: number, z: number): void {
    if (this.brickCount + this.nearby.length > MOST_BRICKS) {
      this.brickCount = 0;
      this.brickOfCell.fill(NONE, 0, this.index.cellCount);
    } else if (x === this.cellX && y === this.cellY && z === this.cellZ) return;
    this.cellX = x;
    this.cellY = y;
    this.cellZ = z;
    this.nearby.fill(UNKNOWN);
  }

  /** Where the voxels start of the cell that is so many cells away. */
  private brickAt(dx: number, dy: number, dz: number): number {
    const { index, positions, voxels, next } = this;
    const cell = index.find(this.cellX + dx, this.cellY + dy, this.cellZ + dz);
    if (cell === NONE) return NONE;
    if (this.brickOfCell[cell] !== NONE) return this.brickOfCell[cell]!;
    const brick = (this.brickOfCell[cell] = this.brickCount++ * BRICK_VOXELS);
    voxels.fill(NONE, brick, brick + BRICK_VOXELS);
    const { spans } = index;
    for (let span = index.lastSpan[cell]!; span !== NONE; span = spans[span + 3]!) {
      for (let point = spans[span]!, end = spans[span + 1]!; point < end; point++) {
        const voxel =
          brick +
          (positions[3 * point]! & 7) +
          ((positions[3 * point + 1]! & 7) << 3) +
          ((positions[3 * point + 2]! & 7) << 6);
        next[point] = voxels[voxel]!;
        voxels[voxel] = point;
      }
    }
    return brick;
  }
}
