// @ts-nocheck: decorators on functions
import { Items } from '../../assembly/items';
import { first, madd, splat } from './vector';

const PERSPECTIVE = 0;
export const EQUIRECTANGULAR = 1;

/** The angles of (x, y), lane by lane, within 2e-6 radians: a thousandth of a sample in a 4K panorama. */
function anglesOf(y: v128, x: v128): v128 {
  const absX = f32x4.abs(x);
  const absY = f32x4.abs(y);
  const t = f32x4.div(f32x4.pmin(absX, absY), f32x4.pmax(f32x4.pmax(absX, absY), splat(1e-30)));
  const s = f32x4.mul(t, t);
  const high = madd(madd(s, splat(-0.0117212), splat(0.05265332)), s, splat(-0.11643287));
  const inOctant = f32x4.mul(t, madd(madd(madd(high, s, splat(0.19354346)), s, splat(-0.33262347)), s, splat(0.99997726)));
  const inQuadrant = v128.bitselect(f32x4.sub(splat(Mathf.PI / 2), inOctant), inOctant, f32x4.gt(absY, absX));
  const inHalf = v128.bitselect(f32x4.sub(splat(Mathf.PI), inQuadrant), inQuadrant, f32x4.lt(x, splat(0)));
  return v128.bitselect(f32x4.neg(inHalf), inHalf, f32x4.lt(y, splat(0)));
}

/** From (y, z, disparity, x) in a panorama's axes to its longitude, latitude and disparity. */
function toSphere(point: v128): v128 {
  const squares = f32x4.mul(point, point);
  const level = first(squares) + f32x4.extract_lane(squares, 3);
  const across = f32x4.replace_lane(v128.shuffle<f32>(point, point, 3, 3, 3, 3), 1, sqrt(level));
  const disparity = f32x4.extract_lane(point, 2) / sqrt(level + f32x4.extract_lane(squares, 1));
  return f32x4.replace_lane(anglesOf(point, across), 2, disparity);
}

/** The results of the last `mapFour`. */
@unmanaged
class Mapped {
  u: v128;
  v: v128;
  disparity: v128;
}

export const mapped = changetype<Mapped>(memory.data(offsetof<Mapped>(), 16));

/** Takes points from one camera's axes into a picture of another, as miv/render/sources.ts writes it. */
@unmanaged
export class Transfer {
  /** What a point's x, y, z and disparity each add to (y, z, disparity, x) in the other axes. */
  ofX: v128;
  ofY: v128;
  ofZ: v128;
  ofDisparity: v128;
  scale: v128;
  offset: v128;
  projection: i32;

  /** The point is (x, y, z, 1) times its disparity, each in all lanes. Gives u, v, a disparity that is below 0 behind the camera, and 1. */
  @inline
  map(x: v128, y: v128, z: v128, disparity: v128): v128 {
    let point = f32x4.add(madd(this.ofX, x, f32x4.mul(this.ofY, y)), madd(this.ofZ, z, f32x4.mul(this.ofDisparity, disparity)));
    if (this.projection === PERSPECTIVE) point = f32x4.div(point, v128.shuffle<f32>(point, point, 3, 3, 3, 3));
    else if (this.projection === EQUIRECTANGULAR) point = toSphere(point);
    else point = f32x4.div(point, v128.shuffle<f32>(point, point, 2, 2, 3, 3));
    return madd(point, this.scale, this.offset);
  }

  /** The same for four points, one in each lane. */
  @inline
  mapFour(x: v128, y: v128, z: v128, disparity: v128): void {
    let left = this.lane(0, x, y, z, disparity);
    let up = this.lane(1, x, y, z, disparity);
    const forward = this.lane(3, x, y, z, disparity);
    if (this.projection === EQUIRECTANGULAR) {
      const level = madd(forward, forward, f32x4.mul(left, left));
      mapped.disparity = f32x4.div(disparity, f32x4.sqrt(madd(up, up, level)));
      left = anglesOf(left, forward);
      up = anglesOf(up, f32x4.sqrt(level));
    } else {
      const inverse = f32x4.div(splat(1), forward);
      const spread = this.projection === PERSPECTIVE ? inverse : f32x4.div(splat(1), disparity);
      mapped.disparity = f32x4.mul(disparity, inverse);
      left = f32x4.mul(left, spread);
      up = f32x4.mul(up, spread);
    }
    const scale = changetype<usize>(this) + offsetof<Transfer>('scale');
    mapped.u = madd(left, v128.load32_splat(scale), v128.load32_splat(scale, 16));
    mapped.v = madd(up, v128.load32_splat(scale, 4), v128.load32_splat(scale, 20));
  }

  @inline
  private lane(index: i32, x: v128, y: v128, z: v128, disparity: v128): v128 {
    const factors = changetype<usize>(this) + 4 * index;
    return f32x4.add(
      madd(v128.load32_splat(factors), x, f32x4.mul(v128.load32_splat(factors, 16), y)),
      madd(v128.load32_splat(factors, 32), z, f32x4.mul(v128.load32_splat(factors, 48), disparity)),
    );
  }
}

/** The `Rays` of miv/rays.ts in single precision. */
@unmanaged
export class Rays {
  forward: Items<f32>;
  left: Items<f32>;
  level: Items<f32>;
  up: Items<f32>;
  isParallel: i32;

  /** These three give the point of column i and row j as a `Transfer` takes it. */
  @inline
  x(i: i32, j: i32): v128 {
    return splat(this.level[j] * this.forward[i]);
  }

  @inline
  y(i: i32, j: i32, disparity: f32): v128 {
    return splat(this.level[j] * this.left[i] * (this.isParallel ? disparity : 1));
  }

  @inline
  z(j: i32, disparity: f32): v128 {
    return splat(this.up[j] * (this.isParallel ? disparity : 1));
  }
}

/** A sheet as one viewport sees it, as miv/render/sources.ts writes it. */
@unmanaged
export class Source {
  /** What all four lanes of a place that `toSheet` gives must stay below. */
  limits: v128;
  /** Its view's own weight, and what pruned views pass to it. */
  weight: f32;
  inherited: f32;
  /** The disparity between two depth levels, as far as video coding keeps them apart. */
  step: f32;
  /** How far repeated geometry strays from a slope, in samples. */
  stairs: f32;
  /** The disparity of an MPI's layer. */
  layer: f32;
  /** Gives the column and the row plus 1, with whole numbers at the centres of samples. */
  toSheet: Transfer;
  toViewport: Transfer;
  start: i32;
  stride: i32;
  width: i32;
  height: i32;
  /** Pruned views come before the others. */
  isPruned: i32;

  @inline
  holds(place: v128): bool {
    return i32x4.bitmask(v128.and(f32x4.gt(place, splat(0)), f32x4.lt(place, this.limits))) === 15;
  }
}
