import { describe, expect, test } from 'vitest';
import { near } from '@test/miv';
import { depthLaw } from './depth';

describe('depth laws', () => {
  test('disparity is uniform, and never falls below the least positive level', () => {
    const law = depthLaw({ law: 'disparity', normDispLow: -0.25, normDispHigh: 1.25, occupancyThreshold: 0 }, 4);
    expect([0, 2, 3, 10, 15].map(law)).toEqual(near([0.05, 0.05, 0.05, 0.75, 1.25]));
  });

  test('piecewise maps the knots to equal steps', () => {
    const law = depthLaw({ law: 'piecewise', normDispLow: 1, normDispHigh: 4, pivots: [2], occupancyThreshold: 0 }, 2);
    expect([0, 1, 2, 3].map(law)).toEqual(near([1, 1.75, 2.125, 2.5]));
  });

  test('linear is uniform in depth', () => {
    const law = depthLaw({ law: 'linear', near: 1, far: 4, occupancyThreshold: 0 }, 2);
    expect([0, 1, 3].map(law)).toEqual(near([1 / 4, 1 / 3, 1]));
  });

  test('a range that makes no sense still gives a finite depth', () => {
    const law = depthLaw({ law: 'disparity', normDispLow: 0, normDispHigh: NaN, occupancyThreshold: 0 }, 10);
    expect(1 / law(5)).toBeLessThan(Infinity);
  });
});
