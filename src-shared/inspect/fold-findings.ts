import type { Finding, Severity } from '../base/findings';

type Listed = Finding & { knownIn?: string | undefined; repeats?: number | undefined };

/** A finding that leads, with those that are folded under it. */
export interface Fold<F extends Listed = Listed> {
  /** `cause`: the others may follow from it. `alike`: they break the same rule. `habits`: an encoder is known for all. */
  kind: 'cause' | 'alike' | 'habits';
  first: F;
  others: F[];
}

const RANKS: Record<Severity, number> = { error: 0, warning: 1, note: 2 };

/** After these, what is read is no longer what was written. */
const DERAILS =
  /^(syntax\.|stream\.(nal-size|unit-size|no-)|atlas\.(parameter-set|tile-id|reference)|video\.(nal-length|no-|size))/;
const DAMAGES_PICTURES = /^(hash\.picture|video\.(damaged|decoder|missing-picture))/;
const NEEDS_EARLIER_FRAMES = /^(atlas\.reference|hash\.atlas|ref)/;

/** Faults in what stands where a NAL unit was expected. */
const OF_FRAMING = /^(nal\.|stream\.nal-size)/;
/** These hold a video against the atlas data, so either may be at fault. */
const OF_BOTH = /^video\.(frame-count|frame-size|scaled)/;

const isIn = (structure: string, { path = [] }: Finding): boolean => path.some((step) => `${step}`.includes(structure));
const derails = (finding: Finding): boolean => DERAILS.test(finding.rule) || isIn('parameter_set_rbsp', finding);

/** Whether `later` is about something that is decoded from what `cause` is about. Both are of one group. */
function dependsOn(later: Finding, cause: Finding): boolean {
  const isAfter = (later.bitOffset ?? Infinity) >= (cause.bitOffset ?? 0);
  const isSameUnit = later.unit === cause.unit;
  // What is missing at the end is missed by all that announces it.
  if (cause.rule === 'stream.truncated') return isAfter || /missing|absent|no-|count/.test(later.rule);
  if (DAMAGES_PICTURES.test(cause.rule)) return isSameUnit && DAMAGES_PICTURES.test(later.rule);
  if (later.rule === 'hash.atlas' && isSameUnit && cause.frame === later.frame) return true;
  if (!derails(cause)) return false;
  if (OF_BOTH.test(later.rule))
    return isSameUnit || isIn('parameter_set', cause) || /truncated|nal-size/.test(cause.rule);
  if (cause.nal === undefined)
    return isIn('parameter_set', cause) || cause.rule === 'stream.no-vps' || (isSameUnit && isAfter);
  if (!isSameUnit || later.nal === cause.nal || !isAfter) return isSameUnit && later.nal === cause.nal;
  const mayBeMissized = /truncated|leftover|nal-size/.test(cause.rule);
  if (mayBeMissized && (OF_FRAMING.test(later.rule) || isIn('nal_unit_header', later))) return true;
  return (
    isIn('parameter_set', cause) ||
    NEEDS_EARLIER_FRAMES.test(later.rule) ||
    /^video\./.test(cause.rule) ||
    later.rule === 'video.no-parameter-set'
  );
}

const kindOf = ({ rule, severity, element }: Finding): string => `${rule} ${severity} ${element?.replace(/\[.*/, '')}`;

/** Within a NAL unit, a fault in reading comes before those that the checks place at its start. */
function byCause<F extends Listed>(findings: readonly F[]): F[] {
  const position = ({ rule, unit = Infinity }: F): number =>
    rule === 'stream.truncated' ? -1 : OF_BOTH.test(rule) ? Number.MAX_VALUE : unit;
  return [...findings].sort(
    (a, b) =>
      RANKS[a.severity] - RANKS[b.severity] ||
      position(a) - position(b) ||
      (a.nal ?? -1) - (b.nal ?? -1) ||
      Number(DERAILS.test(b.rule)) - Number(DERAILS.test(a.rule)) ||
      (a.bitOffset ?? 0) - (b.bitOffset ?? 0),
  );
}

/**
 * Errors first, in the order in which a decoder meets them. Each finding is in one fold: under an earlier error that it
 * may follow from, else under the first like it. `groupOf` tells the units of one group of frames from the others.
 */
export function foldFindings<F extends Listed>(findings: readonly F[], groupOf: (unit: number) => number): Fold<F>[] {
  const folds: Fold<F>[] = [];
  const leaders = new Map<string, Fold<F>>();
  /** By group, the errors that others may follow from, each with the fold that it is in. */
  const causes = new Map<number, { cause: F; fold: Fold<F> }[]>();
  for (const finding of byCause(findings)) {
    const { knownIn, severity, unit } = finding;
    const isHabit = knownIn !== undefined && severity === 'note';
    const group = unit === undefined ? -1 : groupOf(unit);
    const earlier = causes.get(group) ?? causes.set(group, []).get(group)!;
    const caused =
      severity === 'note' || knownIn ? undefined : earlier.find((each) => dependsOn(finding, each.cause))?.fold;
    const key = isHabit ? knownIn : kindOf(finding);
    let fold = caused ?? leaders.get(key);
    if (fold?.kind === 'cause' && !caused) fold = undefined;
    if (fold) fold.others.push(finding);
    else {
      fold = { kind: isHabit ? 'habits' : 'alike', first: finding, others: [] };
      folds.push(fold);
      leaders.set(key, fold);
    }
    if (caused && kindOf(finding) !== kindOf(fold.first)) fold.kind = 'cause';
    if (severity === 'error' && !knownIn && (!caused || derails(finding))) earlier.push({ cause: finding, fold });
  }
  return [...folds.filter(({ kind }) => kind !== 'habits'), ...folds.filter(({ kind }) => kind === 'habits')];
}
