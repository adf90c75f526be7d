import type { DecodedPng } from 'fast-png';

/** The share of a screenshot's pixels that have a strong colour, which controls and backgrounds lack. */
export function colouredShareOf({ data, channels, width, height }: DecodedPng) {
  let count = 0;
  for (let i = 0; i < data.length; i += channels)
    if (Math.max(data[i], data[i + 1], data[i + 2]) - Math.min(data[i], data[i + 1], data[i + 2]) > 60) count++;
  return count / (width * height);
}
