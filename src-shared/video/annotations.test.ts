import { expect, test } from 'vitest';
import { indexNals, nalWriter } from '@test/video';
import { annotationsOf } from './annotations';

/** One picture for each entry, with its SEI message if it has one. The last starts a new sequence. */
function annotations(...messages: any[]) {
  const nal = nalWriter('hevc');
  const sets = [
    nal(33, { pic_width_in_luma_samples: 64, pic_height_in_luma_samples: 64, chroma_format_idc: 1 }),
    nal(34),
  ];
  const pictures = messages.flatMap((message, n) => [
    ...(message ? [nal(39, { sei_message: [message] })] : []),
    nal(n % (messages.length - 1) === 0 ? 19 : 1, {
      first_slice_segment_in_pic_flag: 1,
      slice_type: 2,
      slice_pic_order_cnt_lsb: n,
    }),
  ]);
  const { source, index } = indexNals([...sets, ...pictures], 'hevc');
  return messages.map((_, picture) => annotationsOf(source, index, picture));
}

test('annotated regions last until they are changed or their sequence ends, and are given in luma samples', () => {
  const regions = (ar_label_update: any[], ar_object_update: any[]) => ({
    payloadType: 202,
    annotated_regions: {
      ar_object_label_present_flag: 1,
      ar_object_confidence_info_present_flag: 1,
      ar_object_confidence_length_minus1: 3,
      ar_num_label_updates: ar_label_update.length,
      ar_label_update,
      ar_num_object_updates: ar_object_update.length,
      ar_object_update,
    },
  });
  const box = {
    ar_bounding_box_update_flag: 1,
    ar_bounding_box_top: 1,
    ar_bounding_box_left: 2,
    ar_bounding_box_width: 3,
    ar_bounding_box_height: 4,
  };
  const labelled = {
    ar_object_idx: 7,
    ar_object_label_update_flag: 1,
    ar_object_label_idx: 2,
    ar_object_confidence: 12,
  };
  const found = annotations(
    regions(
      [{ ar_label_idx: 2, ar_label: 'hat' }],
      [
        { ...labelled, ...box },
        { ar_object_idx: 1, ...box },
      ],
    ),
    undefined,
    regions([{ ar_label_idx: 2, ar_label: 'cap' }], [{ ar_object_idx: 1, ar_object_cancel_flag: 1 }]),
    undefined,
  );
  expect(found[1]!.regions[1]).toEqual({
    id: 7,
    box: { x: 4, y: 2, width: 6, height: 8 },
    label: 'hat',
    confidence: 0.75,
    nal: 2,
  });
  expect(found.map((each) => each.regions.map(({ id, label }) => label ?? id))).toEqual([
    [1, 'hat'],
    [1, 'hat'],
    ['cap'],
    [],
  ]);
});

test('the depth representation is given as numbers', () => {
  const depth_rep_info_element = [
    { da_exponent: 32, da_mantissa_len_minus1: 1, da_mantissa: 1 },
    { da_sign_flag: 1, da_exponent: 0, da_mantissa_len_minus1: 0, da_mantissa: 1 },
  ];
  const info = { z_near_flag: 1, z_far_flag: 1, depth_representation_type: 2, depth_rep_info_element };
  const found = annotations(undefined, { payloadType: 177, depth_representation_info: info }, undefined, undefined);
  const depth = { type: 'uniform in Z', zNear: 2.5, zFar: -(2 ** -31), nal: 3 };
  expect(found.map((each) => each.depth)).toEqual([undefined, depth, depth, undefined]);
});
