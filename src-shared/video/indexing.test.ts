import { describe, expect, test } from 'vitest';
import { indexNals, lengthPrefixedToAnnexB, nalWriter } from '@test/video';
import { memorySource } from '../base/byte-source';
import { crc16 } from '../bits/crc';
import { codedValues, nodeAt } from '../bits/trace';
import { annexBToLengthPrefixed } from './annexb';
import { indexVideo } from './indexing';
import { traceVideoNal, writeVideoNal } from './trace';

const ordersOf = (index: any) => index.pictures.map(({ orderCount }: any) => orderCount);
const rulesOf = (index: any) => index.findings.map(({ rule }: any) => rule);

describe('HEVC', () => {
  const [TRAIL, RADL, RASL, BLA, IDR, CRA, SPS, PPS, EOS] = [1, 7, 9, 16, 19, 21, 33, 34, 36];
  function start(sps: any = {}, pps: any = {}) {
    const nal = nalWriter('hevc');
    const size = { pic_width_in_luma_samples: 64, pic_height_in_luma_samples: 32, chroma_format_idc: 1 };
    const picture = (type: number, order: number, more: any = {}) =>
      nal(type, {
        first_slice_segment_in_pic_flag: 1,
        slice_pic_order_cnt_lsb: order & 15,
        pic_output_flag: 1,
        ...more,
      });
    return { nal, picture, sets: [nal(SPS, { ...size, ...sps }), nal(PPS, pps)] };
  }

  test('leading pictures are output unless decoding starts at their random access point', () => {
    const { nal, picture, sets } = start();
    const open = (type: number, order: number) => [
      picture(type, order),
      picture(RASL, order - 2),
      picture(RADL, order - 1),
    ];
    const { index } = indexNals(
      [...sets, ...open(CRA, 8), ...open(CRA, 12), nal(EOS), ...open(CRA, 4), ...open(BLA, 6)],
      'hevc',
    );
    expect(ordersOf(index)).toEqual([7, 8, 10, 11, 12, 3, 4, 5, 6]);
    expect(
      index.segments.map(({ firstPicture, needsFreshDecoder, nals }) => [firstPicture, needsFreshDecoder, nals]),
    ).toEqual([
      [0, true, [0, 1, 2, 4, 5, 6, 7, 8]],
      [5, true, [0, 1, 9, 11]],
      [7, true, [0, 1, 12, 14]],
    ]);
  });

  test('order counts go past their low bits, and pic_output_flag holds a picture back', () => {
    const { picture, sets } = start({}, { output_flag_present_flag: 1 });
    const pictures = [
      picture(IDR, 0, { pic_output_flag: 0 }),
      ...[7, 14, 21, 15].map((order) => picture(TRAIL, order)),
    ];
    const { index } = indexNals([...sets, ...pictures], 'hevc');
    expect([ordersOf(index), index.segments[0]!.accessUnit]).toEqual([[7, 14, 15, 21], 0]);
  });

  test('a new format starts a segment', () => {
    const [a, b] = [
      start(),
      start({
        conformance_window_flag: 1,
        conf_win_right_offset: 3,
        bit_depth_luma_minus8: 2,
        bit_depth_chroma_minus8: 2,
      }),
    ];
    const { index } = indexNals([...a.sets, a.picture(IDR, 0), ...b.sets, b.picture(IDR, 0)], 'hevc');
    expect(index.segments.map(({ format, nals }) => [format.width, format.bitDepth, nals])).toEqual([
      [64, 8, [0, 1, 2]],
      [58, 10, [3, 4, 5]],
    ]);
  });

  const range = (flag: string) => ({
    sps_extension_present_flag: 1,
    sps_range_extension_flag: 1,
    sps_range_extension: { [flag]: 1 },
  });
  test.each([
    [{ sps_extension_present_flag: 1, sps_scc_extension_flag: 1 }, {}, 'screen content coding'],
    [{}, { pps_extension_present_flag: 1, pps_scc_extension_flag: 1 }, 'screen content coding'],
    [{ profile_tier_level: { general_profile_idc: 9 } }, {}, 'screen content coding'],
    [
      range('transform_skip_rotation_enabled_flag'),
      { transquant_bypass_enabled_flag: 1 },
      'lossless coding with residual rotation',
    ],
    [range('transform_skip_rotation_enabled_flag'), {}, undefined],
    [range('extended_precision_processing_flag'), {}, 'extended precision processing'],
    [{}, { constrained_intra_pred_flag: 1 }, undefined],
    [
      { log2_min_luma_coding_block_size_minus3: 1 },
      { constrained_intra_pred_flag: 1 },
      'constrained intra prediction without 8×8 coding blocks',
    ],
    [
      { log2_diff_max_min_luma_coding_block_size: 1, sample_adaptive_offset_enabled_flag: 1 },
      {},
      'sample adaptive offset in 16×16 coding tree blocks',
    ],
    [
      { ...range('high_precision_offsets_enabled_flag'), bit_depth_luma_minus8: 4, bit_depth_chroma_minus8: 4 },
      { weighted_pred_flag: 1 },
      'high-precision weighted prediction',
    ],
    [
      {},
      {
        pps_extension_present_flag: 1,
        pps_range_extension_flag: 1,
        pps_range_extension: { chroma_qp_offset_list_enabled_flag: 1 },
      },
      'chroma QP offset lists',
    ],
  ])('tools that FFmpeg gets wrong are named (%#)', (sps, pps, tool) => {
    const { picture, sets } = start(sps, pps);
    expect(indexNals([...sets, picture(IDR, 0)], 'hevc').index.segments[0]!.format.undecodableTool).toBe(tool);
  });

  test('SEI messages are noted on their picture', () => {
    const { nal, picture, sets } = start();
    const hash = {
      payloadType: 132,
      decoded_picture_hash: { dph_sei_hash_type: 1, dph_sei_picture_crc: [1, 2, 0xabc] },
    };
    const nals = [
      ...sets,
      picture(IDR, 0),
      nal(40, { sei_message: [hash] }),
      nal(39, { sei_message: [{ payloadType: 144 }, { payloadType: 19 }] }),
      picture(TRAIL, 1),
    ];
    expect(indexNals(nals, 'hevc').index.pictures.map(({ hash, alteringSei }) => [hash, alteringSei])).toEqual([
      [{ method: 'crc', planes: ['0001', '0002', '0abc'], nal: 3 }, undefined],
      [undefined, [{ name: 'film_grain_characteristics', nal: 4 }]],
    ]);
  });

  test('damage becomes findings', () => {
    const { picture, sets } = start();
    expect(rulesOf(indexNals([sets[1]!, picture(IDR, 0)], 'hevc').index)).toEqual(['video.no-parameter-set']);
    expect(rulesOf(indexNals([sets[0]!.subarray(0, 20)], 'hevc').index)).toEqual(['syntax.truncated']);
    const late = indexNals([...sets, picture(TRAIL, 1), picture(IDR, 0)], 'hevc');
    expect([rulesOf(late.index), late.index.segments[0]!.nals]).toEqual([['video.no-random-access'], [0, 1, 3]]);
    const cut = indexVideo(
      memorySource(late.bytes),
      [{ index: 7, byteOffset: 0, byteLength: late.bytes.length - 1 } as any],
      'hevc',
    );
    expect(cut.findings.slice(-2)).toMatchObject([
      { rule: 'video.nal-length', unit: 7, nal: 3 },
      { rule: 'video.damaged', unit: 7, nal: 3 },
    ]);
  });

  test('an edited parameter set keeps its other elements', () => {
    const { picture, sets } = start();
    const { source, index } = indexNals([...sets, picture(IDR, 0)], 'hevc');
    const values: any = codedValues(traceVideoNal(source, index, 0).trace);
    values.seq_parameter_set_rbsp.pic_width_in_luma_samples = 1920;
    const edited = indexNals([writeVideoNal(source, index, 0, values).bytes, sets[1]!, picture(IDR, 0)], 'hevc');
    expect(edited.index.segments[0]!.format).toMatchObject({ width: 1920, height: 32 });
    expect(
      nodeAt(traceVideoNal(edited.source, edited.index, 0).trace, [
        'seq_parameter_set_rbsp',
        'pic_width_in_luma_samples',
      ])!.bitCount,
    ).toBe(21);
    expect(() => writeVideoNal(source, index, 2, {})).toThrow('only parameter sets and SEI');
  });
});

