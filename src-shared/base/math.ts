/** An array, or a typed array. */
interface Items<T> {
  reduce(step: (result: number, item: T) => number, initial: number): number;
}

export function sumOf(values: Items<number>): number;
export function sumOf<T>(items: Items<T>, valueOf: (item: T) => number): number;
export function sumOf<T>(items: Items<T>, valueOf: (item: T) => number = Number): number {
  return items.reduce((sum, item) => sum + valueOf(item), 0);
}

/** At least 0. Unlike `Math.max(...values)`, it takes as many as a stream may have. */
export function largestOf(values: Items<number>): number;
export function largestOf<T>(items: Items<T>, valueOf: (item: T) => number): number;
export function largestOf<T>(items: Items<T>, valueOf: (item: T) => number = Number): number {
  return items.reduce((largest, item) => Math.max(largest, valueOf(item)), 0);
}

/** Where the bounds cross, as those of an empty list do, `low` holds. */
export const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));

/** `countFrom(3, 2)` is `[3, 4]`. A count of 0 or less gives no numbers. */
export const countFrom = (first: number, count: number): number[] => Array.from({ length: count }, (_, i) => first + i);

/** Rounds to so many significant digits. */
export const toDigits = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** The number of fewest digits that gives a single-precision value back. Any other value stays as it is. */
export function shortestSingle(value: number): number {
  for (let digits = 1; digits <= 9; digits++) {
    const short = toDigits(value, digits);
    if (Math.fround(short) === value) return short;
  }
  return value;
}

/** The last index whose value is not above `value`, in rising values; 0 if there is none. */
export function lastAtOrBelow(sorted: readonly number[], value: number): number {
  let [low, high] = [0, sorted.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (sorted[middle]! <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Ceil( Log2( value ) ), the width of many u(v) elements; 0 for a value of 1 or less. */
export const ceilLog2 = (value: number): number => (value <= 1 ? 0 : (value - 1).toString(2).length);
