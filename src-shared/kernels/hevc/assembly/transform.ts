// 8.6.4.2, as products with the matrix that leave out the rows and columns of zeros.
import { byteAt, intAt, setInt } from './numbers';
import { finalShiftOf, rangeOf } from './residual';
import { cu } from './unit';

/** The first column of the 32x32 matrix: the standard's cosines, in steps of a 128th of a turn. */
const COSINES = memory.data<u8>([
  64, 90, 90, 90, 89, 88, 87, 85, 83, 82, 80, 78, 75, 73, 70, 67, 64, 61, 57, 54, 50, 46, 43, 38, 36, 31, 25, 22, 18, 13, 9, 4,
]);

/** Rows of 32 numbers. The matrix of a smaller block is the start of every second, fourth or eighth row. */
const DCT = memory.data(32 * 32 * 4, 16);
for (let i = 0; i < 32 * 32; i++) {
  const turn = ((i >> 5) * (2 * (i & 31) + 1)) & 127;
  const angle = min(turn, 128 - turn);
  setInt(DCT, i, angle < 32 ? byteAt(COSINES, angle) : -byteAt(COSINES, 64 - angle));
}

const DST = memory.data<i32>([29, 55, 74, 84, 74, 74, 0, -74, 84, -29, -74, 55, 55, -84, 74, -29], 16);

const between = memory.data(32 * 32 * 4, 16);

/** The sum of `count` vectors, each times a number. */
@inline
function weightedSum(vectors: usize, vectorStep: i32, numbers: usize, numberStep: i32, count: i32, sum: v128): v128 {
  for (let k = 0; k < count; k++, vectors += vectorStep, numbers += numberStep)
    sum = i32x4.add(sum, i32x4.mul(v128.load(vectors), v128.load32_splat(numbers)));
  return sum;
}

@inline
function limited(sum: v128): v128 {
  const narrow = i16x8.narrow_i32x4_s(i32x4.shr_s(sum, 7), sum);
  return i32x4.extend_low_i16x8_s(narrow);
}

function transformSmallest(to: usize, from: usize, matrix: usize, step: i32, shift: i32): void {
  for (let y = 0; y < 4; y++)
    v128.store(between + (y << 4), limited(weightedSum(from, 16, matrix + (y << 2), step, 4, i32x4.splat(64))));
  for (let y = 0; y < 4; y++) {
    const sum = weightedSum(matrix, step, between + (y << 4), 4, 4, i32x4.splat(1 << (shift - 1)));
    v128.store(to + (y << 4), i32x4.shr_s(sum, shift));
  }
}

/** Even rows of the matrix are symmetric and odd ones antisymmetric, so each pair of sums gives two results. */
function transformLarger(to: usize, from: usize, log2: i32, columns: i32, rows: i32, shift: i32): void {
  const size = 1 << log2;
  const stride = size << 2;
  const step = 4096 >> log2;
  const zeros = i32x4.splat(0);
  for (let y = 0; y < size >> 1; y++) {
    for (let x = 0; x < columns << 2; x += 16) {
      const even = weightedSum(from + x, 2 * stride, DCT + (y << 2), 2 * step, (rows + 1) >> 1, i32x4.splat(64));
      const odd = weightedSum(from + x + stride, 2 * stride, DCT + step + (y << 2), 2 * step, rows >> 1, zeros);
      v128.store(between + y * stride + x, limited(i32x4.add(even, odd)));
      v128.store(between + (size - 1 - y) * stride + x, limited(i32x4.sub(even, odd)));
    }
  }
  const half = i32x4.splat(1 << (shift - 1));
  for (let y = 0, row = between; y < size; y++, row += stride, to += stride) {
    for (let x = 0; x < stride >> 1; x += 16) {
      const even = weightedSum(DCT + x, 2 * step, row, 8, (columns + 1) >> 1, half);
      const odd = weightedSum(DCT + step + x, 2 * step, row + 4, 8, columns >> 1, zeros);
      const mirrored = i32x4.shr_s(i32x4.sub(even, odd), shift);
      v128.store(to + x, i32x4.shr_s(i32x4.add(even, odd), shift));
      v128.store(to + stride - 16 - x, v128.shuffle<i32>(mirrored, mirrored, 3, 2, 1, 0));
    }
  }
}

/** One pass down the columns, which leaves its result transposed. Extended precision needs sums of 64 bits. */
function widePass(to: usize, from: usize, matrix: usize, step: i32, log2: i32, count: i32, shift: i32, range: i32): void {
  const limit = (<i64>1) << range;
  for (let x = 0; x < 1 << log2; x++) {
    for (let y = 0; y < 1 << log2; y++) {
      let sum = (<i64>1) << (shift - 1);
      for (let k = 0; k < count; k++) sum += <i64>intAt(matrix + k * step, y) * intAt(from, (k << log2) + x);
      setInt(to, (x << log2) + y, <i32>max(-limit, min(limit - 1, sum >> shift)));
    }
  }
}

/** Only the first `columns` and `rows` hold coefficients. */
export function inverseTransform(to: usize, from: usize, plane: i32, log2: i32, columns: i32, rows: i32): void {
  const isSine = cu.isIntra && plane == 0 && log2 == 2;
  const matrix = isSine ? DST : DCT;
  const step = isSine ? 16 : 4096 >> log2;
  const shift = finalShiftOf(plane);
  if (rangeOf(plane) > 15) {
    widePass(between, from, matrix, step, log2, rows, 7, rangeOf(plane));
    widePass(to, between, matrix, step, log2, columns, shift, 31);
  } else if (log2 == 2) transformSmallest(to, from, matrix, step, shift);
  else transformLarger(to, from, log2, columns, rows, shift);
}
