import { NalType } from '../../syntax/atlas/nal-types';
import { bitRateOf, cabSizeOf, type HrdParameters } from '../../syntax/vui/hrd';
import type { TimedUnit } from './access-units';
import type { BufferedUnit, BufferingStart, Schedule } from './buffers';

/** Type I tests tiles and filler with the ACL parameters; Type II tests everything with the NAL parameters. */
export type HrdType = 'I' | 'II';

/** What the user puts in place of the parameters of the stream, or of the level. */
export interface HrdOptions {
  /** Bits per second. */
  bitRate?: number | undefined;
  /** Bits. */
  cabSize?: number | undefined;
  isCbr?: boolean | undefined;
  /** Seconds from the first bit to the first removal. */
  initialDelay?: number | undefined;
  /** By default both. */
  type?: HrdType | undefined;
}

export const CLOCK_RATE = 90_000;

export const modeOf = (type: HrdType): 'acl' | 'nal' => (type === 'I' ? 'acl' : 'nal');

/** 23090-5, G.3.3 */
export function schedulesOf(hrd: HrdParameters | undefined, type: HrdType): Schedule[] {
  const layer = hrd?.hrd_sub_layer_parameters?.[type === 'I' ? 1 : 0];
  if (!hrd || !layer) return [];
  return layer.hrd_cbr_flag.map((cbr, j) => ({
    bitRate: bitRateOf(hrd, layer.hrd_bit_rate_value_minus1[j]!),
    cabSize: cabSizeOf(hrd, layer.hrd_cab_size_value_minus1[j]!),
    isCbr: cbr === 1,
    isLowDelay: hrd.hrd_low_delay_flag === 1,
  }));
}

/** One conformance test of E.1. */
export interface HrdSetup {
  type: HrdType;
  /** SchedSelIdx */
  index: number;
  /** Htid */
  subLayer: number;
  /** Whether the RASL frames of the first unit are dropped, so that its alternative delays hold. */
  dropsLeading?: boolean;
  /** For units whose VUI has none. */
  fallback: Schedule;
  options: HrdOptions;
  frameRate: number;
}

function scheduleOf(unit: TimedUnit, { type, index, fallback, options }: HrdSetup): Schedule {
  const schedules = schedulesOf(unit.hrd, type);
  const { bitRate, cabSize, isCbr, isLowDelay } = schedules[Math.min(index, schedules.length - 1)] ?? fallback;
  return {
    bitRate: options.bitRate ?? bitRate,
    cabSize: options.cabSize ?? cabSize,
    isCbr: options.isCbr ?? isCbr,
    isLowDelay,
  };
}

/** A message that has fewer sub-layers than the stream gives the higher ones the values of its last. */
export const ofSubLayer = <T>(values: readonly T[] | undefined, subLayer: number): T | undefined =>
  values?.[Math.min(subLayer, values.length - 1)];

/** Whether SEI messages give the times of all units. */
export const isTimedByStream = (units: readonly TimedUnit[]): boolean =>
  units[0]?.period !== undefined &&
  units.every(({ timing, tick }) => tick !== undefined && timing?.value.aft_dab_output_delay !== undefined);

const BLA_WITHOUT_RASL: readonly number[] = [
  NalType.BLA_W_RADL,
  NalType.BLA_N_LP,
  NalType.GBLA_W_RADL,
  NalType.GBLA_N_LP,
];

/** A delay that is not given is the time that the buffer takes to fill (F.3.13). `isAlone`: its RASL frames are dropped. */
function periodOf(
  unit: TimedUnit,
  schedule: Schedule,
  { type, index, subLayer }: HrdSetup,
  isAlone: boolean,
): BufferingStart | undefined {
  const bp = unit.period?.value;
  if (!bp) return undefined;
  const isAlternative =
    bp.bp_irap_cab_params_present_flag === 1 && (isAlone || BLA_WITHOUT_RASL.includes(unit.nalType));
  const coded = (what: 'delay' | 'offset'): number | undefined =>
    ofSubLayer(bp[`bp_${modeOf(type)}_initial_${isAlternative ? 'alt_' : ''}cab_removal_${what}`], subLayer)?.[index];
  const delay = coded('delay');
  return {
    initialDelay: delay === undefined ? schedule.cabSize / schedule.bitRate : delay / CLOCK_RATE,
    initialOffset: (coded('offset') ?? 0) / CLOCK_RATE,
    concatenationDelay: bp.bp_concatenation_flag ? bp.bp_atlas_cab_removal_delay_delta_minus1 + 1 : undefined,
    ...(isAlternative && { cabDelayOffset: bp.bp_cab_delay_offset, dabDelayOffset: bp.bp_dab_delay_offset }),
  };
}

/** AuCabRemovalDelayVal of each unit (F.3.14), whose coded value wraps around. */
function removalDelays(units: readonly TimedUnit[], subLayer: number): number[] {
  let [range, before, high] = [0, -1, 0];
  return units.map(({ period, timing, isNonDiscardable }) => {
    const coded = ofSubLayer(timing!.value.aft_au_cab_removal_delay_minus1, subLayer)!;
    if (period) {
      // Its own delay counts from the period before, so the delays that follow it do not wrap around that.
      [range, before, high] = [2 ** (period.value.bp_au_cab_removal_delay_length_minus1 + 1), -1, 0];
      return coded + 1;
    }
    const own = coded <= before ? high + range : high;
    if (isNonDiscardable) [before, high] = [coded, own];
    return own + coded + 1;
  });
}

/**
 * The units as the buffers see them. Without timing SEI they are removed at the frame rate in one buffering period,
 * and are output as early as their order allows.
 */
export function bufferedUnits(units: readonly TimedUnit[], setup: HrdSetup): BufferedUnit[] {
  const isTimed = isTimedByStream(units);
  const slots = units.map(({ turn }) => turn).sort((a, b) => a - b);
  const lag = units.reduce((most, { turn }, n) => Math.max(most, slots[n]! - turn), 0);
  const delays = isTimed ? removalDelays(units, setup.subLayer) : slots.map((slot) => slot - slots[0]!);
  return units.map((unit, n) => {
    const schedule = scheduleOf(unit, setup);
    const filled = { initialDelay: schedule.cabSize / schedule.bitRate, initialOffset: 0 };
    const period = isTimed
      ? periodOf(unit, schedule, setup, n === 0 && setup.dropsLeading === true)
      : n === 0
        ? filled
        : undefined;
    return {
      bits: unit.bits[setup.type],
      schedule,
      tick: isTimed ? unit.tick! : 1 / setup.frameRate,
      period: period && { ...period, initialDelay: setup.options.initialDelay ?? period.initialDelay },
      removalDelay: delays[n]!,
      outputDelay: isTimed
        ? ofSubLayer(unit.timing!.value.aft_dab_output_delay, setup.subLayer)!
        : unit.turn + lag - slots[n]!,
      isNonDiscardable: unit.isNonDiscardable,
    };
  });
}
