import { unsupported } from './errors';

/** Well above what any level allows of a real stream. Past one, work stops before memory is taken. */
export const LIMITS = {
  'atlas side': 32_768,
  'samples in an atlas or picture': 2 ** 28,
  'tiles in an atlas frame': 4096,
  'patches in an atlas frame': 2 ** 18,
  views: 4096,
  'pixels in a viewport': 2 ** 26,
  'points in a frame': 2 ** 26,
  'syntax elements in a unit': 2 ** 23,
  'index of a syntax element': 2 ** 20,
  'nesting of syntax structures': 64,
  'bytes in a parameter set or atlas unit': 2 ** 28,
  'V3C units in a stream': 2 ** 22,
  'bytes unpacked from a zip': 2 ** 31 - 1,
} as const;

export function requireWithin(limit: keyof typeof LIMITS, value: number): void {
  if (value <= LIMITS[limit]) return;
  throw unsupported('limit', `${value} is past the limit on ${limit}, which is ${LIMITS[limit]}`, {
    found: value,
    allowed: `at most ${LIMITS[limit]}`,
  });
}
