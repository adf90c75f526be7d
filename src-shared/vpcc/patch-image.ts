import { valueAt, type CodedPlane } from './atlas-input';
import type { PatchLayout } from './patch-layout';
import type { SampleMask } from './sample-mask';

/** A patch's own occupancy and depth along its own axes, in an empty margin, for 23090-5, H.10.2.2. */
export class PatchImage {
  readonly stride: number;
  readonly occupied: Uint8Array;
  readonly depths: Uint16Array;
  /** The occupied samples with an empty one beside, above or below them. Only these can be removed. */
  edge: number[] = [];
  /** H.10.2.2.2: x, y and z of the occupied samples that are within two steps of an empty one. */
  readonly borderPoints: number[] = [];
  readonly least = [Infinity, Infinity, Infinity];
  readonly most = [-Infinity, -Infinity, -Infinity];
  private readonly steps: number[];

  constructor(
    readonly layout: PatchLayout,
    private readonly margin: number,
    mask: SampleMask,
    geometry: CodedPlane,
  ) {
    const stride = (this.stride = Math.max(0, layout.reach.endU - layout.reach.u) + 2 * margin);
    const occupied = (this.occupied = new Uint8Array(areaOf(layout, margin)));
    const depths = (this.depths = new Uint16Array(occupied.length));
    this.steps = [-stride, -1, 1, stride];
    const { ux, uy } = layout.axes;
    this.forEachRow((at, end, x, y) => {
      for (; at < end; at++, x += ux, y += uy) {
        if (!mask.has(x, y)) continue;
        occupied[at] = 1;
        depths[at] = valueAt(geometry, x, y);
      }
    });
    for (let at = stride; at < occupied.length; at++)
      if (occupied[at] && this.neighbourCount(at) < 4) this.edge.push(at);
    for (const at of this.withNeighbours(this.edge).sort()) this.addBorderPoint(at);
  }

  indexOf(u: number, v: number): number {
    const { reach } = this.layout;
    return (v - reach.v + this.margin) * this.stride + u - reach.u + this.margin;
  }

  /** Each row of each of its blocks, as a range of indices and the atlas position of the first. */
  forEachRow(visit: (start: number, end: number, x: number, y: number) => void): void {
    const { layout } = this;
    layout.forEachBlock(({ u, v, endU, endV }) => {
      for (; v < endV; v++) visit(this.indexOf(u, v), this.indexOf(endU, v), layout.x(u, v), layout.y(u, v));
    });
  }

  neighbourCount(at: number): number {
    const { occupied, stride } = this;
    return occupied[at - 1]! + occupied[at + 1]! + occupied[at - stride]! + occupied[at + stride]!;
  }

  remove(samples: number[]): void {
    for (const at of samples) this.occupied[at] = 0;
    this.edge = [...this.withNeighbours(samples, this.edge)].filter((at) => this.neighbourCount(at) < 4);
  }

  /** 1 for each sample that has an empty one in its 5×5 window, if it is itself occupied. */
  boundary(): Uint8Array {
    const { occupied, stride } = this;
    const result = new Uint8Array(occupied.length);
    for (const at of this.edge) {
      for (const step of this.steps) {
        if (occupied[at + step]) continue;
        for (let row = at + step - 2 * stride; row <= at + step + 2 * stride; row += stride)
          for (let i = row - 2; i <= row + 2; i++) result[i] = 1;
      }
    }
    return result;
  }

  /** Those that are occupied among `others` and the neighbours of `samples`, each once. */
  private withNeighbours(samples: number[], others = samples): Int32Array {
    const { occupied } = this;
    const found: number[] = [];
    const take = (at: number): void => {
      if (occupied[at] === 1) found.push(at);
      // Hidden until all are listed.
      occupied[at] = 0;
    };
    others.forEach(take);
    for (const at of samples) for (const step of this.steps) take(at + step);
    for (const at of found) occupied[at] = 1;
    return new Int32Array(found);
  }

  private addBorderPoint(at: number): void {
    const { layout, margin, stride, least, most } = this;
    const { reach, projection, patch } = layout;
    for (let axis = 0; axis < 3; axis++) {
      const value =
        axis === projection.axisU
          ? layout.originU + ((at % stride) - margin + reach.u) * patch.lodX
          : axis === projection.axisV
            ? layout.originV + (Math.floor(at / stride) - margin + reach.v) * patch.lodY
            : layout.coordinateOf(this.depths[at]!);
      this.borderPoints.push(value);
      least[axis] = Math.min(least[axis]!, value);
      most[axis] = Math.max(most[axis]!, value);
    }
  }

  /** H.10.2.2.3 */
  touches(other: PatchImage): boolean {
    return (
      other !== this &&
      this.least.every((least, axis) => least <= other.most[axis]! && this.most[axis]! >= other.least[axis]!)
    );
  }
}

export const areaOf = ({ reach }: PatchLayout, margin: number): number =>
  (Math.max(0, reach.endU - reach.u) + 2 * margin) * (Math.max(0, reach.endV - reach.v) + 2 * margin);
