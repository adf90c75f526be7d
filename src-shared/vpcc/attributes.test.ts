import { describe, expect, test } from 'vitest';
import { attributesVps, cloudFrom, dots, paint, rowsOf, video } from '@test/vpcc-frames';
import { seiNal } from '../document/compose';

const onePoint = [video('occupancy', dots({ '5,5': 1 })), video('geometry', dots({}))];
const flat = (values: number[], format: any = {}) =>
  paint((_x, _y, plane) => values[plane]!, { chroma: '420', ...format });

function colourOf(picture: any, colour: any = {}, bitDepth = 8) {
  const videos = [...onePoint, video('attribute', picture, {}, colour)];
  return [...cloudFrom({ vps: attributesVps([[0, 3, bitDepth]]), videos }).colours!];
}

describe('colour', () => {
  // The red of the colour bars, as each recommendation codes it.
  test.each([
    [{ matrix: 1, isFullRange: false }, [63, 102, 240], [255, 1, 0]],
    [{ matrix: 6, isFullRange: false }, [81, 90, 240], [254, 0, 0]],
    [{ matrix: 5, isFullRange: true }, [76, 85, 255], [254, 0, 0]],
    [{ matrix: 9, isFullRange: false }, [74, 97, 240], [255, 0, 1]],
  ])('follows the VUI %o', (colour, samples, rgb) => {
    for (const chroma of ['420', '422', '444']) expect(colourOf(flat(samples, { chroma }), colour)).toEqual(rgb);
  });

  test('is full range unless the VUI names both matrix and range', () => {
    const grey = flat([16, 128, 128]);
    expect(colourOf(grey, { isFullRange: false })).toEqual([16, 16, 16]);
    expect(colourOf(grey, { isFullRange: false, matrix: 1 })).toEqual([0, 0, 0]);
  });

  test('of 10 nominal bits', () => {
    // Y = 400/1023 and Cr = 100/1023 give R = 557.48/1023 and G = 353.19/1023.
    expect(colourOf(flat([400, 512, 612], { bitDepth: 10 }), {}, 10)).toEqual([139, 88, 100]);
    expect(colourOf(flat([1023, 0, 341], { bitDepth: 10, chroma: '444' }), {}, 10)).toEqual([85, 255, 0]);
  });

  test('of 4:0:0 video is grey', () => expect(colourOf(flat([90], { chroma: '400' }))).toEqual([90, 90, 90]));

  // H.274, Table 3: luma sample (5, 5) lies at ((5 - across) / 2, (5 - down) / 2) among the chroma samples.
  test.each([
    [undefined, 0, 0.5],
    [0, 0, 0.5],
    [1, 0.5, 0.5],
    [2, 0, 0],
    [3, 0.5, 0],
    [4, 0, 1],
    [5, 0.5, 1],
    [6, 0, 0.5],
  ])('takes 4:2:0 chroma of location type %s from where it lies', (chromaLocation, across, down) => {
    // The filters keep a ramp, of Cb across and of Cr down, so that each tells one coordinate.
    const ramp = (at: number) => Math.min(228, 88 + 20 * at);
    const picture = paint((x, y, plane) => [128, ramp(x), ramp(y)][plane]!, { chroma: '420' });
    const [cb, cr] = [across, down].map((offset) => ramp((5 - offset) / 2) - 128);
    const [red, , blue] = colourOf(picture, { chromaLocation });
    expect([red, blue]).toEqual([Math.round(128 + 1.5748 * cr!), Math.round(128 + 1.85563 * cb!)]);
  });

  test('4:2:2 chroma is filtered along rows only', () => {
    // Column 5 lies between chroma columns 2 and 3: Cr = 9/16 of 32, which adds 28.3 to red and takes 8.4 from green.
    const picture = paint((x, y, plane) => (plane === 2 && x === 3 && y === 5 ? 160 : 128), { chroma: '422' });
    expect(colourOf(picture)).toEqual([156, 120, 128]);
  });
});

test('several attributes, one of them in two partitions', () => {
  const vps = attributesVps(
    [
      [3, 1, 16],
      [0, 3],
      [2, 1],
      [1, 1],
      [4, 3],
      [0, 3],
      [15, 4],
    ],
    {
      ai_attribute_dimension_partitions_minus1: [0, 0, 0, 0, 0, 0, 1],
      ai_attribute_partition_channels_minus1: [[0], [2], [0], [0], [2], [2], [2, 0]],
    },
  );
  const pictures = [[40_000], [1, 2, 3], [128], [7], [255, 0, 255], [4, 5, 6], [11, 12, 13]].map((values, attribute) =>
    video('attribute', flat(values, { chroma: values.length > 1 ? '444' : '400', bitDepth: attribute ? 8 : 16 }), {
      attribute,
    }),
  );
  const videos = [...onePoint, ...pictures, video('attribute', flat([14, 0, 0]), { attribute: 6, partition: 1 })];
  const cloud = cloudFrom({ vps, videos });
  const third = Math.fround(Math.sqrt(1 / 3));

  expect([...cloud.colours!]).toEqual([3, 1, 2]);
  expect(cloud.attributes.map(({ name, values }) => [name, ...values])).toEqual([
    ['reflectance', 40_000],
    ['transparency', 128],
    ['material ID', 7],
    ['normal', third, -third, third],
    ['texture 5', 6, 4, 5],
    ['attribute 6', 11, 12, 13, 14],
  ]);
});

