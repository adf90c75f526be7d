// 9.3.4.3, the arithmetic decoder, and the binarizations of 9.3.3 that several elements share.
import { contexts } from './contexts';
import { fail, Fault } from './faults';
import { byteAt, floorLog2 } from './numbers';

/** rangeTabLps */
const LPS_RANGES = memory.data<u8>([
  128, 176, 208, 240, 128, 167, 197, 227, 128, 158, 187, 216, 123, 150, 178, 205, 116, 142, 169, 195, 111, 135, 160, 185,
  105, 128, 152, 175, 100, 122, 144, 166, 95, 116, 137, 158, 90, 110, 130, 150, 85, 104, 123, 142, 81, 99, 117, 135,
  77, 94, 111, 128, 73, 89, 105, 122, 69, 85, 100, 116, 66, 80, 95, 110, 62, 76, 90, 104, 59, 72, 86, 99,
  56, 69, 81, 94, 53, 65, 77, 89, 51, 62, 73, 85, 48, 59, 69, 80, 46, 56, 66, 76, 43, 53, 63, 72,
  41, 50, 59, 69, 39, 48, 56, 65, 37, 45, 54, 62, 35, 43, 51, 59, 33, 41, 48, 56, 32, 39, 46, 53,
  30, 37, 43, 50, 29, 35, 41, 48, 27, 33, 39, 45, 26, 31, 37, 43, 24, 30, 35, 41, 23, 28, 33, 39,
  22, 27, 32, 37, 21, 26, 30, 35, 20, 24, 29, 33, 19, 23, 27, 31, 18, 22, 26, 30, 17, 21, 25, 28,
  16, 20, 23, 27, 15, 19, 22, 25, 14, 18, 21, 24, 14, 17, 20, 23, 13, 16, 19, 22, 12, 15, 18, 21,
  12, 14, 17, 20, 11, 14, 16, 19, 11, 13, 15, 18, 10, 12, 15, 17, 10, 12, 14, 16, 9, 11, 13, 15,
  9, 11, 12, 14, 8, 10, 12, 14, 8, 9, 11, 13, 7, 9, 11, 12, 7, 9, 10, 12, 7, 8, 10, 11,
  6, 8, 9, 11, 6, 7, 9, 10, 6, 7, 8, 9, 2, 2, 2, 2,
]);

/** transIdxLps */
const AFTER_LPS = memory.data<u8>([
  0, 0, 1, 2, 2, 4, 4, 5, 6, 7, 8, 9, 9, 11, 11, 12, 13, 13, 15, 15, 16, 16, 18, 18, 19, 19, 21, 21, 22, 22, 23, 24,
  24, 25, 26, 26, 27, 27, 28, 29, 29, 30, 30, 30, 31, 32, 32, 33, 33, 33, 34, 34, 35, 35, 35, 36, 36, 36, 37, 37, 37, 38, 38, 63,
]);

/** The next value of a context, by twice its value, plus 1 after the less probable symbol. */
const TRANSITIONS = memory.data(256);
for (let value = 0; value < 128; value++) {
  const state = value >> 1;
  store<u8>(TRANSITIONS + 2 * value, state < 62 ? value + 2 : value);
  store<u8>(TRANSITIONS + 2 * value + 1, (byteAt(AFTER_LPS, state) << 1) | ((value & 1) ^ i32(state == 0)));
}

/** The NAL unit, without emulation prevention. Zeros follow it. */
let data: usize = 0;
let byteCount = 0;
let nextByte = 0;
let range = 0;
/** ivlOffset, followed by `ahead` bits that the standard's decoder has not read yet: at least 16. */
let offset: u64 = 0;
let ahead = 0;

export function setData(at: usize, length: i32): void {
  data = at;
  byteCount = length;
}

function refill(): void {
  const word = nextByte < byteCount ? bswap(load<u32>(data + nextByte)) : 0;
  offset = (offset << 32) | word;
  nextByte += 4;
  ahead += 32;
}

/** 9.3.2.5 */
export function startDecoder(byte: i32): void {
  nextByte = byte;
  offset = 0;
  ahead = -9;
  range = 510;
  refill();
  requireData();
  if (offset >> ahead >= 510) fail(Fault.CoderState);
}

