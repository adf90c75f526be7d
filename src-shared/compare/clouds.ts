import { sumOf, toDigits } from '../base/math';
import { numberPlaces } from '../cloud/places';
import type { PointAttribute, PointCloud } from '../cloud/point-cloud';
import { roundingNotes } from './precision';
import { ABSENT, type Mismatch } from './report';

const valuesOf = ({ colours, attributes }: PointCloud): PointAttribute[] => [
  ...(colours ? [{ name: 'colour', dimension: 3, values: colours }] : []),
  ...attributes,
];

const tuple = (values: PointAttribute['values'] | Float64Array, dimension: number, point: number): string =>
  `(${Array.from(values.subarray(dimension * point, dimension * (point + 1)), (value) => toDigits(value, values instanceof Float64Array ? 17 : 9)).join(', ')})`;

/** The points of one cloud at each place, as linked lists in their own order. */
function listsOf(placeOf: Int32Array, places: number): { heads: Int32Array; next: Int32Array; counts: Int32Array } {
  const [heads, next, counts] = [
    new Int32Array(places).fill(-1),
    new Int32Array(placeOf.length),
    new Int32Array(places),
  ];
  for (let i = placeOf.length - 1; i >= 0; i--) {
    next[i] = heads[placeOf[i]!]!;
    heads[placeOf[i]!] = i;
    counts[placeOf[i]!]!++;
  }
  return { heads, next, counts };
}

const haveDoubles = (a: PointCloud, b: PointCloud): boolean => Boolean(a.exactPositions && b.exactPositions);

/** What `cloudDifference` passes over: attributes other than colour, and digits, that only one of the clouds has. */
export function uncompared(a: PointCloud, b: PointCloud): string[] {
  const names = [...a.attributes, ...b.attributes].map(({ name }) => name);
  return [
    ...names
      .filter((name) => names.indexOf(name) === names.lastIndexOf(name))
      .map((name) => `Only one side has the attribute "${name}", so it is not compared.`),
    ...(haveDoubles(a, b) ? [] : roundingNotes([a, b], 0)),
  ];
}

/** Whether two clouds hold the same points with the same values, in any order. Duplicates count. */
export function cloudDifference(a: PointCloud, b: PointCloud): Mismatch | undefined {
  const isExact = haveDoubles(a, b);
  const both = new (isExact ? Float64Array : Float32Array)(3 * (a.count + b.count));
  both.set(isExact ? a.exactPositions! : a.positions);
  both.set(isExact ? b.exactPositions! : b.positions, 3 * a.count);
  const { placeOf, firstAt } = numberPlaces(both);
  const ours = listsOf(placeOf.subarray(0, a.count), firstAt.length);
  const theirs = listsOf(placeOf.subarray(a.count), firstAt.length);
  const position = (place: number): string => tuple(both, 3, firstAt[place]!);

  const surplus = ours.counts.map((count, place) => count - theirs.counts[place]!);
  const uneven = surplus.findIndex((count) => count !== 0);
  if (uneven >= 0) {
    const onlyInA = sumOf(surplus, (count) => Math.max(0, count));
    return {
      subject: `points at ${position(uneven)}`,
      a: ours.counts[uneven]!,
      b: theirs.counts[uneven]!,
      detail: `${onlyInA} of A's ${a.count} points are not in B, and ${onlyInA + b.count - a.count} of B's ${b.count} are not in A`,
    };
  }
  if (a.count > 0 && !a.colours !== !b.colours) {
    return {
      subject: 'colours',
      a: a.colours ? 'present' : ABSENT,
      b: b.colours ? 'present' : ABSENT,
      detail: 'the positions are the same',
    };
  }

  for (const { name, dimension, values } of valuesOf(a)) {
    const other = valuesOf(b).find((attribute) => attribute.name === name);
    if (!other) continue;
    const describe = (lists: typeof ours, from: Omit<PointAttribute, 'name'>, place: number): string => {
      const found: string[] = [];
      for (let i = lists.heads[place]!; i >= 0; i = lists.next[i]!) found.push(tuple(from.values, from.dimension, i));
      return found.sort().join(' ');
    };
    const isSameInOrder = (place: number): boolean => {
      for (let i = ours.heads[place]!, j = theirs.heads[place]!; i >= 0; i = ours.next[i]!, j = theirs.next[j]!) {
        for (let c = 0; c < dimension; c++)
          if (values[dimension * i + c] !== other.values[dimension * j + c]) return false;
      }
      return dimension === other.dimension;
    };
    const textsOf = (place: number) => ({
      a: describe(ours, { dimension, values }, place),
      b: describe(theirs, other, place),
    });
    let [first, differing] = [-1, 0];
    for (let place = 0; place < firstAt.length; place++) {
      if (isSameInOrder(place)) continue;
      const texts = ours.counts[place]! > 1 ? textsOf(place) : undefined;
      if ((!texts || texts.a !== texts.b) && differing++ === 0) first = place;
    }
    if (first < 0) continue;
    const detail = `the positions are the same; ${name} differs at ${differing} of ${firstAt.length} of them`;
    return { subject: `${name} at ${position(first)}`, ...textsOf(first), detail };
  }
  return undefined;
}
