import { describe, expect, test } from 'vitest';
import { corpusVideos, indexNals, nalWriter } from '@test/video';
import { nodeAt } from '../bits/trace';
import { traceVideoNal } from './trace';

const listsOf = ({ pictures }: any) => pictures.map(({ referenceLists }: any) => referenceLists);
const saidIn = ({ findings }: any) => findings.map(({ message }: any) => message);

describe('AVC, worked from 8.2.4 and 8.2.5', () => {
  const [P, B, I] = [0, 1, 2];
  type Coded = [type: number, frameNumber: number, orderCount: number, more?: any, isReference?: boolean];
  function indexed(...pictures: Coded[]) {
    const nal = nalWriter('avc');
    const sps = {
      profile_idc: 77,
      frame_mbs_only_flag: 1,
      max_num_ref_frames: 3,
      log2_max_pic_order_cnt_lsb_minus4: 4,
    };
    const pps = {
      pic_init_qp_minus26: 4,
      num_ref_idx_l0_default_active_minus1: 2,
      num_ref_idx_l1_default_active_minus1: 1,
    };
    const sets = [nal(7, sps), nal(8, pps)];
    const slices = pictures.map(([slice_type, frame_num, pic_order_cnt_lsb, more, isReference = true], i) =>
      nal(i === 0 ? 5 : 1, { slice_type, frame_num, pic_order_cnt_lsb, ...more }, { nal_ref_idc: Number(isReference) }),
    );
    return indexNals([...sets, ...slices], 'avc').index;
  }
  const marking = (operations: number[], more: any) => ({
    dec_ref_pic_marking: {
      adaptive_ref_pic_marking_mode_flag: 1,
      memory_management_control_operation: [...operations, 0],
      ...more,
    },
  });

  test('P lists go by frame number and B lists by order count, within a sliding window', () => {
    const index = indexed(
      [I, 0, 0],
      [P, 1, 8],
      [B, 2, 4, { slice_qp_delta: -3 }],
      [B, 3, 2, {}, false],
      [P, 3, 10],
      [B, 4, 12],
    );
    expect(listsOf(index)).toEqual([
      undefined,
      [
        [0, 4, 8],
        [4, 8],
      ],
      [
        [0, 8],
        [8, 0],
      ],
      [[0], []],
      [[4, 8, 0], []],
      // Both lists would be the same, so the first two of list 1 change places.
      [
        [10, 8, 4],
        [8, 10],
      ],
    ]);
    expect([index.pictures.map(({ qp }) => qp), index.findings]).toEqual([[30, 30, 27, 30, 30, 30], []]);
  });

  test('long-term frames come last and outlive the window, and a list can be reordered', () => {
    const longTerm = marking([4, 3], {
      max_long_term_frame_idx_plus1: [1],
      difference_of_pic_nums_minus1: [0, 0],
      long_term_frame_idx: [0, 0],
    });
    const changes = {
      ref_pic_list_modification_flag_l0: 1,
      modification_of_pic_nums_idc: [2, 0, 3],
      long_term_pic_num: [0],
      abs_diff_pic_num_minus1: [0, 1],
    };
    const index = indexed(
      [I, 0, 0],
      [P, 1, 2, longTerm],
      [P, 2, 4],
      [P, 3, 6],
      [P, 4, 8],
      [P, 5, 10, { ref_pic_list_modification: [changes] }],
    );
    expect(
      listsOf(index)
        .slice(2)
        .map(([first]: any) => first),
    ).toEqual([
      [2, 0],
      [4, 2, 0],
      [6, 4, 0],
      [0, 6, 8],
    ]);
  });

  test('a gap in the frame numbers is a lost picture', () => {
    expect(saidIn(indexed([I, 0, 0], [P, 2, 4]))).toEqual([
      'the picture with order count 4 is predicted from one with frame_num 1, which the stream lacks',
    ]);
  });
});

