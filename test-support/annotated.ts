// Messages for streams with annotations, and a real stream that carries some.
import { readFileSync } from 'node:fs';
import { memorySource } from '@shared/base/byte-source';
import { seiNal, writeStream } from '@shared/document/compose';
import { dumpStream } from '@shared/document/dump';
import { joinLengthPrefixed, splitLengthPrefixed } from '@shared/video/annexb';
import { nalWriter } from './video';

const column = (updates: any[], valueOf: (update: any) => unknown) => updates.map(valueOf);

/** Each update has `index`, and may have `label`, `box` (origin, then size), `isHidden` or `cancels`. */
export const objectsSei = (updates: any[], more: any = {}) =>
  seiNal('scene_object_information', {
    soi_persistence_flag: 1,
    soi_num_object_updates: updates.length,
    soi_object_label_present_flag: 1,
    soi_object_hidden_present_flag: 1,
    soi_3d_bounding_box_present_flag: 1,
    soi_log2_max_object_idx_updated_minus1: 7,
    soi_object_idx: column(updates, ({ index }) => index),
    soi_object_cancel_flag: column(updates, ({ cancels = false }) => Number(cancels)),
    soi_object_label_update_flag: column(updates, ({ label }) => Number(label !== undefined)),
    soi_object_label_idx: column(updates, ({ label }) => label),
    soi_object_hidden_flag: column(updates, ({ isHidden = false }) => Number(isHidden)),
    soi_3d_bounding_box_update_flag: column(updates, ({ box }) => Number(box !== undefined)),
    ...Object.fromEntries(
      ['x', 'y', 'z', 'size_x', 'size_y', 'size_z'].map((part, i) => [
        `soi_3d_bounding_box_${part}`,
        column(updates, ({ box }) => box?.[i]),
      ]),
    ),
    ...more,
  });

/** By label index; null cancels one. */
export const labelsSei = (labels: Record<number, string | null>) =>
  seiNal('object_label_information', {
    oli_num_label_updates: Object.keys(labels).length,
    oli_label_idx: Object.keys(labels).map(Number),
    oli_label_cancel_flag: Object.values(labels).map((label) => Number(label === null)),
    oli_label: Object.values(labels),
    oli_persistence_flag: 1,
  });

/** The objects of each patch of one tile; none cancels the patch. */
export const patchesSei = (patches: Record<number, number[]>, more: any = {}) =>
  seiNal('patch_information', {
    pi_persistence_flag: 1,
    pi_num_tile_updates: 1,
    pi_log2_max_object_idx_tracked_minus1: 7,
    pi_log2_max_patch_idx_updated_minus1: 7,
    pi_num_patch_updates: [Object.keys(patches).length],
    pi_patch_idx: [Object.keys(patches).map(Number)],
    pi_patch_cancel_flag: [Object.values(patches).map(({ length }) => Number(length === 0))],
    pi_patch_number_of_objects_minus1: [Object.values(patches).map(({ length }) => length - 1)],
    pi_patch_object_idx: [Object.values(patches)],
    ...more,
  });

/** Without a box, the rectangle keeps the one that it has. */
export const rectangleSei = (index: number, objects: number[], box?: any) =>
  seiNal('volumetric_rectangle_information', {
    vri_persistence_flag: 1,
    vri_num_rectangles_updates: 1,
    vri_log2_max_object_idx_tracked_minus1: 7,
    vri_log2_max_rectangle_idx_updated_minus1: 7,
    vri_rectangle_idx: [index],
    vri_rectangle_cancel_flag: [Number(objects.length === 0)],
    vri_bounding_box_update_flag: [Number(box !== undefined)],
    vri_bounding_box_left: [box?.x],
    vri_bounding_box_top: [box?.y],
    vri_bounding_box_width: [box?.width],
    vri_bounding_box_height: [box?.height],
    vri_rectangle_number_of_objects_minus1: [objects.length - 1],
    vri_rectangle_object_idx: [objects],
  });