/** Of the first of the nine bits that the decoder holds, from the start of the NAL unit. */
export function bitPosition(): i32 {
  return (nextByte << 3) - ahead - 9;
}

@inline
export function requireData(): void {
  if (bitPosition() + 9 > byteCount << 3) fail(Fault.DataEnds);
}

/** After a terminating bin of 1, the last bit that was read is a 1, and zeros fill its byte. Gives the next byte. */
export function finishDecoder(): i32 {
  requireData();
  const last = bitPosition() + 8;
  if (((byteAt(data, last >> 3) << (last & 7)) & 255) != 128) fail(Fault.Alignment);
  return (last >> 3) + 1;
}

/** Up to 16 bits that are not arithmetically coded. */
export function rawBits(position: i32, count: i32): i32 {
  if (position + count > byteCount << 3) fail(Fault.DataEnds);
  return (bswap(load<u32>(data + (position >> 3))) << (position & 7)) >>> (32 - count);
}

/** Without branches on the symbol, which no processor could predict. */
@inline
export function inlineBin(context: i32): i32 {
  const value = byteAt(contexts, context);
  const lpsRange = byteAt(LPS_RANGES, ((value & 126) << 1) | ((range >> 6) & 3));
  const mpsRange = range - lpsRange;
  const scaled = (<u64>mpsRange) << ahead;
  const isLps = i32(offset >= scaled);
  offset -= scaled & <u64>(-(<i64>isLps));
  const chosen = mpsRange ^ ((mpsRange ^ lpsRange) & -isLps);
  const shift = clz(chosen) - 23;
  range = chosen << shift;
  ahead -= shift;
  store<u8>(contexts + context, byteAt(TRANSITIONS, (value << 1) | isLps));
  if (ahead < 16) refill();
  return (value & 1) ^ isLps;
}

export function bin(context: i32): i32 {
  return inlineBin(context);
}

@inline
export function bypass(): i32 {
  const scaled = (<u64>range) << --ahead;
  const bit = i32(offset >= scaled);
  offset -= scaled & <u64>(-(<i64>bit));
  if (ahead < 16) refill();
  return bit;
}

/** Up to 32 bypass bins as a number. They are the digits of a long division. */
export function bypassBits(count: i32): i32 {
  if (count == 0) return 0;
  if (count > 16) return (bypassBits(count - 16) << 16) | bypassBits(16);
  ahead -= count;
  const scaled = (<u64>range) << ahead;
  const bits = offset / scaled;
  offset -= bits * scaled;
  if (ahead < 16) refill();
  return <i32>bits;
}

export function terminatingBin(): bool {
  range -= 2;
  if (offset >= (<u64>range) << ahead) return true;
  if (range < 256) {
    range <<= 1;
    if (--ahead < 16) refill();
  }
  return false;
}

/** 9.3.4.3.6 */
export function alignDecoder(): void {
  range = 256;
  if (offset >> ahead >= 256) fail(Fault.CoderState);
}

/** Truncated unary, in bypass bins. */
export function bypassOnes(most: i32): i32 {
  let count = 0;
  while (count < most && bypass()) count++;
  return count;
}

/** 9.3.3.5 */
export function expGolomb(order: i32): i32 {
  const ones = bypassOnes(24);
  if (ones == 24) fail(Fault.LongCode);
  return (((1 << ones) - 1) << order) + bypassBits(ones + order);
}

/** 9.3.3.6 */
export function truncatedBinary(most: i32): i32 {
  const length = floorLog2(most + 1);
  const shortCodes = (2 << length) - most - 1;
  const value = bypassBits(length);
  return value < shortCodes ? value : ((value << 1) | bypass()) - shortCodes;
}

/** 9.3.3.11. `limitedRange` is log2TransformRange under extended precision, and otherwise 0. */
export function riceCode(rice: i32, limitedRange: i32): i32 {
  const most = 32 - limitedRange;
  const ones = bypassOnes(most);
  if (max(0, ones - 3) + rice > 28) fail(Fault.LongCode);
  if (ones <= 3) return (ones << rice) + bypassBits(rice);
  return (((1 << (ones - 3)) + 2) << rice) + bypassBits(ones == most ? limitedRange : ones - 3 + rice);
}
