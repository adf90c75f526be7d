import { describe, expect, test } from 'vitest';
import { frame, gidr, hrdVui, miv, period, timing, vpcc, withHeader } from '@test/check/streams';
import { openUnits, pTile } from '@test/streams';
import { cafNal, nalOf, seiNal } from '../../document/compose';
import { NalType } from '../../syntax/atlas/nal-types';
import { checkBitstream } from '../checker';
import { cabFullness, dabFullness, timesOf } from './buffers';

const rounded = (values: number[]) => values.map((value) => Number(value.toFixed(6)));
const column = (rows: any[], name: string) => rounded(rows.map((row) => row[name]));

/** Ticks of 1 s and 1000 bits per second. The first unit starts a period of 2 s, with an offset of 1 s. */
const unitsOf = (schedule: any, ...units: any[]) =>
  units.map((unit, n) => ({
    tick: 1,
    removalDelay: n,
    outputDelay: 0,
    isNonDiscardable: true,
    schedule: { bitRate: 1000, cabSize: 4000, isCbr: false, isLowDelay: false, ...schedule },
    ...(n === 0 && { period: { initialDelay: 2, initialOffset: 1 } }),
    ...unit,
  }));

describe('times, worked from E.2 and E.3', () => {
  const three = [{ bits: 500 }, { bits: 250 }, { bits: 1000, removalDelay: 4, outputDelay: 2 }];

  test('at a constant rate each unit arrives right behind the one before', () => {
    const times = timesOf(unitsOf({ isCbr: true }, ...three));
    expect(column(times, 'arrivalStart')).toEqual([0, 0.5, 0.75]);
    expect(column(times, 'arrivalEnd')).toEqual([0.5, 0.75, 1.75]);
    expect(column(times, 'removal')).toEqual([2, 3, 6]);
    expect(column(times, 'output')).toEqual([2, 3, 8]);
  });

  test('at a variable rate none starts earlier than delay plus offset before its removal (E-5)', () => {
    expect(column(timesOf(unitsOf({}, ...three)), 'arrivalStart')).toEqual([0, 0.5, 6 - 3]);
  });

  test('the first unit of a later period goes without the offset (E-6), and later ones count from it (E-10)', () => {
    const later = { bits: 100, removalDelay: 5, period: { initialDelay: 1.5, initialOffset: 1.5 } };
    const times = timesOf(unitsOf({}, { bits: 100 }, later, { bits: 100, removalDelay: 4 }));
    expect(column(times, 'removal')).toEqual([2, 7, 11]);
    expect(column(times, 'arrivalStart')).toEqual([0, 7 - 1.5, 11 - 3]);
  });

  test('a joined stream counts from the last frame that is not discardable, and waits for its buffer to fill (E-9)', () => {
    const joined = (concatenationDelay: number) => ({
      bits: 100,
      removalDelay: 99,
      period: { initialDelay: 4.2, initialOffset: 0, concatenationDelay },
    });
    const before = [{ bits: 1000 }, { bits: 1500, isNonDiscardable: false }];
    // Ceil( 4.2 + 2.5 - 3 ) = 4 ticks after the removal of unit 0, at 2 s.
    expect(timesOf(unitsOf({}, ...before, joined(3)))[2]!.removal).toBe(6);
    expect(timesOf(unitsOf({}, ...before, joined(7)))[2]!.removal).toBe(9);
  });

  test('delay offsets move later removals, and the output of the first unit (E-10, E-11)', () => {
    const first = {
      bits: 100,
      outputDelay: 3,
      period: { initialDelay: 2, initialOffset: 0, cabDelayOffset: 2, dabDelayOffset: 2 },
    };
    const times = timesOf(unitsOf({}, first, { bits: 100, removalDelay: 3, outputDelay: 1 }));
    expect([column(times, 'removal'), column(times, 'output')]).toEqual([
      [2, 3],
      [3, 4],
    ]);
  });

  test('in low delay operation a late unit waits for the next tick', () => {
    expect(timesOf(unitsOf({ isLowDelay: true }, { bits: 3200 }))[0]).toMatchObject({ nominalRemoval: 2, removal: 4 });
  });
});

