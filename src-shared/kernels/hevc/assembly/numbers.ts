@inline
export function clip(low: i32, high: i32, value: i32): i32 {
  return max(low, min(high, value));
}

@inline
export function floorLog2(value: i32): i32 {
  return 31 - clz(value);
}

@inline
export function byteAt(table: usize, index: i32): i32 {
  return load<u8>(table + index);
}

@inline
export function sampleAt(row: usize, index: i32): i32 {
  return load<u16>(row + (index << 1));
}

@inline
export function setSample(row: usize, index: i32, value: i32): void {
  store<u16>(row + (index << 1), value);
}

@inline
export function intAt(table: usize, index: i32): i32 {
  return load<i32>(table + (index << 2));
}

@inline
export function setInt(table: usize, index: i32, value: i32): void {
  store<i32>(table + (index << 2), value);
}

/** Stores four 32-bit lanes as samples, with negative ones as 0. */
@inline
export function storeFour(at: usize, lanes: v128): void {
  v128.store64_lane(at, i16x8.narrow_i32x4_u(lanes, lanes), 0);
}

/** Stores the first `count` of eight samples; `count` is even, and may be more than eight. */
@inline
export function storeUpTo(at: usize, lanes: v128, count: i32): void {
  if (count >= 8) v128.store(at, lanes);
  else if (count == 2) v128.store32_lane(at, lanes, 0);
  else {
    v128.store64_lane(at, lanes, 0);
    if (count == 6) v128.store32_lane(at, lanes, 2, 8);
  }
}

@inline
export function zipLow(a: v128, b: v128): v128 {
  return v128.shuffle<i16>(a, b, 0, 8, 1, 9, 2, 10, 3, 11);
}

@inline
export function zipHigh(a: v128, b: v128): v128 {
  return v128.shuffle<i16>(a, b, 4, 12, 5, 13, 6, 14, 7, 15);
}

@inline
export function zipLowPairs(a: v128, b: v128): v128 {
  return v128.shuffle<i32>(a, b, 0, 4, 1, 5);
}

@inline
export function zipHighPairs(a: v128, b: v128): v128 {
  return v128.shuffle<i32>(a, b, 2, 6, 3, 7);
}

/** Strides are in bytes, here and everywhere. */
export function copyBlock(to: usize, toStride: i32, from: usize, fromStride: i32, columns: i32, rows: i32): void {
  for (let y = 0; y < rows; y++, to += toStride, from += fromStride)
    for (let x = 0; x < columns; x += 8) storeUpTo(to + (x << 1), v128.load(from + (x << 1)), columns - x);
}

export function fillBlock(to: usize, stride: i32, columns: i32, rows: i32, value: i32): void {
  const lanes = i16x8.splat(<i16>value);
  for (let y = 0; y < rows; y++, to += stride)
    for (let x = 0; x < columns; x += 8) storeUpTo(to + (x << 1), lanes, columns - x);
}

/** `byteCount` is a multiple of 16. For short runs this is quicker than `memory.fill`, which leaves WebAssembly. */
@inline
export function clear(at: usize, byteCount: i32): void {
  for (let i = 0; i < byteCount; i += 16) v128.store(at + i, i32x4.splat(0));
}
