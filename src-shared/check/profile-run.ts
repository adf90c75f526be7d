import { CODEC_GROUPS, levelName, profileName, RECONSTRUCTIONS, type ProfileTierLevel } from '../syntax/v3c/profile';
import { TOOLSET_PROFILES, traitsOf } from '../toolsets';
import type { CheckedGroup } from './checked-group';
import { timedCommonUnitsOf, timedUnitsOf, type TimedUnit } from './hrd/access-units';
import type { HrdOptions } from './hrd/parameters';
import { COMMON_ATLAS, runHrd } from './hrd/tests';
import { LEVELS, limitAt, LIMITS, type LimitId } from './level/limits';
import { measureGroup } from './level/measure';
import { isExceeded, LevelUse, lowestLevel } from './level/use';
import type { CheckReport, ProfileReport } from './report';
import { Reporter, type CheckFinding } from './rule';
import hrdRules from './rules/hrd';
import levelRules from './rules/level';

/** The groups in a row that have one profile, tier and level. Level limits and the HRD hold across them. */
export class ProfileRun {
  readonly use = new LevelUse();
  private readonly atlases = new Map<number, TimedUnit[]>();
  private readonly common: TimedUnit[] = [];
  private frameCount = 0;
  private nextTurn = 0;
  /** TMC2 signals level 1.0 unless it is told another. Its mark is an AFPS extension with nothing in it. */
  private hasDefaultLevel = false;

  constructor(
    readonly ptl: ProfileTierLevel,
    private readonly firstFrame: number,
  ) {}

  add(checked: CheckedGroup): void {
    measureGroup(checked, this.use);
    const isTmc2 =
      traitsOf(checked.toolset).referenceProgram === 'TMC2' &&
      checked.atlases[0]?.accessUnits[0]?.afps.afps_extension_7bits === 0;
    this.hasDefaultLevel ||= isTmc2 && this.ptl.ptl_level_idc === LEVELS[0];
    const firstTurn = this.nextTurn;
    this.frameCount += checked.group.frameCount;
    this.nextTurn += checked.group.frameCount;
    for (const unit of checked.common ? timedCommonUnitsOf(checked, checked.common, firstTurn) : [])
      this.common.push(unit);
    for (const atlas of checked.atlases) {
      const units = this.atlases.get(atlas.id) ?? this.atlases.set(atlas.id, []).get(atlas.id)!;
      for (const unit of timedUnitsOf(checked, atlas, firstTurn)) {
        units.push(unit);
        this.nextTurn = Math.max(this.nextTurn, unit.turn + 1);
      }
    }
  }

  finish(
    { frameRate, frameRateFrom }: Pick<CheckReport, 'frameRate' | 'frameRateFrom'>,
    options: HrdOptions,
    take: (finding: CheckFinding) => void,
  ): ProfileReport {
    const [ptl, use] = [this.ptl, this.use.copy()];
    const [isHighTier, level, isFrameRateAssumed] = [
      ptl.ptl_tier_flag === 1,
      levelName(ptl.ptl_level_idc),
      frameRateFrom === 'assumed',
    ];
    const ofLevel = (id: LimitId): number => limitAt(id, ptl.ptl_level_idc, isHighTier) ?? LIMITS[id].main.at(-1)!;
    const fallback = { bitRate: ofLevel('atlasBitRate'), cabSize: ofLevel('cabSize'), isCbr: false, isLowDelay: false };
    const context = {
      options,
      fallback,
      frameRate,
      isFrameRateAssumed,
      use,
      report: new Reporter(hrdRules.rules, take),
    };
    const hrd = [...this.atlases, [COMMON_ATLAS, this.common] as const].flatMap(([atlas, units]) =>
      runHrd(atlas, units, context),
    );

    const limits = use.limits(frameRate, ptl.ptl_level_idc, isHighTier);
    const report = new Reporter(levelRules.rules, take);
    for (const exceeded of limits.filter(isExceeded)) {
      const { name, variable, clause, worst, limit, place, isRate } = exceeded;
      const isGuess = isRate && isFrameRateAssumed;
      if (isGuess) exceeded.excess = { severity: 'warning' };
      else exceeded.excess = this.hasDefaultLevel ? { severity: 'note', knownIn: 'TMC2' } : { severity: 'error' };
      const message = `${name}: ${worst}${isGuess ? ` at an assumed ${frameRate} frames per second` : ''}, and level ${level} allows ${limit} (${variable})`;
      report.add('level.limit', place!, message, {
        clause,
        found: worst,
        allowed: `at most ${limit}`,
        ...exceeded.excess,
      });
    }
    const nameIn = (names: Record<number, string>, idc: number): string => names[idc] ?? `reserved (${idc})`;
    return {
      firstFrame: this.firstFrame,
      frameCount: this.frameCount,
      name: profileName(ptl),
      codecGroup: nameIn(CODEC_GROUPS, ptl.ptl_profile_codec_group_idc),
      toolset: nameIn(TOOLSET_PROFILES, ptl.ptl_profile_toolset_idc),
      reconstruction: nameIn(RECONSTRUCTIONS, ptl.ptl_profile_reconstruction_idc),
      tier: isHighTier ? 'high' : 'main',
      level,
      lowestLevel: { main: lowestLevel(limits, false), high: lowestLevel(limits, true) },
      limits,
      hrd,
    };
  }
}
