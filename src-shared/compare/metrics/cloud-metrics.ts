import { InputError } from '../../base/errors';
import { toDigits } from '../../base/math';
import { estimateNormals, normalsOf } from '../../cloud/normals';
import type { PointCloud, PointOrigins } from '../../cloud/point-cloud';
import { boundsOf, longestSideOf, type Bounds } from '../../space/bounds';
import type { Vec3 } from '../../space/vector';
import { recentred, roundingNotes } from '../precision';
import {
  borrowNormals,
  matchPoints,
  mergeDuplicates,
  pointErrors,
  type MergedCloud,
  type PointErrors,
} from './cloud-errors';
import { figureOf, type Figure } from './psnr';

export const CLOUD_MEASURES = {
  d1: 'D1',
  d2: 'D2',
  hausdorff: 'Hausdorff D1',
  hausdorffD2: 'Hausdorff D2',
  y: 'Y',
  cb: 'Cb',
  cr: 'Cr',
} as const;

export type CloudMeasure = keyof typeof CLOUD_MEASURES;
export type SideName = 'a' | 'b';

/** Squared errors. What could not be measured is absent. */
export type CloudErrors = Partial<Record<CloudMeasure, number>>;
export type CloudFigures = Partial<Record<CloudMeasure, Figure>>;

/** From the points of one patch to the other cloud. */
export interface PatchErrors {
  side: SideName;
  atlas: number;
  patch: number;
  points: number;
  errors: CloudErrors;
}

export interface CloudMeasurement {
  points: Record<SideName, number>;
  duplicates: Record<SideName, number>;
  aToB: CloudErrors;
  bToA: CloudErrors;
  /** The larger of the two directions. */
  symmetric: CloudErrors;
  /** What the coordinates suggest; absent where nothing was measured. */
  peak?: { value: number; isVoxels: boolean };
  /** For the clouds that have origins. */
  patches: PatchErrors[];
  notes: string[];
  /** For B, where the units differ. */
  suggestedTransform?: Transform | undefined;
  /** The squared errors of each point of the clouds as they were given, if asked for. */
  perPoint?: Record<SideName, Partial<Record<keyof PointErrors, Float32Array>>>;
}

export interface MeasureOptions {
  /** A cloud with normals, and with the points of the source. */
  normals?: PointCloud | undefined;
  estimateNormals?: boolean | undefined;
  perPoint?: boolean | undefined;
}

export const cloudFigures = (errors: CloudErrors, peak: number): CloudFigures =>
  Object.fromEntries(
    Object.entries(errors).map(([measure, mse]) => [
      measure,
      figureOf(mse, ['y', 'cb', 'cr'].includes(measure) ? 255 ** 2 : 3 * peak ** 2),
    ]),
  );

