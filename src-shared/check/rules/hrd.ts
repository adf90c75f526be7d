import { isCra, isIrap, NalType } from '../../syntax/atlas/nal-types';
import type { BufferingPeriod } from '../../syntax/sei/timing';
import type { HrdParameters } from '../../syntax/vui/hrd';
import { vuiOf, type CheckedAccessUnit, type CheckedGroup, type NalRun } from '../checked-group';
import { timingSeiOf } from '../hrd/access-units';
import { CLOCK_RATE, modeOf, schedulesOf } from '../hrd/parameters';
import { isNonDiscardable } from '../reference-lists';
import { below, family, type Placed, type Reporter } from '../rule';

const rules = {
  'hrd.period-presence': {
    clause: 'V3C F.3.13',
    says: 'With buffering periods, each random access frame has one, no discardable frame has one, and each frame has frame timing.',
  },
  'hrd.period-parameters': {
    clause: 'V3C F.3.13',
    says: 'A buffering period has the parameter kinds and the schedule count of the VUI, and alternative delays only at a CRA or BLA frame.',
  },
  'hrd.initial-delay': {
    clause: 'V3C F.3.13',
    says: 'An initial delay is no longer than the buffer takes to fill, and delay plus offset stays the same through a sequence.',
  },
  'hrd.period-start': {
    clause: 'V3C E.4',
    says: 'The initial delay of a later buffering period agrees with the time that its first unit has to arrive.',
  },
  'hrd.cab-overflow': { clause: 'V3C E.4', says: 'The coded atlas buffer never holds more bits than its size.' },
  'hrd.cab-underflow': {
    clause: 'V3C E.4',
    says: 'Each access unit has arrived when it is due for removal, unless the HRD is in low delay operation.',
  },
  'hrd.removal-order': { clause: 'V3C A.6.2', says: 'Each access unit is due for removal after the one before it.' },
  'hrd.dab-overflow': {
    clause: 'V3C E.4',
    says: 'The frames that wait for output, with those held for reference, leave room in the decoded atlas buffer.',
  },
  'hrd.output-delay': {
    clause: 'V3C F.3.14',
    says: 'With a decoded atlas buffer of one frame, each frame is output when it is removed.',
  },
  'hrd.output-order': {
    clause: 'V3C E.4',
    says: 'Output times rise with the order count, and from one sequence to the next.',
  },
  'hrd.fixed-rate': {
    clause: 'V3C G.3.2',
    says: 'Under a fixed atlas rate, frames are output at the interval that the VUI gives.',
  },
};

type Report = Reporter<keyof typeof rules>;

/** `sums` has delay plus offset of each schedule so far in the sequence. */
function checkPeriod(
  period: Placed<BufferingPeriod>,
  hrd: HrdParameters | undefined,
  sums: Map<string, number>,
  report: Report,
): void {
  const bp = period.value;
  if (hrd)
    report.expect(
      'hrd.period-parameters',
      period,
      ['bp_hrd_cab_cnt_minus1', 0],
      hrd.hrd_cab_cnt_minus1,
      'as in the VUI',
    );
  else if (!bp.bp_acl_hrd_params_present_flag)
    report.expect('hrd.period-parameters', period, 'bp_nal_hrd_params_present_flag', 1, 'without ACL parameters');
  for (const type of ['II', 'I'] as const) {
    const mode = modeOf(type);
    if (hrd)
      report.expect(
        'hrd.period-parameters',
        period,
        `bp_${mode}_hrd_params_present_flag`,
        hrd[`hrd_${mode}_parameters_present_flag`],
        'as in the VUI',
      );
    for (const kind of ['', 'alt_'] as const) {
      const [delays, offsets] = [
        `bp_${mode}_initial_${kind}cab_removal_delay`,
        `bp_${mode}_initial_${kind}cab_removal_offset`,
      ] as const;
      for (const [j, delay] of (bp[delays]?.[0] ?? []).entries()) {
        const schedule = schedulesOf(hrd, type)[j];
        if (schedule)
          report.expect(
            'hrd.initial-delay',
            period,
            [delays, 0, j],
            { max: Math.floor((CLOCK_RATE * schedule.cabSize) / schedule.bitRate) },
            'for its buffer and bit rate',
          );
        const key = `${delays} ${j}`;
        if (!sums.has(key)) sums.set(key, delay + bp[offsets]![0]![j]!);
        report.expect(
          'hrd.initial-delay',
          period,
          [offsets, 0, j],
          sums.get(key)! - delay,
          `to keep delay plus offset at ${sums.get(key)}`,
        );
      }
    }
  }
}

function checkMessages(
  group: CheckedGroup,
  accessUnits: readonly (NalRun | CheckedAccessUnit)[],
  report: Report,
): void {
  const hasPeriods = accessUnits.some((unit) => timingSeiOf(unit).period);
  const sums = new Map<string, number>();
  for (const unit of hasPeriods ? accessUnits : []) {
    const { period, timing } = timingSeiOf(unit);
    const ofAtlas = 'asps' in unit ? unit : undefined;
    const isCommonStart = unit.nalType === NalType.CAF_IDR;
    const lacks =
      (isIrap(unit.nalType) || isCommonStart) && !period ? 'buffering period' : timing ? undefined : 'frame timing';
    if (lacks)
      report.add(
        'hrd.period-presence',
        below(unit.place, 'nal_unit_header', 'nal_unit_type'),
        `the frame has no ${lacks} SEI message`,
        { found: 'none', allowed: `a ${lacks} message` },
      );
    if (ofAtlas?.asps.asps_max_dec_atlas_frame_buffering_minus1 === 0)
      report.expect(
        'hrd.output-delay',
        timing,
        ['aft_dab_output_delay', 0],
        0,
        'with a decoded atlas buffer of one frame',
      );
    if (ofAtlas?.startsSequence || isCommonStart) sums.clear();
    if (!period) continue;
    if (!isNonDiscardable(unit))
      report.add('hrd.period-presence', period.place, 'a frame that may be discarded has a buffering period', {
        found: 'a buffering period',
        allowed: 'none',
      });
    const isBla = unit.nalType >= NalType.BLA_W_LP && unit.nalType <= NalType.GBLA_N_LP;
    if (!isBla && !isCra(unit.nalType))
      report.expect(
        'hrd.period-parameters',
        period,
        'bp_irap_cab_params_present_flag',
        0,
        'outside a CRA or BLA frame',
      );
    checkPeriod(period, (ofAtlas ? vuiOf(group, ofAtlas) : group.commonVui?.value)?.hrd_parameters, sums, report);
  }
}

/** The rules on the messages are checked here; those on the buffers in `hrd/`, once the whole stream has been seen. */
export default family({
  title: 'Hypothetical reference decoder',
  order: 19,
  rules,
  check(group, report) {
    for (const { accessUnits } of group.subBitstreams) checkMessages(group, accessUnits, report);
  },
});
