import { vuiOf } from '../checked-group';
import { below, family, type Reporter } from '../rule';
import { messagesOf, type PlacedMessage } from '../sei-messages';

const rules = {
  'sei.time-code': {
    clause: 'V3C F.3.17',
    says: 'A time code has the clock of the VUI, counts fewer frames than a second holds, and has no offset under counting type 0.',
  },
  'sei.time-code-order': {
    clause: 'V3C F.3.17',
    says: 'Without a discontinuity, time codes do not run backwards, and drop only the counts that their type allows.',
  },
  'sei.time-code-start': {
    clause: 'V3C F.3.17',
    says: 'A time code leaves out hours, minutes or seconds only if an earlier one has given them.',
  },
};

type Report = Reporter<keyof typeof rules>;

type Always =
  | 'num_units_in_tick'
  | 'time_scale'
  | 'counting_type'
  | 'discontinuity_flag'
  | 'cnt_dropped_flag'
  | 'n_frames';
type TimeCode = Record<Always, number> & Partial<Record<string, number>>;

const UNITS = ['hours_value', 'minutes_value', 'seconds_value'] as const;

/** MaxFPS */
const framesInSecond = (code: TimeCode): number => Math.ceil(code.time_scale / code.num_units_in_tick);

/** clockTimestamp, in seconds. */
function secondsOf(code: TimeCode): number {
  const ticks = code.n_frames * code.num_units_in_tick + (code.time_offset_value ?? 0);
  return UNITS.reduce((sum, unit) => 60 * sum + (code[unit] ?? 0), 0) + ticks / code.time_scale;
}

function checkAlone({ payload, group, unit }: PlacedMessage, report: Report): void {
  const code = payload.value as TimeCode;
  const vui = unit ? vuiOf(group, unit) : group.commonVui?.value;
  if (vui?.vui_timing_info_present_flag) {
    report.expect('sei.time-code', payload, 'num_units_in_tick', vui.vui_num_units_in_tick!, 'as in the VUI');
    report.expect('sei.time-code', payload, 'time_scale', vui.vui_time_scale!, 'as in the VUI');
  }
  if (code.num_units_in_tick && code.time_scale)
    report.expect('sei.time-code', payload, 'n_frames', { max: framesInSecond(code) - 1 }, 'at this frame rate');
  if (code.counting_type === 0)
    report.expect('sei.time-code', payload, 'time_offset_length', 0, 'under counting type 0');
  const afterDrop = { 2: 1, 3: 0 }[code.counting_type];
  if (code.cnt_dropped_flag && afterDrop !== undefined)
    report.expect(
      'sei.time-code',
      payload,
      'n_frames',
      afterDrop,
      `after a drop under counting type ${code.counting_type}`,
    );
}

/** What is wrong with a time code that continues `before`. */
function faultAfter(before: TimeCode, code: TimeCode): string | undefined {
  if (secondsOf(code) < secondsOf(before)) return 'is earlier than that of the frame before';
  const next = (before.n_frames + 1) % framesInSecond(code);
  return code.cnt_dropped_flag && code.counting_type >= 2 && code.n_frames === next
    ? 'says that a count is dropped, and none is'
    : undefined;
}

/** `messages` are those of one sub-bitstream, in decoding order. */
function checkInTurn(messages: readonly PlacedMessage[], isFirstGroup: boolean, report: Report): void {
  const known: Partial<TimeCode> = {};
  const codes = messages.map((message) => {
    const code = message.payload.value as TimeCode;
    for (const unit of UNITS) known[unit] = code[unit] ?? known[unit];
    const absent = UNITS.findLast((unit) => known[unit] === undefined);
    // An earlier group of frames may have given it.
    if (absent && isFirstGroup)
      report.add(
        'sei.time-code-start',
        below(message.payload.place, 'full_timestamp_flag'),
        `${absent} is left out, and no earlier time code has it`,
        {
          found: 'absent',
          allowed: 'present',
        },
      );
    return { ...message, code: { ...code, ...known } as TimeCode, isWhole: !absent };
  });
  const inOutputOrder = codes
    .filter(({ isWhole }) => isWhole)
    .sort((a, b) =>
      a.unit && b.unit ? a.unit.sequence - b.unit.sequence || a.unit.orderCount - b.unit.orderCount : 0,
    );
  for (const [i, { code, payload }] of inOutputOrder.entries()) {
    const found = i > 0 && !code.discontinuity_flag && faultAfter(inOutputOrder[i - 1]!.code, code);
    if (found)
      report.add('sei.time-code-order', below(payload.place, 'n_frames'), `the time code ${found}`, {
        found,
        allowed: 'a time code that goes on from the one before',
      });
  }
}

export default family({
  title: 'SEI messages: time codes',
  order: 12.2,
  rules,
  check(group, report) {
    const messages = messagesOf(group).filter(({ name }) => name === 'time_code');
    for (const message of messages) checkAlone(message, report);
    for (const owner of new Set(messages.map(({ atlas }) => atlas)))
      checkInTurn(
        messages.filter(({ atlas }) => atlas === owner),
        group.group.firstFrame === 0,
        report,
      );
  },
});