/** MPEG's measures between two clouds, with TMC2's usual settings for duplicates, ties and normals. */
export function measureClouds(first: PointCloud, second: PointCloud, options: MeasureOptions = {}): CloudMeasurement {
  const [a, b, normals] = recentred([first, second, options.normals]);
  const merged = { a: mergeDuplicates(a), b: mergeDuplicates(b) };
  const counts = {
    points: { a: a.count, b: b.count },
    duplicates: { a: a.count - merged.a.count, b: b.count - merged.b.count },
  };
  const bounds = [boundsOf(a.positions), boundsOf(b.positions)] as const;
  const suggestedTransform = bridgeUnits(...bounds);
  const obstacle = emptiness(a, b) ?? (suggestedTransform && unitMismatch(...bounds, suggestedTransform));
  if (obstacle)
    return { ...counts, aToB: {}, bToA: {}, symmetric: {}, patches: [], notes: [obstacle], suggestedTransform };

  const matches = {
    a: matchPoints(merged.a.positions, merged.b.positions),
    b: matchPoints(merged.b.positions, merged.a.positions),
  };
  const notes: string[] = [];
  const lender = findNormals(merged, { ...options, normals }, notes);
  if (lender) {
    const borrower = lender === 'a' ? 'b' : 'a';
    merged[borrower].normals = borrowNormals(merged[lender].normals!, matches[lender], matches[borrower]);
  }
  if (!a.colours || !b.colours) {
    notes.push(
      `Colour is not measured: ${a.colours ? 'B has no' : b.colours ? 'A has no' : 'neither cloud has'} colours.`,
    );
  }
  const errors = { a: pointErrors(merged.a, merged.b, matches.a), b: pointErrors(merged.b, merged.a, matches.b) };
  const [aToB, bToA] = [summarise(errors.a), summarise(errors.b)];
  const symmetric = Object.fromEntries(
    Object.entries(aToB).map(([measure, mse]) => [measure, Math.max(mse, bToA[measure as CloudMeasure]!)]),
  );
  notes.push(...roundingNotes([a, b], symmetric.d1!));
  if (Object.values(symmetric).every((mse) => mse === 0)) {
    notes.push('The clouds are the same once duplicate points are merged: there is no error, so PSNR is infinite.');
  } else if (symmetric.d1 === 0) notes.push('The clouds have the same positions, so geometry PSNR is infinite.');
  return {
    ...counts,
    aToB,
    bToA,
    symmetric,
    peak: suggestPeak(...bounds),
    patches: [...byPatch('a', a.origins, merged.a, errors.a), ...byPatch('b', b.origins, merged.b, errors.b)],
    notes,
    ...(options.perPoint && { perPoint: { a: spread(errors.a, merged.a), b: spread(errors.b, merged.b) } }),
  };
}

function emptiness(a: PointCloud, b: PointCloud): string | undefined {
  if (a.count > 0 && b.count > 0) return undefined;
  const which = a.count > 0 ? 'B has no' : b.count > 0 ? 'A has no' : 'neither cloud has';
  return `Nothing is measured: ${which} points, so there are no distances.`;
}

/** Lossy coding never changes the size of a cloud by this factor. */
const SUSPECT_RATIO = 4;

const short = (value: number): number => toDigits(value, 7);

/** Between voxels and fractions of quite another size: what would lay B's bounding box on A's. */
function bridgeUnits(a: Bounds, b: Bounds): Transform | undefined {
  const ratio = longestSideOf(a) / longestSideOf(b);
  if (a.isVoxels === b.isVoxels || !(ratio > 0 && ratio < Infinity)) return undefined;
  if (ratio < SUSPECT_RATIO && ratio > 1 / SUSPECT_RATIO) return undefined;
  return [short(ratio), ...(a.min.map((low, axis) => short(low - ratio * b.min[axis]!)) as Vec3)];
}

function unitMismatch(a: Bounds, b: Bounds, bridge: Transform): string {
  const describe = (bounds: Bounds): string =>
    `${short(longestSideOf(bounds))} across in ${bounds.isVoxels ? 'whole numbers (voxels)' : 'fractions (metres, perhaps)'}`;
  return (
    `Nothing is measured: the units differ. A is ${describe(a)}, B is ${describe(b)}. Transform B into A's units; ` +
    `the scale and offset ${bridge.join(',')} would lay its bounding box on A's.`
  );
}

export type Transform = [scale: number, ...offset: Vec3];

export function transformed(cloud: PointCloud, [scale, ...offset]: Transform): PointCloud {
  const move = (value: number, at: number): number => value * scale + offset[at % 3]!;
  const exactPositions = cloud.exactPositions?.map(move);
  return exactPositions
    ? { ...cloud, exactPositions, positions: new Float32Array(exactPositions) }
    : { ...cloud, positions: cloud.positions.map(move) };
}