describe('HEVC', () => {
  function indexed(make: (picture: (orderCount: number, back: number[], more?: any) => Uint8Array) => Uint8Array[]) {
    const nal = nalWriter('hevc');
    const size = { pic_width_in_luma_samples: 64, pic_height_in_luma_samples: 64, chroma_format_idc: 1 };
    const sets = [nal(33, size), nal(34, { num_ref_idx_l0_default_active_minus1: 1 })];
    const picture = (slice_pic_order_cnt_lsb: number, steps: number[], more: any = {}) => {
      const st_ref_pic_set = {
        num_negative_pics: steps.length,
        delta_poc_s0_minus1: steps.map((step) => step - 1),
        used_by_curr_pic_s0_flag: steps.map(() => 1),
      };
      const slice_type = steps.length > 0 ? 1 : 2;
      return nal(slice_type === 2 ? 19 : 1, {
        first_slice_segment_in_pic_flag: 1,
        slice_type,
        slice_pic_order_cnt_lsb,
        st_ref_pic_set,
        ...more,
      });
    };
    return indexNals([...sets, ...make(picture)], 'hevc').index;
  }

  test('a picture that an earlier set has let go cannot come back', () => {
    const index = indexed((picture) => [picture(0, []), picture(1, [1]), picture(2, [1]), picture(3, [1, 2])]);
    expect(listsOf(index).slice(1)).toEqual([
      [[0, 0], []],
      [[1, 1], []],
      [[2, 0], []],
    ]);
    expect(saidIn(index)).toEqual([
      'the picture with order count 3 is predicted from one with order count 0, which the stream lacks',
    ]);
  });

  test('of two pictures with one order count, either may be the wrong one', () => {
    const index = indexed((picture) => [picture(0, []), picture(1, [1]), picture(1, [1])]);
    expect(index.accessUnits.map(({ fault }) => fault?.nal)).toEqual([undefined, 3, 4]);
  });

  test('slices whose first is lost do not join the picture before', () => {
    const later = { first_slice_segment_in_pic_flag: 0, slice_segment_address: 8 };
    const index = indexed((picture) => [picture(0, []), picture(1, [1]), picture(2, [1], later)]);
    expect([index.pictures.length, saidIn(index)]).toEqual([
      3,
      ['the picture with order count 2 lacks its first slice'],
    ]);
  });
});

describe('VVC', () => {
  test("has the QPs and lists that FFmpeg's trace of the headers gives", () => {
    const { index } = corpusVideos('vpcc/vvc.bin')[1]!;
    expect(index.pictures.map(({ qp }) => qp)).toEqual([21, 32, 30, 32, 29, 32]);
    expect(listsOf(index).slice(1, 3)).toEqual([
      [
        [0, 2],
        [2, 4],
      ],
      [
        [0, 4],
        [4, 0],
      ],
    ]);
  });

  /** 4 by 4 blocks in four tiles and two subpictures, side by side. The left has three slices, two in its upper tile. */
  function partitioned(slices: [subpicture: number, address: number][]) {
    const nal = nalWriter('vvc');
    const sps = {
      sps_pic_width_max_in_luma_samples: 128,
      sps_pic_height_max_in_luma_samples: 128,
      sps_subpic_info_present_flag: 1,
      sps_num_subpics_minus1: 1,
      sps_independent_subpics_flag: 1,
      sps_subpic_same_size_flag: 1,
      sps_subpic_width_minus1: [1],
      sps_subpic_height_minus1: [3],
      sps_entropy_coding_sync_enabled_flag: 1,
      sps_entry_point_offsets_present_flag: 1,
    };
    const pps = {
      pps_pic_width_in_luma_samples: 128,
      pps_pic_height_in_luma_samples: 128,
      pps_tile_column_width_minus1: [1],
      pps_tile_row_height_minus1: [1],
      pps_rect_slice_flag: 1,
      pps_num_slices_in_pic_minus1: 3,
      pps_tile_idx_delta_present_flag: 1,
      pps_num_exp_slices_in_tile: [1],
      pps_tile_idx_delta_val: [0, 2, -1],
    };
    const sets = [nal(15, sps), nal(16, pps), nal(19, { ph_gdr_or_irap_pic_flag: 1 })];
    const coded = slices.map(([sh_subpic_id, sh_slice_address]) => nal(8, { sh_subpic_id, sh_slice_address }));
    return indexNals([...sets, ...coded], 'vvc');
  }

  test('the layout gives each slice the bits of its address and its entry points', () => {
    const { source, index } = partitioned([
      [0, 0],
      [0, 1],
      [0, 2],
      [1, 0],
    ]);
    const headers = [3, 4, 5, 6].map(
      (nal) => nodeAt(traceVideoNal(source, index, nal).trace, ['slice_header'])!.children!,
    );
    const named = (name: string) => headers.map((nodes) => nodes.filter((node) => node.name === name));
    expect(named('sh_slice_address').map(([node]) => node?.bitCount)).toEqual([2, 2, 2, undefined]);
    expect(named('sh_entry_point_offset_minus1').map(({ length }) => length)).toEqual([0, 0, 1, 3]);
    expect(index.findings).toEqual([]);
  });

  test('a slice that is missing is found from the headers', () => {
    expect(
      saidIn(
        partitioned([
          [0, 0],
          [0, 2],
          [1, 0],
        ]).index,
      ),
    ).toEqual(['the picture with order count 0 has slices for 14 coding tree blocks, and is made of 16']);
  });
});