describe('AVC', () => {
  function indexed(sps: any, slices: [type: number, elements: any, refIdc?: number][]) {
    const nal = nalWriter('avc');
    const sets = [nal(7, { profile_idc: 77, frame_mbs_only_flag: 1, ...sps }), nal(8)];
    return indexNals(
      [
        ...sets,
        ...slices.map(([type, elements, nal_ref_idc = 1]) =>
          nal(type, { slice_type: 2, ...elements }, { nal_ref_idc }),
        ),
      ],
      'avc',
    ).index;
  }

  test('order counts of type 1 follow the cycle', () => {
    const sps = {
      pic_order_cnt_type: 1,
      offset_for_non_ref_pic: -2,
      num_ref_frames_in_pic_order_cnt_cycle: 2,
      offset_for_ref_frame: [4, 6],
    };
    const index = indexed(sps, [
      [5, {}],
      [1, { frame_num: 1 }],
      [1, { frame_num: 2 }, 0],
      [1, { frame_num: 2 }],
      [1, { frame_num: 3 }],
    ]);
    expect(ordersOf(index)).toEqual([0, 2, 4, 10, 14]);
  });

  test('memory management operation 5 restarts the order', () => {
    const dec_ref_pic_marking = { adaptive_ref_pic_marking_mode_flag: 1, memory_management_control_operation: [5, 0] };
    const at = (frame_num: number, pic_order_cnt_lsb: number) => ({ frame_num, pic_order_cnt_lsb });
    expect(
      ordersOf(
        indexed({}, [
          [5, {}],
          [1, at(1, 4)],
          [1, { ...at(2, 6), dec_ref_pic_marking }],
          [1, at(1, 2)],
        ]),
      ),
    ).toEqual([0, 4, 0, 2]);
  });

  test('two fields are one picture', () => {
    const field = (frame_num: number, bottom: number) => ({
      frame_num,
      field_pic_flag: 1,
      bottom_field_flag: bottom,
      pic_order_cnt_lsb: 2 * frame_num + bottom,
    });
    const index = indexed({ frame_mbs_only_flag: 0 }, [
      [5, field(0, 0)],
      [1, field(0, 1)],
      [1, field(1, 0)],
      [1, field(1, 1)],
    ]);
    expect([ordersOf(index), index.segments[0]!.format.height]).toEqual([[0, 2], 32]);
  });
});

