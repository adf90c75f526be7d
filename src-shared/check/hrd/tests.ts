import { largestOf } from '../../base/math';
import { isIrap, isRasl } from '../../syntax/atlas/nal-types';
import type { LevelUse } from '../level/use';
import type { ReporterOf } from '../rule';
import type hrd from '../rules/hrd';
import { unitsLeft, type TimedUnit } from './access-units';
import {
  cabFullness,
  dabFullness,
  timesOf,
  type BufferedUnit,
  type CabFullness,
  type Schedule,
  type UnitTimes,
} from './buffers';
import { cabFaults, outputOrder, timingFaults, type HrdFault } from './faults';
import {
  bufferedUnits,
  isTimedByStream,
  schedulesOf,
  type HrdOptions,
  type HrdSetup,
  type HrdType,
} from './parameters';

/** One run of the hypothetical reference decoder. Times are in seconds. The schedule is that of the first frame. */
export interface HrdTest extends Schedule {
  /** `COMMON_ATLAS` for the common atlas data. */
  atlas: number;
  /** Set where the frames of higher temporal sub-layers than this are dropped. */
  subLayer?: number;
  type: HrdType;
  /** SchedSelIdx */
  index: number;
  parametersFrom: 'stream' | 'user' | 'level';
  timingFrom: 'stream' | 'frame rate';
  initialDelay: number;
  /** The most bits in the coded atlas buffer. */
  cabPeak: number;
  /** The most frames in the decoded atlas buffer, and how many it has room for: 0 where that has no limit. */
  dabPeak: number;
  dabSize: number;
  faultCount: number;
  /** In decoding order. `dab` counts the frame itself. */
  units: (UnitTimes & { frame: number | undefined; bits: number; dab: number })[];
  curve: CabFullness['curve'];
}

export const COMMON_ATLAS = -1;

export const describeHrdData = ({ atlas, subLayer }: HrdTest): string =>
  `${atlas === COMMON_ATLAS ? 'Common atlas' : `Atlas ${atlas}`}${subLayer === undefined ? '' : ` up to sub-layer ${subLayer}`}`;

export interface HrdContext {
  options: HrdOptions;
  /** The level's buffer size and bit rate. */
  fallback: Schedule;
  frameRate: number;
  isFrameRateAssumed: boolean;
  use: LevelUse;
  report: ReporterOf<typeof hrd>;
}

/** E.1 lets the HRD start at any buffering period. Each later start is followed for so many access units. */
const UNITS_AFTER_RESTART = 256;

/** E.1, step 7: with alternative delays, a start at a frame is also tested without the RASL frames that belong to it. */
function withoutLeading(units: readonly TimedUnit[]): TimedUnit[] | undefined {
  if (!units[0]!.period?.value.bp_irap_cab_params_present_flag || !isTimedByStream(units)) return undefined;
  const nextStart = units.findIndex(({ nalType }, n) => n > 0 && isIrap(nalType));
  return units.filter(({ nalType }, n) => !isRasl(nalType) || (nextStart > 0 && n > nextStart));
}

function faultsAfterRestarts(
  units: readonly TimedUnit[],
  buffered: readonly BufferedUnit[],
  setup: HrdSetup,
  known: readonly HrdFault[],
): HrdFault[] {
  const seen = new Map<TimedUnit, Set<string>>();
  const isNew = ({ unit, rule }: HrdFault): boolean => {
    const rules = seen.get(unit) ?? seen.set(unit, new Set()).get(unit)!;
    return !rules.has(rule) && Boolean(rules.add(rule));
  };
  known.forEach(isNew);
  function faultsOf(part: readonly TimedUnit[], inBuffer: readonly BufferedUnit[], how: string): HrdFault[] {
    const times = timesOf(inBuffer);
    return [...cabFaults(part, inBuffer, times, cabFullness(inBuffer, times))]
      .filter(isNew)
      .map((fault) => ({ ...fault, message: `${fault.message}, if decoding starts at ${how}` }));
  }
  return buffered.flatMap(({ period }, n) => {
    if (!period) return [];
    const [part, start] = [units.slice(n, n + UNITS_AFTER_RESTART), `frame ${units[n]!.place.frame ?? n}`];
    const bare = withoutLeading(part);
    return [
      ...(n > 0 ? faultsOf(part, buffered.slice(n, n + UNITS_AFTER_RESTART), start) : []),
      ...(bare
        ? faultsOf(bare, bufferedUnits(bare, { ...setup, dropsLeading: true }), `${start} without its RASL frames`)
        : []),
    ];
  });
}

/** The items of A.6.2 on the intervals between removals and between outputs. */
function measureIntervals(units: readonly TimedUnit[], times: readonly UnitTimes[], use: LevelUse): void {
  const note = ({ place, atlasSize }: TimedUnit, interval: number): void => {
    if (interval <= 0) return;
    use.note('atlasFrameRate', Math.round(1 / interval), place);
    use.note('atlasSampleRate', Math.round(atlasSize / interval), place);
  };
  for (let n = 1; n < units.length; n++) {
    note(units[n]!, times[n]!.nominalRemoval - times[n - 1]!.removal);
    const interval = times[n]!.removal - times[n - 1]!.removal;
    if (interval > 0) use.note('atlasByteRate', Math.round(units[n]!.nalBytes / interval), units[n]!.place);
  }
  const order = outputOrder(units);
  for (let i = 1; i < order.length; i++)
    note(units[order[i]!]!, times[order[i]!]!.output - times[order[i - 1]!]!.output);
}

