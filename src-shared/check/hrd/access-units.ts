import { sumOf } from '../../base/math';
import { isCra, NalType } from '../../syntax/atlas/nal-types';
import type { AtlasFrameTiming, BufferingPeriod } from '../../syntax/sei/timing';
import type { HrdParameters } from '../../syntax/vui/hrd';
import type { Vui } from '../../syntax/vui/vui';
import { vuiOf, type CheckedAtlas, type CheckedGroup, type CheckedSubBitstream, type NalRun } from '../checked-group';
import { isNonDiscardable, referencedBy } from '../reference-lists';
import { child, type Place, type Placed } from '../rule';
import type { StoredFrame } from './buffers';

/** What is kept of an access unit until the whole stream has been seen. */
export interface TimedUnit extends StoredFrame {
  place: Place;
  nalType: number;
  temporalId: number;
  /** Type I counts tiles and filler. Type II counts all NAL units, their sizes and the sample stream headers. */
  bits: Record<'I' | 'II', number>;
  nalBytes: number;
  atlasSize: number;
  /** In frames; 0 for common atlas data, whose buffer the standard gives no size. */
  dabSize: number;
  startsSequence: boolean;
  isNonDiscardable: boolean;
  /** When it is shown, in frames from the start; frames that are not output take their turn too. */
  turn: number;
  /** From the VUI. */
  tick: number | undefined;
  hrd: HrdParameters | undefined;
  period: Placed<BufferingPeriod> | undefined;
  timing: Placed<AtlasFrameTiming> | undefined;
}

export const timingSeiOf = ({ sei }: NalRun): Pick<TimedUnit, 'period' | 'timing'> => ({
  period: sei.map((message) => child(message, 'buffering_period')).find(Boolean) as TimedUnit['period'],
  timing: sei.map((message) => child(message, 'atlas_frame_timing')).find(Boolean) as TimedUnit['timing'],
});

/** When each unit is shown, in frames from the start of its group. No two have one turn. */
function turnsOf(inOutputOrder: readonly NalRun[], { group }: CheckedGroup): Map<NalRun, number> {
  let next = 0;
  return new Map(
    inOutputOrder.map((unit) => [unit, (next = Math.max(next, (unit.place.frame ?? 0) - group.firstFrame) + 1) - 1]),
  );
}

/** What frames of atlas data and of common atlas data have alike. */
function timedRun(run: NalRun, vui: Vui | undefined) {
  const { place, nalType, temporalId, nals, coded } = run;
  const nalBytes = sumOf(nals, ({ parsed }) => parsed.byteLength);
  const framing = sumOf(nals, ({ parsed }) => parsed.sizePrecision + (parsed.nal === 0 ? 1 : 0));
  const codedBytes = sumOf(
    [...coded, ...nals.filter(({ type }) => type === NalType.FD)],
    ({ parsed }) => parsed.byteLength,
  );
  return {
    place,
    nalType,
    temporalId,
    bits: { I: 8 * codedBytes, II: 8 * (nalBytes + framing) },
    nalBytes,
    isNonDiscardable: isNonDiscardable(run),
    tick: vui?.vui_num_units_in_tick && vui.vui_time_scale ? vui.vui_num_units_in_tick / vui.vui_time_scale : undefined,
    hrd: vui?.hrd_parameters,
    ...timingSeiOf(run),
  } satisfies Partial<TimedUnit>;
}

/** In decoding order. `firstTurn` is that of the group's first frame. */
export function timedUnitsOf(group: CheckedGroup, { accessUnits }: CheckedAtlas, firstTurn: number): TimedUnit[] {
  const turns = turnsOf(
    [...accessUnits].sort((a, b) => a.sequence - b.sequence || a.orderCount - b.orderCount),
    group,
  );
  return accessUnits.map((unit) => {
    const { nalType, asps, startsSequence } = unit;
    return {
      ...timedRun(unit, vuiOf(group, unit)),
      atlasSize: asps.asps_frame_width * asps.asps_frame_height,
      dabSize: asps.asps_max_dec_atlas_frame_buffering_minus1 + 1,
      startsSequence,
      isOutput: unit.frame !== undefined,
      discardsEarlier:
        startsSequence &&
        (isCra(nalType) || unit.tiles[0]!.header.value.ath_no_output_of_prior_atlas_frames_flag === 1),
      references: [...referencedBy(unit)].map(({ decodeIndex }) => unit.decodeIndex - decodeIndex),
      turn: firstTurn + turns.get(unit)!,
    };
  });
}

/** The same for common atlas frames (23090-12, Annex E), which are output as they are decoded and refer to none. */
export function timedCommonUnitsOf(
  group: CheckedGroup,
  { accessUnits }: CheckedSubBitstream,
  firstTurn: number,
): TimedUnit[] {
  const turns = turnsOf(accessUnits, group);
  return accessUnits.map((unit) => ({
    ...timedRun(unit, group.commonVui?.value),
    atlasSize: 0,
    dabSize: 0,
    startsSequence: unit.nalType === NalType.CAF_IDR,
    isOutput: true,
    discardsEarlier: false,
    references: [],
    turn: firstTurn + turns.get(unit)!,
  }));
}

/** The units that are left when some are dropped, with their references counted among those. */
export function unitsLeft(units: readonly TimedUnit[], isKept: (unit: TimedUnit, n: number) => boolean): TimedUnit[] {
  const kept = [...units.keys()].filter((n) => isKept(units[n]!, n));
  const numbers = new Map(kept.map((n, i) => [n, i]));
  return kept.map((n, i) => ({
    ...units[n]!,
    references: units[n]!.references.flatMap((back) => (numbers.has(n - back) ? i - numbers.get(n - back)! : [])),
  }));
}