/** Lossy coding can push a point just past the source's grid, so of two grids the smaller counts. */
function suggestPeak(a: Bounds, b: Bounds): { value: number; isVoxels: boolean } {
  const grids = [a, b]
    .filter(({ isVoxels }) => isVoxels)
    .map((bounds) => 2 ** Math.ceil(Math.log2(Math.max(1, longestSideOf(bounds), ...bounds.max) + 1)) - 1);
  if (grids.length > 0) return { value: Math.min(...grids), isVoxels: true };
  return { value: short(longestSideOf(a) || longestSideOf(b) || 1), isVoxels: false };
}

/** Gives one cloud its normals, and says which. */
function findNormals(
  merged: Record<SideName, MergedCloud>,
  options: MeasureOptions,
  notes: string[],
): SideName | undefined {
  const sides = ['a', 'b'] as const;
  if (options.normals) {
    const given = normalsOf(options.normals);
    if (!given) throw new InputError('The file of normals has no properties nx, ny and nz.');
    for (const side of sides) {
      const { starts, indices, distances } = matchPoints(merged[side].positions, options.normals.positions);
      if (distances.some((distance) => distance > 0)) continue;
      const pick = (_: number, at: number): number => given[3 * indices[starts[Math.floor(at / 3)]!]! + (at % 3)]!;
      merged[side].normals = merged[side].positions.map(pick);
      notes.push(`D2 uses the given normals for ${side.toUpperCase()}, and carries them over to the other cloud.`);
      return side;
    }
    throw new InputError('The file of normals holds the points of neither cloud.');
  }
  for (const side of sides) {
    // Some writers fill the columns with zeros.
    if (!merged[side].normals?.some((value) => value !== 0)) merged[side].normals = undefined;
  }
  const own = sides.find((side) => merged[side].normals);
  if (own) {
    notes.push(`D2 uses the normals of ${own.toUpperCase()}, and carries them over to the other cloud.`);
    return own;
  }
  if (!options.estimateNormals) {
    notes.push('D2 is not measured: neither cloud has normals. Give a file of normals, or have them estimated.');
    return undefined;
  }
  merged.a.normals = estimateNormals(merged.a.positions);
  notes.push("D2 uses normals estimated for A, so it will differ somewhat from D2 with MPEG's files of normals.");
  return 'a';
}

/** Over all points, or over those listed. */
function summarise(errors: PointErrors, points?: readonly number[]): CloudErrors {
  const summary: CloudErrors = {};
  for (const [measure, values] of Object.entries(errors) as [keyof PointErrors, Float64Array][]) {
    const count = points?.length ?? values.length;
    let sum = 0;
    let largest = 0;
    for (let i = 0; i < count; i++) {
      const value = values[points ? points[i]! : i]!;
      sum += value;
      if (value > largest) largest = value;
    }
    summary[measure] = sum / count;
    if (measure === 'd1') summary.hausdorff = largest;
    if (measure === 'd2') summary.hausdorffD2 = largest;
  }
  return summary;
}

function byPatch(
  side: SideName,
  origins: PointOrigins | undefined,
  { placeOf }: MergedCloud,
  errors: PointErrors,
): PatchErrors[] {
  if (!origins) return [];
  const atlases: number[][][] = [];
  for (let i = 0; i < placeOf.length; i++)
    ((atlases[origins.atlas[i]!] ??= [])[origins.patch[i]!] ??= []).push(placeOf[i]!);
  return atlases.flatMap((patches, atlas) =>
    patches.flatMap((points, patch) => ({
      side,
      atlas,
      patch,
      points: points.length,
      errors: summarise(errors, points),
    })),
  );
}

function spread(errors: PointErrors, { placeOf }: MergedCloud): Partial<Record<keyof PointErrors, Float32Array>> {
  const ofPoints = (values: Float64Array): Float32Array =>
    new Float32Array(placeOf.length).map((_, i) => values[placeOf[i]!]!);
  return Object.fromEntries(Object.entries(errors).map(([measure, values]) => [measure, ofPoints(values)]));
}
