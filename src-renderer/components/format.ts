import { clamp, toDigits } from '@shared/base/math';

/** With thousands separators, whatever the locale. */
export const formatCount = (count: number): string => count.toLocaleString('en-US', { maximumFractionDigits: 0 });

/** `plural(3, 'patch', 'patches')` is `3 patches`. */
export const plural = (count: number, one: string, many = `${one}s`): string =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

/** Whole numbers in full, others to so many significant digits. */
export const formatNumber = (value: number, digits = 6): string =>
  String(Number.isInteger(value) ? value : toDigits(value, digits));

function scaled(value: number, unit: string): string {
  const power = clamp(Math.floor(Math.log10(Math.max(1, value)) / 3), 0, 4);
  return `${toDigits(value / 1000 ** power, 3)} ${['', 'k', 'M', 'G', 'T'][power]}${unit}`;
}

export const formatBytes = (byteLength: number): string => scaled(byteLength, 'B');
export const formatBits = (bitCount: number): string => scaled(bitCount, 'bit');
