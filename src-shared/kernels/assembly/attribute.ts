// 23090-5, B.2.5 and H.11.2.1. An attribute is converted in squares of 16×16 samples, and only where there are points.
import { clamp, Items, NONE, recordAt } from './items';
import { Plane } from './plane';
import { kinds, samples } from './points';
import { readSitedChroma } from './sited-chroma';
import { readWideChroma, readWideLuma } from './widening';

const AREA = 256;
/** A packed sample with these bits cleared is the corner of its square. */
const WITHIN_SQUARE = 0x000f000f;

/** As nominal/attribute-frame.ts writes it. */
@unmanaged
class AttributeFrame {
  /** A `Plane` for each map and channel. */
  planes: usize;
  /** For each map, the map that it is a difference from, or `NONE`. */
  predictors: Items<i32>;
  mapCount: i32;
  dimension: i32;
  isYCbCr: i32;
  /** Chroma420LocType */
  chromaLocation: i32;
  largest: i32;
  width: i32;
  height: i32;
  /** Converted squares are kept a while, since RAW patches and blocks of other sizes come back to them. */
  slotCount: i32;
  corners: Items<i32>;
  /** By slot, map and channel, then in raster order. */
  squares: Items<u16>;

  /** The square at a corner, or nothing if that is outside the picture. */
  square(corner: i32): Items<u16> | null {
    const x = corner & 0xffff;
    const y = corner >>> 16;
    if (x >= this.width || y >= this.height) return null;
    const slot = ((x + 9 * y) >> 4) % this.slotCount;
    const square = this.squares.from(slot * this.mapCount * this.dimension * AREA);
    if (this.corners[slot] !== corner) for (let map = 0; map < this.mapCount; map++) this.convert(x, y, map, square);
    this.corners[slot] = corner;
    return square;
  }

  private convert(x: i32, y: i32, map: i32, square: Items<u16>): void {
    const length = this.dimension * AREA;
    const own = square.from(map * length);
    for (let c = 0; c < this.dimension; c++) {
      const plane = recordAt<Plane>(this.planes, map * this.dimension + c);
      const out = own.from(c * AREA);
      if (!plane.samples) for (let i = 0; i < AREA; i++) out[i] = this.isYCbCr && c > 0 ? 32768 : 0;
      else if (!this.isYCbCr) plane.readSquare(x, y, out);
      else if (c === 0) readWideLuma(plane, x, y, out);
      else if (plane.shiftY && this.chromaLocation) readSitedChroma(plane, x, y, this.chromaLocation, out);
      else readWideChroma(plane, x, y, out);
    }
    if (this.predictors[map] === NONE) return;
    // B.3.8. Like TMC2, it adds Y'CbCr maps after widening them.
    const prediction = square.from(this.predictors[map] * length);
    const zero = (this.largest + 1) >> 1;
    for (let i = 0; i < length; i++) own[i] = u16(clamp(i32(own[i]) + i32(prediction[i]) - zero, this.largest));
  }
}

/** Gives some points the values at their samples. Is false if some lie outside the picture: those get zeros. */
export function readAttribute(frame: AttributeFrame, start: i32, end: i32, values: Items<u16>): bool {
  const dimension = frame.dimension;
  const ownSamples = samples;
  const ownKinds = kinds;
  let isWhole = true;
  for (let point = start; point < end; ) {
    const corner = ownSamples[point] & ~WITHIN_SQUARE;
    const square = frame.square(corner);
    if (!square) {
      for (let c = 0; c < dimension; c++) values[point * dimension + c] = 0;
      isWhole = false;
      point++;
      continue;
    }
    for (; point < end; point++) {
      const within = ownSamples[point] ^ corner;
      if (within & ~WITHIN_SQUARE) break;
      const from = square.from(i32(ownKinds[point] & 15) * dimension * AREA + ((within | (within >> 12)) & 255));
      const to = values.from(point * dimension);
      if (dimension === 3) {
        to[0] = from[0];
        to[1] = from[AREA];
        to[2] = from[2 * AREA];
      } else for (let c = 0; c < dimension; c++) to[c] = from[c * AREA];
    }
  }
  return isWhole;
}
