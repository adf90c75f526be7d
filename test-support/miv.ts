import { expect } from 'vitest';
import { pictureIn } from '@shared/video/picture';
import { mivUnits, openUnits } from './streams';

/** A 32 by 16 view at the origin, with a focal length of 10. Level n of 1023 is a disparity of n / 1000. */
export const view = (more: any = {}) => ({
  id: 0,
  isInpaint: false,
  projection: 'perspective',
  width: 32,
  height: 16,
  focal: [10, 10],
  principalPoint: [16, 8],
  position: [0, 0, 0],
  rotation: [0, 0, 0, 1],
  depth: { law: 'disparity', normDispLow: 0, normDispHigh: 1.023, occupancyThreshold: 0 },
  addresses: { extrinsics: { unit: 1 }, intrinsics: { unit: 1 }, depth: { unit: 1 } },
  ...more,
});

/** In samples. `miv` has what differs in its MIV extension. */
export const patch = (x: number, y: number, width: number, height: number, { miv, ...more }: any = {}) => ({
  type: 'projected',
  box: { x, y, width, height },
  offsetU: 0,
  offsetV: 0,
  offsetD: 0,
  rangeD: 1023,
  projectionId: 0,
  orientation: 0,
  lodX: 1,
  lodY: 1,
  address: { unit: 2 },
  miv: { entityId: 0, attributeOffset: [0, 0, 0], isInpaint: false, marginU: 0, marginV: 0, ...miv },
  ...more,
});

type Paint = number | number[] | ((x: number, y: number) => number | number[]);

/** `paint` gives the luma, or all three components, at each position of a plane. It is 64 by 32 unless `format` says otherwise. */
export function video(component: string, paint: Paint, { attribute = 0, colour = {}, ...format }: any = {}) {
  const picture = pictureIn({ width: 64, height: 32, bitDepth: 10, chroma: '444', ...format });
  picture.planes.forEach((plane, c) => {
    const width = plane.length === picture.width * picture.height ? picture.width : picture.width / 2;
    plane.forEach((_, at) => {
      const value = typeof paint === 'function' ? paint(at % width, Math.floor(at / width)) : paint;
      plane[at] = [value].flat()[c] ?? 2 ** (picture.bitDepth - 1);
    });
  });
  return { id: { atlas: 0, component, attribute, partition: 0, map: 0, aux: false }, colour, pictures: [picture] };
}

export const attributes = (types: number[], bitDepth = 10) => ({
  vps_attribute_video_present_flag: [Number(types.length > 0)],
  attribute_information:
    types.length > 0
      ? [
          {
            ai_attribute_count: types.length,
            ai_attribute_type_id: types,
            ai_attribute_2d_bit_depth_minus1: types.map(() => bitDepth - 1),
          },
        ]
      : undefined,
});

/** A decoded frame with one atlas of 64 by 32, in blocks of 8. Parameter sets go through the writer and the parser. */
export function mivFrame({
  patches = [patch(0, 0, 32, 16)],
  views = [view()],
  videos = [],
  vps,
  asps,
  asme,
  casps,
  common,
}: any): any {
  const units = mivUnits({
    vps: {
      vps_frame_width: [64],
      vps_frame_height: [32],
      geometry_information: [{ gi_geometry_2d_bit_depth_minus1: 9 }],
      ...attributes([0]),
      ...vps,
    },
    asps: {
      asps_frame_width: 64,
      asps_frame_height: 32,
      asps_geometry_2d_bit_depth_minus1: 9,
      asps_log2_patch_packing_block_size: 3,
      asps_miv_extension: { asme_embedded_occupancy_enabled_flag: 1, ...asme },
      ...asps,
    },
    casps,
  });
  units[1].nal_units.splice(1, 0, ...(common ?? []));
  const metadata = openUnits(units).frame(0);
  const atlas = { ...metadata.atlases[0], patches: patches.map((own, index) => ({ ...own, index })) };
  return { metadata: { ...metadata, atlases: [atlas], common: { ...metadata.common, views } }, videos, findings: [] };
}

/** One view, of which each of two atlases holds a half, at a depth of 2. */
export function twoAtlases(...textures: any[]): any {
  const [first, second] = textures.map((texture, i) =>
    mivFrame({
      vps: attributes([0], texture.pictures[0].bitDepth),
      patches: [patch(0, 0, 16, 16, { offsetU: 16 * i })],
      videos: [video('geometry', 500), texture].map((each) => ({ ...each, id: { ...each.id, atlas: i } })),
    }),
  );
  const { vps, atlases } = first.metadata;
  for (const [key, value] of Object.entries(second.metadata.vps))
    if (Array.isArray(value) && key !== 'vps_extension') vps[key] = [vps[key][0], value[0]];
  vps.vps_atlas_id = [0, 1];
  atlases.push({ ...second.metadata.atlases[0], atlasId: 1 });
  return { ...first, videos: [...first.videos, ...second.videos] };
}

/** A CASPS whose VUI has -z forward, -x left and +y up. */
export const withAxes = {
  casps_miv_extension: {
    casme_vui_params_present_flag: 1,
    vui_parameters: {
      vui_coordinate_system_parameters_present_flag: 1,
      coordinate_system_parameters: { csp_forward_axis: 2, csp_forward_sign: 0, csp_left_sign: 0, csp_up_sign: 1 },
    },
  },
};

export const near = (values: number[], digits = 5) => values.map((value) => expect.closeTo(value, digits));
