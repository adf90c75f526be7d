/** A column of 23090-5, Table H-2. Axes 0, 1 and 2 are x, y and z. */
export interface Projection {
  axisU: number;
  axisV: number;
  axisD: number;
  /** 1 if depth adds to the patch's offset, -1 if the plane is on the far side. */
  direction: number;
  /** For a 45-degree plane, the two axes that are turned. */
  turned: readonly [a: number, b: number] | undefined;
}

const [X, Y, Z] = [0, 1, 2];

const planes = (depthAxes: number[], turned?: [number, number]): Projection[] =>
  [1, -1].flatMap((direction) =>
    depthAxes.map((axisD) => ({ axisU: axisD === Z ? X : Z, axisV: axisD === Y ? X : Y, axisD, direction, turned })),
  );

/** By pdu_projection_id. The turned pairs are TMC2's: formulas (H-50) and (H-51) exchange the last two. */
export const PROJECTIONS: readonly Projection[] = [
  ...planes([X, Y, Z]),
  ...planes([X, Z], [X, Z]),
  ...planes([Z, Y], [Z, Y]),
  ...planes([Y, X], [Y, X]),
];

/** Such as `+x`, or `-z at 45° about y`: the way that depth runs. */
export function projectionName(projectionId: number): string {
  const projection = PROJECTIONS[projectionId];
  if (!projection) return 'reserved';
  const { direction, axisD, turned } = projection;
  return `${direction > 0 ? '+' : '-'}${'xyz'[axisD]}${turned ? ` at 45° about ${'xyz'[3 - turned[0] - turned[1]]}` : ''}`;
}

export const rotationBias = (bitDepth3d: number): number => 2 ** (bitDepth3d - 1) - 1;

/** H.11.6, for the points from `start` up to `end`. A coordinate that would be negative is 0, as in TMC2. */
export function turnBack(
  positions: Float32Array,
  start: number,
  end: number,
  { turned }: Projection,
  bitDepth3d: number,
): void {
  if (!turned) return;
  const [first, second] = turned;
  const bias = rotationBias(bitDepth3d);
  for (let at = 3 * start; at < 3 * end; at += 3) {
    const a = positions[at + first]!;
    const b = positions[at + second]!;
    positions[at + first] = Math.max(0, Math.floor((a - b + bias) / 2));
    positions[at + second] = Math.max(0, Math.floor((a + b - bias) / 2));
  }
}
