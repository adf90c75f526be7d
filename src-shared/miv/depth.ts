import type { DepthQuantization } from '../atlas/view';

/** From a depth level to its normalized disparity, which is 1 / depth. */
export type DepthLaw = (level: number) => number;

/** Stands for infinitely far where a range gives no positive disparity at all. */
const LEAST_DISPARITY = 1e-9;

/** An encoder lowers the range to make room for the occupancy threshold, even below 0. Depth stays finite all the same. */
function leastPositive(low: number, high: number, maxLevel: number): number {
  const [far, step] = [Math.min(low, high), Math.abs(high - low) / maxLevel];
  const least = far > 0 ? far : far + step * (Math.floor(-far / step) + 1);
  return least > LEAST_DISPARITY ? least : LEAST_DISPARITY;
}

/** The depth expansion of 23090-12, H.2.4, for levels of `bitDepth` bits. The result is always above 0. */
export function depthLaw(quantization: DepthQuantization, bitDepth: number): DepthLaw {
  const maxLevel = 2 ** bitDepth - 1;
  if (quantization.law === 'linear') {
    const { near, far } = quantization;
    return (level) => {
      const depth = far + ((near - far) * level) / maxLevel;
      return depth > LEAST_DISPARITY ? Math.max(1 / depth, LEAST_DISPARITY) : 1 / LEAST_DISPARITY;
    };
  }
  const { normDispLow: low, normDispHigh: high } = quantization;
  const least = leastPositive(low, high, maxLevel);
  const atLeast = (disparity: number): number => (disparity > least ? disparity : least);
  const uniform: DepthLaw = (level) => low + ((high - low) * level) / maxLevel;
  if (quantization.law === 'disparity') return (level) => atLeast(uniform(level));

  // TMIV spaces the knots evenly over the lower half of the range.
  const knots = [low, ...quantization.pivots, high];
  const spacing = (high - low) / 2 / (knots.length - 1);
  return (level) => {
    const coded = uniform(level);
    let i = 0;
    while (i < knots.length - 2 && coded > knots[i + 1]!) i++;
    return atLeast(low + spacing * (i + (coded - knots[i]!) / (knots[i + 1]! - knots[i]!)));
  };
}
