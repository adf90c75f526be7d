import type { Severity } from '../../base/findings';
import { levelName } from '../../syntax/v3c/profile';
import type { Place } from '../rule';
import { LEVELS, limitAt, LIMITS, UNLIMITED_LEVEL, type LimitId } from './limits';

/** A limit of the level beside the stream's worst value. */
export interface LimitUse {
  id: LimitId;
  name: string;
  variable: string;
  clause: string;
  isRate: boolean;
  /** Absent where the level has none that is known. */
  limit: number | undefined;
  /** Absent where it was not measured, or does not apply. */
  worst: number | undefined;
  /** Where the worst value is met; for a sum over a second, where that second starts. */
  place: Place | undefined;
  /** Set where it is exceeded: how its finding counts. */
  excess?: { severity: Severity; knownIn?: string };
}

interface Sample {
  value: number;
  place: Place;
}

/** Gathers how much a stream uses of each limit. */
export class LevelUse {
  private worst = new Map<LimitId, Sample>();
  private series = new Map<string, { id: LimitId; byFrame: Map<number, Sample> }>();

  copy(): LevelUse {
    return Object.assign(new LevelUse(), structuredClone({ worst: this.worst, series: this.series }));
  }

  note(id: LimitId, value: number, place: Place): void {
    if (value > (this.worst.get(id)?.value ?? -1)) this.worst.set(id, { value, place });
  }

  /** Adds to what the frame of `place` uses of a limit per second. Each `subject` has a sum of its own. */
  accrue(id: LimitId, value: number, place: Place, subject = ''): void {
    const key = `${id} ${subject}`;
    if (!this.series.has(key)) this.series.set(key, { id, byFrame: new Map() });
    const { byFrame } = this.series.get(key)!;
    const earlier = byFrame.get(place.frame ?? 0);
    if (earlier) earlier.value += value;
    else byFrame.set(place.frame ?? 0, { value, place });
  }

  /** 23090-5, A.6.2 sums over the frames of any one second, however few a short stream has. */
  limits(frameRate: number, levelIdc: number, isHighTier: boolean): LimitUse[] {
    for (const { id, byFrame } of this.series.values()) {
      const samples = [...byFrame].sort(([a], [b]) => a - b);
      let [sum, end] = [0, 0];
      for (const [frame, { value, place }] of samples) {
        for (; end < samples.length && samples[end]![0] - frame < frameRate; end++) sum += samples[end]![1].value;
        this.note(id, sum, place);
        sum -= value;
      }
    }
    return (Object.keys(LIMITS) as LimitId[]).map((id) => {
      const { name, variable, clause, isRate } = LIMITS[id];
      const { value, place } = this.worst.get(id) ?? {};
      return { id, name, variable, clause, isRate, limit: limitAt(id, levelIdc, isHighTier), worst: value, place };
    });
  }
}

export const isExceeded = ({ worst, limit }: Pick<LimitUse, 'worst' | 'limit'>): boolean =>
  (worst ?? 0) > (limit ?? Infinity);

/** The lowest level of a tier whose limits, as far as they are known and measured, all hold. */
export function lowestLevel(limits: readonly LimitUse[], isHighTier: boolean): string {
  const fits = (idc: number): boolean =>
    limits.every(({ id, worst }) => !isExceeded({ worst, limit: limitAt(id, idc, isHighTier) }));
  return levelName(LEVELS.find(fits) ?? UNLIMITED_LEVEL);
}