export const cameraSei = (more: any = {}) =>
  seiNal('viewport_camera_parameters', {
    vcp_camera_id: 1,
    vcp_persistence_flag: 1,
    vcp_camera_type: 1,
    vcp_perspective_aspect_ratio: 2,
    vcp_perspective_horizontal_fov: 90 * 2 ** 16,
    vcp_clipping_near_plane: 0.5,
    vcp_clipping_far_plane: 100,
    ...more,
  });

export const viewportSei = (position: number[], [x, y, z] = [0, 0, 0], more: any = {}) =>
  seiNal('viewport_position', {
    vp_camera_parameters_present_flag: 1,
    vp_vcp_camera_id: 1,
    vp_persistence_flag: 1,
    vp_position: position,
    vp_rotation_qx: Math.round(x * 2 ** 14),
    vp_rotation_qy: Math.round(y * 2 ** 14),
    vp_rotation_qz: Math.round(z * 2 ** 14),
    vp_center_view_flag: 1,
    ...more,
  });

/** `clock` has the seconds, minutes and hours, as far as they are sent. */
export const timeCodeSei = (frames: number, clock: number[], more: any = {}) =>
  seiNal('time_code', {
    num_units_in_tick: 1,
    time_scale: 25,
    n_frames: frames,
    ...Object.fromEntries(
      clock.flatMap((value, i) => {
        const unit = ['seconds', 'minutes', 'hours'][i];
        return [
          [`${unit}_flag`, 1],
          [`${unit}_value`, value],
        ];
      }),
    ),
    ...more,
  });

/** A region called `hand`, of 96 by 64 luma samples at 64, 32 in 4:2:0, and depths from 1.5 to 8. */
export const VIDEO_MESSAGES = [
  {
    payloadType: 202,
    annotated_regions: {
      ar_object_label_present_flag: 1,
      ar_num_label_updates: 1,
      ar_label_update: [{ ar_label_idx: 1, ar_label: 'hand' }],
      ar_num_object_updates: 1,
      ar_object_update: [
        {
          ar_object_idx: 5,
          ar_object_label_update_flag: 1,
          ar_object_label_idx: 1,
          ar_bounding_box_update_flag: 1,
          ar_bounding_box_left: 32,
          ar_bounding_box_top: 16,
          ar_bounding_box_width: 48,
          ar_bounding_box_height: 32,
        },
      ],
    },
  },
  {
    payloadType: 177,
    depth_representation_info: {
      z_near_flag: 1,
      z_far_flag: 1,
      depth_rep_info_element: [{ da_exponent: 31, da_mantissa: 1 }, { da_exponent: 34 }],
    },
  },
];

/**
 * A stream with NAL units put before the tiles of its first atlas unit, which must have one tile a frame, with a VUI, and
 * with messages before the first picture of its geometry, which must be HEVC.
 */
export function annotated(file: string, before: any[][], vui?: any, inGeometry?: any[]): Uint8Array {
  const { units } = JSON.parse([...dumpStream(memorySource(readFileSync(file)))].join(''));
  const atlas = units.find(({ v3c_unit_header }: any) => v3c_unit_header.vuh_unit_type === 1);
  let frame = 0;
  atlas.nal_units = atlas.nal_units.flatMap((nal: any) => {
    if (vui && nal.atlas_sequence_parameter_set_rbsp)
      Object.assign(nal.atlas_sequence_parameter_set_rbsp, {
        asps_vui_parameters_present_flag: 1,
        vui_parameters: vui,
      });
    return nal.atlas_tile_layer_rbsp ? [...(before[frame++] ?? []), nal] : [nal];
  });
  if (inGeometry) {
    const geometry = units.find(({ v3c_unit_header }: any) => v3c_unit_header.vuh_unit_type === 3);
    const nals = splitLengthPrefixed(Buffer.from(geometry.payload, 'base64'));
    const firstSlice = nals.findIndex((nal) => nal[0] >> 1 < 32);
    geometry.payload = joinLengthPrefixed(
      nals.toSpliced(firstSlice, 0, nalWriter('hevc')(39, { sei_message: inGeometry })),
    );
  }
  return writeStream(units);
}
