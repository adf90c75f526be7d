import type { PatchLayout } from './patch-layout';
import { packSample, type Points } from './points';

/** One sample of a patch: its points differ only along the projection axis. */
export class Column {
  u = 0;
  v = 0;
  x = 0;
  y = 0;

  constructor(
    readonly layout: PatchLayout,
    private readonly points: Points,
  ) {}

  moveTo(u: number, v: number, x: number, y: number): void {
    this.u = u;
    this.v = v;
    this.x = x;
    this.y = y;
  }

  /** 23090-5, H.11.5, from the coordinate along the projection axis. */
  add(coordinate: number, kind: number, sample = packSample(this.x, this.y)): void {
    const { projection, patch, originU, originV } = this.layout;
    const at = this.points.add(sample, kind);
    const { positions } = this.points;
    positions[at + projection.axisU] = originU + this.u * patch.lodX;
    positions[at + projection.axisV] = originV + this.v * patch.lodY;
    positions[at + projection.axisD] = coordinate;
  }

  /** Adds the points strictly between two coordinates, upwards. */
  fill(a: number, b: number, kind: number): void {
    for (let coordinate = Math.min(a, b) + 1; coordinate < Math.max(a, b); coordinate++) this.add(coordinate, kind);
  }
}
