/** At least one of the two is there. */
export interface Pair<T> {
  a?: T;
  b?: T;
}

/** Pairs items with equal keys and keeps the order of both lists. Where they part, it skips to the nearer match. */
export function alignBy<T>(a: readonly T[], b: readonly T[], keyOf: (item: T) => string): Pair<T>[] {
  const [keysA, keysB] = [a.map(keyOf), b.map(keyOf)];
  const [nextInA, nextInB] = [finderIn(keysA), finderIn(keysB)];
  const pairs: Pair<T>[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    if (keysA[i] === keysB[j]) pairs.push({ a: a[i++], b: b[j++] });
    else if (j === b.length || (i < a.length && nextInB(keysA[i]!, j) - j >= nextInA(keysB[j]!, i) - i)) {
      pairs.push({ a: a[i++] });
    } else pairs.push({ b: b[j++] });
  }
  return pairs;
}

/** Finds a key at or behind a position, which never goes back. */
function finderIn(keys: readonly string[]): (key: string, from: number) => number {
  const places = new Map<string, number[]>();
  for (let i = keys.length - 1; i >= 0; i--) {
    if (!places.get(keys[i]!)?.push(i)) places.set(keys[i]!, [i]);
  }
  return (key, from) => {
    const left = places.get(key) ?? [];
    while (left.at(-1)! < from) left.pop();
    return left.at(-1) ?? Infinity;
  };
}
