import type { SyntaxAddress } from '../base/findings';

/** Equal for equal addresses. */
export const addressKey = ({ unit, nal, path = [] }: SyntaxAddress): string => `${unit}/${nal ?? ''}/${path.join('.')}`;

/** Whether `inner` is `outer` or lies in it. */
export function isInside(inner: SyntaxAddress, { unit, nal, path = [] }: SyntaxAddress): boolean {
  if (inner.unit !== unit) return false;
  if (nal === undefined && path.length === 0) return true;
  return inner.nal === nal && path.every((step, i) => inner.path?.[i] === step);
}

/** The addresses from its unit down to itself. */
export function stepsTo({ unit, nal, path = [] }: SyntaxAddress): SyntaxAddress[] {
  const ends = path.flatMap((_, i) => (typeof path[i + 1] === 'number' ? [] : [i + 1]));
  return [
    { unit },
    ...(nal === undefined ? [] : [{ unit, nal }]),
    ...ends.map((end) => ({ unit, nal, path: path.slice(0, end) })),
  ];
}