test('the coded atlas buffer fills at the bit rate, and empties at each removal', () => {
  const units = unitsOf({ isCbr: true }, { bits: 1500 }, { bits: 1000 }, { bits: 2000 });
  const { peaks, curve } = cabFullness(units, timesOf(units));
  // The last unit is due at 4 s, with 500 bits still to come.
  expect(column(peaks, 'bits')).toEqual([2000, 1500, 1500]);
  expect(curve.time).toEqual([0, 1.5, 2, 2, 2.5, 3, 3, 4, 4, 4.5]);
  expect(curve.bits).toEqual([0, 1500, 2000, 500, 1000, 1500, 500, 1500, -500, 0]);
});

test('the decoded atlas buffer holds references and frames that wait for output', () => {
  const times = timesOf(
    unitsOf({}, { bits: 1, outputDelay: 1 }, { bits: 1, outputDelay: 3 }, { bits: 1 }, { bits: 1 }, { bits: 1 }),
  );
  const frames = [[], [1], [2], [], []].map((references) => ({ references, isOutput: true, discardsEarlier: false }));
  expect(dabFullness(frames, times)).toEqual([0, 1, 2, 1, 0]);
  frames[3]!.discardsEarlier = true;
  expect(dabFullness(frames, times)).toEqual([0, 1, 2, 0, 0]);
});

describe('a stream', () => {
  const testsOf = (units: any[], options?: any) => checkBitstream(openUnits(units), options).profiles[0]!.hrd;

  test('Type I counts tiles and filler; Type II every byte of the sub-bitstream', () => {
    const bitstream = openUnits(
      vpcc({ nals: [gidr(), nalOf(NalType.FD, { filler_data_rbsp: { ff_byte: [255, 255] } })] }),
    );
    const [one, two] = checkBitstream(bitstream).profiles[0]!.hrd;
    const tileBytes = bitstream.unitSyntax(1).nals[3]!.byteLength;
    expect([one!.type, one!.units[0]!.bits]).toEqual(['I', 8 * (tileBytes + 5)]);
    expect([two!.type, two!.units[0]!.bits]).toEqual(['II', 8 * (bitstream.units[1]!.byteLength - 4)]);
  });

  test('gives its own parameters, and its removal delays wrap around (F-1)', () => {
    const narrow = period(0.5, { bp_au_cab_removal_delay_length_minus1: 1 });
    const [result, ...others] = testsOf(
      vpcc({
        asps: hrdVui({ rate: 6400, size: 3200 }),
        nals: [narrow, timing(), gidr(), timing(1), frame(1), timing(4), frame(2), timing(2, 1), frame(3)],
      }),
    );
    expect([result, others]).toMatchObject([
      { type: 'II', parametersFrom: 'stream', timingFrom: 'stream', bitRate: 6400, cabSize: 3200, faultCount: 0 },
      [],
    ]);
    expect(column(result!.units, 'removal')).toEqual([0.5, 0.6, 0.9, 1.1]);
    expect(column(result!.units, 'output')).toEqual([0.5, 0.6, 0.9, 1.2]);
  });

  test('without parameters takes those of its level, and the frame rate, across its groups', () => {
    const group = vpcc({ ptl: { ptl_level_idc: 60 }, nals: [gidr(), pTile(2, []), frame(1)] });
    const [result] = testsOf([...group, ...group], { frameRate: 10 });
    expect(result).toMatchObject({
      parametersFrom: 'level',
      timingFrom: 'frame rate',
      bitRate: 120e6,
      cabSize: 120e6,
      isCbr: false,
      initialDelay: 1,
    });
    expect(column(result!.units, 'removal')).toEqual([1, 1.1, 1.2, 1.3, 1.4, 1.5]);
    expect(column(result!.units, 'output')).toEqual([1.1, 1.3, 1.2, 1.4, 1.6, 1.5]);
  });

  test('of MIV has its atlas frames removed when their pictures are due', () => {
    const [result] = testsOf(miv({ frames: 6, nals: [gidr(), frame(4)] }), { frameRate: 10 });
    expect(column(result!.units, 'removal')).toEqual([1, 1.4]);
  });

  test("takes the user's parameters before its own", () => {
    const units = vpcc({ asps: hrdVui(), nals: [period(), timing(), gidr()] });
    const { findings, profiles } = checkBitstream(openUnits(units), {
      hrd: { bitRate: 100, initialDelay: 0.25, isCbr: true },
    });
    expect(profiles[0]!.hrd).toMatchObject([
      { parametersFrom: 'user', bitRate: 100, cabSize: 64_000, isCbr: true, initialDelay: 0.25 },
    ]);
    expect(findings).toMatchObject([{ rule: 'hrd.cab-underflow', severity: 'error' }]);
  });

  test('is tested from each of its buffering periods', () => {
    // From the start, the second frame has 2 s to arrive in; from its own period only that period's 0.01 s.
    const nals = [
      period(0.5),
      timing(),
      gidr(),
      period(0.01, { bp_nal_initial_cab_removal_offset: [[0.49 * 90_000]] }),
      timing(20),
      frame(1),
    ];
    const { findings } = checkBitstream(openUnits(vpcc({ asps: hrdVui({ rate: 6400, isCbr: true }), nals })));
    expect(findings.filter(({ rule }) => rule === 'hrd.cab-underflow')).toMatchObject([
      { frame: 1, message: expect.stringContaining('if decoding starts at frame 1') },
    ]);
  });
});