/** A.6.2, items 2, 3, 6 and 7: one schedule within the level is enough. Without schedules, what the stream needs. */
function measureSchedules(units: readonly TimedUnit[], use: LevelUse): void {
  for (const { hrd: parameters, place, bits } of units) {
    const signalled = [schedulesOf(parameters, 'I'), schedulesOf(parameters, 'II')].filter(({ length }) => length > 0);
    for (const schedules of signalled) {
      use.note('cabSize', Math.min(...schedules.map(({ cabSize }) => cabSize)), place);
      use.note('atlasBitRate', Math.min(...schedules.map(({ bitRate }) => bitRate)), place);
    }
    if (signalled.length > 0) continue;
    use.note('cabSize', bits.II, place);
    use.accrue('atlasBitRate', bits.II, place, `${place.atlas}`);
  }
}

function runTest(
  { atlas, subLayer }: Pick<HrdTest, 'atlas' | 'subLayer'>,
  units: readonly TimedUnit[],
  setup: HrdSetup,
  isFirst: boolean,
  context: HrdContext,
): HrdTest {
  const { type, index, options } = setup;
  const buffered = bufferedUnits(units, setup);
  const [times, isTimed] = [timesOf(buffered), isTimedByStream(units)];
  const [cab, dab] = [cabFullness(buffered, times), dabFullness(units, times)];
  const isUsers = [options.bitRate, options.cabSize, options.isCbr, options.initialDelay].some(
    (value) => value !== undefined,
  );
  const parametersFrom = isUsers ? 'user' : schedulesOf(units[0]!.hrd, type).length > 0 ? 'stream' : 'level';

  // The delays of later buffering periods were worked out for the stream's own schedule.
  const applies = ({ rule }: HrdFault): boolean => rule !== 'hrd.period-start' || parametersFrom === 'stream';
  const found = [...cabFaults(units, buffered, times, cab)];
  const ofCab = [...found, ...faultsAfterRestarts(units, buffered, setup, found)].filter(applies);
  // The VUI has one rate, which dropping frames cannot keep.
  const ofTiming = [...timingFaults(units, times, dab, setup.subLayer)].filter(({ rule }) =>
    isTimed ? rule !== 'hrd.fixed-rate' || subLayer === undefined : rule === 'hrd.dab-overflow',
  );
  const isCommon = atlas === COMMON_ATLAS;
  // The levels speak of atlas data only.
  const isGuess = (!isTimed && !isUsers && context.isFrameRateAssumed) || (isCommon && parametersFrom === 'level');
  const data = [isCommon && 'common atlas data', subLayer !== undefined && `up to sub-layer ${subLayer}`].filter(
    Boolean,
  );
  for (const { rule, place, message, found: value, allowed } of ofCab) {
    const test = [...data, `Type ${type}`, ...(index > 0 ? [`schedule ${index}`] : [])];
    context.report.add(rule, place, `${message} (${test.join(', ')})`, {
      found: value,
      allowed,
      ...(isGuess && { severity: 'warning' }),
    });
  }
  // These do not depend on the type or the schedule.
  if (isFirst) {
    for (const { rule, place, message, found: value, allowed } of ofTiming)
      context.report.add(rule, place, data.length > 0 ? `${message} (${data.join(', ')})` : message, {
        found: value,
        allowed,
      });
    if (data.length === 0) measureIntervals(units, times, context.use);
  }
  return {
    atlas,
    ...(subLayer !== undefined && { subLayer }),
    type,
    index,
    parametersFrom,
    timingFrom: isTimed ? 'stream' : 'frame rate',
    ...buffered[0]!.schedule,
    initialDelay: times[0]!.nominalRemoval,
    cabPeak: Math.round(largestOf(cab.peaks.map(({ bits }) => bits))),
    dabPeak: largestOf(dab) + 1,
    dabSize: largestOf(units.map(({ dabSize }) => dabSize)),
    faultCount: ofCab.length + ofTiming.length,
    units: times.map((time, n) => ({
      frame: units[n]!.place.frame,
      bits: buffered[n]!.bits,
      ...time,
      dab: dab[n]! + 1,
    })),
    curve: cab.curve,
  };
}

/**
 * Tests the access units of one atlas for each type and schedule that the stream gives, or else for both types.
 * The whole comes first, and then what is left at each lower temporal sub-layer.
 */
export function runHrd(atlas: number, units: readonly TimedUnit[], context: HrdContext): HrdTest[] {
  if (units.length === 0) return [];
  const { options, fallback, frameRate } = context;
  if (atlas !== COMMON_ATLAS) measureSchedules(units, context.use);
  const countOf = (type: HrdType): number => schedulesOf(units[0]!.hrd, type).length;
  const signalled = (['I', 'II'] as const).filter((type) => countOf(type) > 0);
  const types = options.type ? [options.type] : signalled.length > 0 ? signalled : (['I', 'II'] as const);
  const setups = types.flatMap((type) =>
    Array.from({ length: Math.max(1, countOf(type)) }, (_, index) => ({ type, index, fallback, options, frameRate })),
  );
  const subLayers = [...new Set(units.map(({ temporalId }) => temporalId))].sort((a, b) => b - a);
  return subLayers.flatMap((subLayer, rank) => {
    const left = rank === 0 ? units : unitsLeft(units, ({ temporalId }) => temporalId <= subLayer);
    const data = { atlas, subLayer: rank === 0 ? undefined : subLayer };
    return setups.map((setup, i) => runTest(data, left, { ...setup, subLayer }, i === 0, context));
  });
}
