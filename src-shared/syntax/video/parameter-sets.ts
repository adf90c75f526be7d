import { invalid } from '../../base/errors';
import type { SyntaxValues } from '../../bits/field';

/** PH is VVC's picture header, which slices refer to as they do to a parameter set. Its ID is 0. */
export type SetKind = 'VPS' | 'SPS' | 'PPS' | 'APS' | 'PH';

/** Gives the parameter set of an ID that is in force where a NAL unit stands. */
export type ParameterSets = (kind: SetKind, id: number) => SyntaxValues | undefined;

export function requireSet(sets: ParameterSets, kind: SetKind, id: number): SyntaxValues {
  const set = sets(kind, id);
  if (set) return set;
  const name = kind === 'PH' ? 'a picture header' : `${kind} ${id}`;
  throw invalid('video.no-parameter-set', `it refers to ${name}, and no usable one comes before it`);
}