describe('common atlas data', () => {
  /** Ticks of 0.1 s. The second common frame is due `ticks` after the first, which is due after 0.5 s. */
  function reportOf(rate: number, ticks: number) {
    const casps = { casps_miv_extension: { casme_vui_params_present_flag: 1, ...hrdVui({ rate }) } };
    const units = miv({ casps, frames: 3, common: [timing(ticks), cafNal({ caf_common_atlas_frm_order_cnt_lsb: 2 })] });
    units[1].nal_units.splice(1, 0, period(), timing());
    return checkBitstream(openUnits(units));
  }

  test('has a test of its own, with the times of its messages', () => {
    const { findings, profiles } = reportOf(64_000, 2);
    const common = profiles[0]!.hrd.at(-1)!;
    expect([findings, common]).toMatchObject([[], { atlas: -1, timingFrom: 'stream', parametersFrom: 'stream' }]);
    expect([column(common.units, 'removal'), column(common.units, 'frame')]).toEqual([
      [0.5, 0.7],
      [0, 2],
    ]);
  });

  test('underflows where its view list cannot arrive in time', () => {
    // A camera alone has over 320 bits, and 640 bits a second bring 320 in the half second.
    expect(reportOf(640, 90).findings).toMatchObject([
      { rule: 'hrd.cab-underflow', severity: 'error', unit: 1, message: expect.stringContaining('common atlas data') },
    ]);
  });
});

test('each temporal sub-layer is tested with the frames and the delays that are its own', () => {
  const both = (lower: number, whole: number) =>
    seiNal('atlas_frame_timing', { aft_au_cab_removal_delay_minus1: [lower - 1, whole - 1] });
  const upper = [both(1, 1), frame(1)].map((nal) => withHeader(nal, { nal_temporal_id_plus1: 2 }));
  const reportOf = (lower: number) => {
    const delays = { bp_max_sub_layers_minus1: 1, bp_nal_initial_cab_removal_delay: [[lower], [45_000]] };
    const nals = [period(0.5, delays), both(1, 1), gidr(), ...upper, both(3, 2), frame(2), both(4, 3), frame(3)];
    return checkBitstream(openUnits(vpcc({ asps: hrdVui(), nals })));
  };
  expect(reportOf(27_000).profiles[0]!.hrd.map(({ subLayer, units }) => [subLayer, column(units, 'removal')])).toEqual([
    [undefined, [0.5, 0.6, 0.7, 0.8]],
    [0, [0.3, 0.6, 0.7]],
  ]);
  expect(reportOf(1).findings.filter(({ rule }) => rule.startsWith('hrd.'))).toMatchObject(
    [0, 2, 3].map((late) => ({
      rule: 'hrd.cab-underflow',
      frame: late,
      message: expect.stringContaining('up to sub-layer 0'),
    })),
  );
});

test('a start at a CRA frame is also tested without its RASL frames, with its alternative delay', () => {
  const reportOf = (alternative: number) => {
    const cra = period(0.5, {
      bp_irap_cab_params_present_flag: 1,
      bp_nal_initial_alt_cab_removal_delay: [[alternative]],
    });
    const nals = [
      period(),
      timing(),
      gidr(),
      cra,
      timing(1, 2),
      frame(2, NalType.CRA),
      timing(1),
      frame(1, NalType.RASL_N),
    ];
    return checkBitstream(openUnits(vpcc({ asps: hrdVui(), nals }))).findings.filter(({ rule }) =>
      rule.startsWith('hrd.'),
    );
  };
  // One tick of 90 kHz brings less than a bit.
  expect([reportOf(45_000), reportOf(1)]).toMatchObject([
    [],
    [{ rule: 'hrd.cab-underflow', frame: 2, message: expect.stringContaining('without its RASL frames') }],
  ]);
});
