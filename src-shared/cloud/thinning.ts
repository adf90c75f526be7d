/**
 * Clouds are thinned for display on a lattice of atlas samples, which leaves surfaces evenly covered. Gives its
 * spacing: a point is kept if both coordinates of its sample are multiples of it.
 */
export const latticeStep = (count: number, mostPoints = Infinity): number =>
  Math.max(1, Math.ceil(Math.sqrt(count / mostPoints)));