describe('VVC', () => {
  test('pictures from a starting GDR picture are output from its recovery point, and slices share a picture header', () => {
    const nal = nalWriter('vvc');
    const sets = [
      nal(15, { sps_pic_width_max_in_luma_samples: 64, sps_pic_height_max_in_luma_samples: 64 }),
      nal(16, { pps_pic_width_in_luma_samples: 64, pps_pic_height_in_luma_samples: 64, pps_no_pic_partition_flag: 1 }),
    ];
    const picture = (type: number, ph_pic_order_cnt_lsb: number, more: any = {}) => [
      nal(19, { ph_pic_order_cnt_lsb, ph_inter_slice_allowed_flag: 1, ...more }),
      nal(type, { sh_slice_type: 2 }),
      nal(type, { sh_slice_type: 1 }),
    ];
    const gdr = { ph_gdr_or_irap_pic_flag: 1, ph_gdr_pic_flag: 1, ph_recovery_poc_cnt: 2 };
    const { index } = indexNals(
      [...sets, ...picture(10, 3, gdr), ...picture(0, 4), ...picture(0, 5), ...picture(0, 6)],
      'vvc',
    );
    expect(index.pictures.map(({ orderCount, type }) => `${type}${orderCount}`)).toEqual(['P5', 'P6']);
    expect(index.segments[0]!.nals).toHaveLength(14);
  });
});

test('start codes of either length become lengths, and back', () => {
  const prefixed = Uint8Array.of(0, 0, 0, 2, 7, 1, 0, 0, 0, 1, 8);
  expect(annexBToLengthPrefixed(Uint8Array.of(0, 0, 1, 7, 1, 0, 0, 0, 0, 1, 8, 0))).toEqual(prefixed);
  expect(lengthPrefixedToAnnexB(prefixed)).toEqual(Uint8Array.of(0, 0, 0, 1, 7, 1, 0, 0, 0, 1, 8));
});

test('the CRC has the published check value of CRC-16/AUG-CCITT', () => {
  expect(crc16(new TextEncoder().encode('123456789'))).toBe(0xe5cc);
});
