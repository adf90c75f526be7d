// 8.7.2.2 to 8.7.2.4: each block marks its edges as it is decoded, and the strongest mark is the boundary strength.
import { halfOf, motionAt, pictureOf, vectorX, vectorY } from './motion';
import { samples } from './parameters';
import { horizontalEdges, squareAt, squareStride, verticalEdges } from './picture';

export const INTER_EDGE = 1;
export const INTRA_EDGE = 2;

@inline
function mark(at: usize, strength: i32): void {
  store<u8>(at, load<u8>(at) | strength);
}

/** All four sides, as far as they lie on the grid of 8x8 samples. */
export function markEdges(x: i32, y: i32, size: i32, strength: i32): void {
  if (!samples) return;
  for (let side = 0; side <= size; side += size) {
    if (((x + side) & 7) == 0)
      for (let k = 0, at = verticalEdges + squareAt(x + side, y); k < size; k += 4, at += squareStride) mark(at, strength);
    if (((y + side) & 7) == 0)
      for (let k = 0, at = horizontalEdges + squareAt(x, y + side); k < size; k += 4, at++) mark(at, strength);
  }
}

@inline
function isNear(a: u64, b: u64): bool {
  return pictureOf(a) == pictureOf(b) && abs(vectorX(a) - vectorX(b)) < 4 && abs(vectorY(a) - vectorY(b)) < 4;
}

function movesApart(p: v128, q: v128): bool {
  if (isNear(halfOf(p, 0), halfOf(q, 0)) && isNear(halfOf(p, 1), halfOf(q, 1))) return false;
  return !(isNear(halfOf(p, 0), halfOf(q, 1)) && isNear(halfOf(p, 1), halfOf(q, 0)));
}

@inline
function markIfApart(at: usize, p: v128, q: v128): void {
  if (v128.any_true(v128.xor(p, q)) && movesApart(p, q)) mark(at, INTER_EDGE);
}

/** The left and upper side. What is read of an intra neighbour is stale, but its own mark is stronger. */
export function markMotionEdges(x: i32, y: i32, w: i32, h: i32, motion: v128): void {
  if (x > 0 && (x & 7) == 0)
    for (let k = y; k < y + h; k += 4) markIfApart(verticalEdges + squareAt(x, k), motionAt(x - 1, k), motion);
  if (y > 0 && (y & 7) == 0)
    for (let k = x; k < x + w; k += 4) markIfApart(horizontalEdges + squareAt(k, y), motionAt(k, y - 1), motion);
}
