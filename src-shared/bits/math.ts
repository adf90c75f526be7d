/** Ceil( Log2( value ) ), the width of many u(v) elements; 0 for a value of 1 or less. */
export const ceilLog2 = (value: number): number => (value <= 1 ? 0 : (value - 1).toString(2).length);

export const clamp = (value: number, low: number, high: number): number =>
  value < low ? low : value > high ? high : value;