test('the transformation message scales and offsets each channel', () => {
  const message = {
    atp_num_attribute_updates: 2,
    atp_attribute_idx: [1, 0],
    atp_dimension_minus1: [0, 2],
    atp_scale_params_enabled_flag: [[1], [1, 0, 0]],
    atp_offset_params_enabled_flag: [[1], [0, 1, 1]],
    atp_attribute_scale_minus1: [[999], [1]],
    atp_attribute_offset: [[-50_000], [0, -5, 250]],
  };
  const parts = {
    vps: attributesVps([
      [0, 3],
      [3, 1],
    ]),
    before: [seiNal('attribute_transformation_params', message)],
    videos: [
      ...onePoint,
      video('attribute', flat([10, 20, 30], { chroma: '444' })),
      video('attribute', flat([7, 0, 0]), { attribute: 1 }),
    ],
  };
  const valuesWith = (options?: any) => {
    const { colours, attributes } = cloudFrom(parts, options);
    return [...colours!, ...attributes[0]!.values];
  };
  expect(valuesWith()).toEqual([255, 20, 15, -43_000]);
  expect(valuesWith({ stages: { attributeTransformation: false } })).toEqual([30, 10, 20, 7]);
});

test('a PLR point blends its neighbours by the fourth power of distance, but takes the nearest material', () => {
  const asps_plr_information = {
    plri_map_present_flag: [1],
    plri_number_of_modes_minus1: [1],
    plri_minimum_depth: [[1, 0]],
  };
  const values = dots({ '0,0': 100, '1,0': 200 });
  const cloud = cloudFrom({
    vps: attributesVps([
      [3, 1],
      [1, 1],
    ]),
    asps: { asps_plr_enabled_flag: 1, asps_plr_information },
    videos: [
      video('occupancy', values),
      video('geometry', dots({})),
      video('attribute', values),
      video('attribute', values, { attribute: 1 }),
    ],
  });
  expect(rowsOf(cloud.positions)).toEqual([
    [0, 0, 0],
    [0, 0, 1],
    [1, 0, 0],
    [1, 0, 1],
  ]);
  // The squared distances are 1 and 2, so the weights are 1 and 1/4.
  expect(cloud.attributes.map(({ values }) => [...values])).toEqual([
    [100, 120, 200, 180],
    [100, 100, 200, 200],
  ]);
});

test('packed video gives the points of its regions', () => {
  const packing = {
    pin_occupancy_present_flag: 1,
    pin_geometry_present_flag: 1,
    pin_attribute_present_flag: 1,
    pin_occupancy_2d_bit_depth_minus1: 7,
    pin_geometry_2d_bit_depth_minus1: 7,
    pin_attribute_count: 1,
    pin_attribute_2d_bit_depth_minus1: [7],
    pin_attribute_dimension_minus1: [2],
    pin_regions_count_minus1: 2,
    pin_region_type_id_minus2: [0, 1, 2],
    pin_region_top_left_x: [0, 256, 0],
    pin_region_top_left_y: [0, 0, 129],
    pin_region_width_minus1: [255, 127, 255],
    pin_region_height_minus1: [127, 255, 127],
    pin_region_rotation_flag: [0, 1, 0],
  };
  const vps = {
    vps_occupancy_video_present_flag: [0],
    vps_geometry_video_present_flag: [0],
    vps_extension_present_flag: 1,
    vps_extension: [
      {
        vps_extension_type: 1,
        vps_packed_video_extension: { vps_packed_video_present_flag: [1], packing_information: [packing] },
      },
    ],
  };
  const lumas: any = { '3,1': 1, '257,3': 42, '3,130': 77 };
  const picture = paint((x, y, plane) => (plane ? 128 : (lumas[`${x},${y}`] ?? 0)), {
    width: 384,
    height: 258,
    chroma: '420',
  });
  const cloud = cloudFrom({ vps, videos: [video('packed', picture)] });
  expect([...cloud.positions, ...cloud.colours!]).toEqual([3, 1, 42, 77, 77, 77]);
});
