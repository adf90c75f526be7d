import { sumOf } from '../../base/math';
import { isCra, NalType } from '../../syntax/atlas/nal-types';
import type { AtlasFrameTiming, BufferingPeriod } from '../../syntax/sei/timing';
import type { HrdParameters } from '../../syntax/vui/hrd';
import { vuiOf, type CheckedAtlas, type CheckedGroup, type NalRun } from '../checked-group';
import { isNonDiscardable, referencedBy } from '../reference-lists';
import { child, type Place, type Placed } from '../rule';
import type { StoredFrame } from './buffers';

/** What is kept of an access unit until the whole stream has been seen. */
export interface TimedUnit extends StoredFrame {
  place: Place;
  nalType: number;
  /** Type I counts tiles and filler. Type II counts all NAL units, their sizes and the sample stream headers. */
  bits: Record<'I' | 'II', number>;
  nalBytes: number;
  atlasSize: number;
  /** In frames. */
  dabSize: number;
  startsSequence: boolean;
  isNonDiscardable: boolean;
  orderCount: number;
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

/** In decoding order. `firstTurn` is that of the group's first frame. */
export function timedUnitsOf(group: CheckedGroup, { accessUnits }: CheckedAtlas, firstTurn: number): TimedUnit[] {
  const inOutputOrder = [...accessUnits].sort((a, b) => a.sequence - b.sequence || a.orderCount - b.orderCount);
  let next = 0;
  const turns = new Map(
    inOutputOrder.map((unit) => [
      unit,
      (next = Math.max(next, (unit.place.frame ?? 0) - group.group.firstFrame) + 1) - 1,
    ]),
  );
  return accessUnits.map((unit) => {
    const { place, nalType, nals, coded, asps, startsSequence, orderCount } = unit;
    const vui = vuiOf(group, unit);
    const nalBytes = sumOf(nals, ({ parsed }) => parsed.byteLength);
    const framing = sumOf(nals, ({ parsed }) => parsed.sizePrecision + (parsed.nal === 0 ? 1 : 0));
    const codedBytes = sumOf(
      [...coded, ...nals.filter(({ type }) => type === NalType.FD)],
      ({ parsed }) => parsed.byteLength,
    );
    return {
      place,
      nalType,
      bits: { I: 8 * codedBytes, II: 8 * (nalBytes + framing) },
      nalBytes,
      atlasSize: asps.asps_frame_width * asps.asps_frame_height,
      dabSize: asps.asps_max_dec_atlas_frame_buffering_minus1 + 1,
      startsSequence,
      isNonDiscardable: isNonDiscardable(unit),
      isOutput: unit.frame !== undefined,
      discardsEarlier:
        startsSequence &&
        (isCra(nalType) || unit.tiles[0]!.header.value.ath_no_output_of_prior_atlas_frames_flag === 1),
      references: [...referencedBy(unit)].map(({ decodeIndex }) => unit.decodeIndex - decodeIndex),
      orderCount,
      turn: firstTurn + turns.get(unit)!,
      tick:
        vui?.vui_num_units_in_tick && vui.vui_time_scale ? vui.vui_num_units_in_tick / vui.vui_time_scale : undefined,
      hrd: vui?.hrd_parameters,
      ...timingSeiOf(unit),
    };
  });
}
