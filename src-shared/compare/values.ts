import { ABSENT } from './report';

export interface ValueDifference {
  /** Names with their indices, from the root down. */
  path: string[];
  a: string | number;
  b: string | number;
}

const isContainer = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

const shown = (value: unknown): string | number =>
  value == null ? ABSENT : isContainer(value) ? 'present' : typeof value === 'number' ? value : String(value);

/** Each leaf at which two pieces of plain data differ. A structure that only one has is one difference. */
export function* valueDifferences(
  a: unknown,
  b: unknown,
  ignored: readonly string[] = [],
  path: string[] = [],
): Generator<ValueDifference> {
  if (a === b || Object.is(a, b) || (a == null && b == null)) return;
  const isList = Array.isArray(a ?? b);
  if (!isList && !(isContainer(a) && isContainer(b))) return yield { path, a: shown(a), b: shown(b) };
  const [ours, theirs] = [isContainer(a) ? a : {}, isContainer(b) ? b : {}];
  for (const key of new Set([...Object.keys(ours), ...Object.keys(theirs)])) {
    if (ignored.includes(key)) continue;
    const next = isList ? [...path.slice(0, -1), `${path.at(-1) ?? ''}[${key}]`] : [...path, key];
    yield* valueDifferences(ours[key], theirs[key], ignored, next);
  }
}
