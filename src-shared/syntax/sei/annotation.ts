// The text indexes most elements here by the object that they are about. They are kept by their place in the message
// instead, since an object index can be any 32-bit number and can come twice.
import { zeroBitsToAlignment } from '../../bits/alignment';
import type { Coder } from '../../bits/coder';

const OBJECT_PROPERTIES = [
  'object_label',
  'priority',
  'object_hidden',
  'object_dependency',
  'visibility_cones',
  '3d_bounding_box',
  'collision_shape',
  'point_style',
  'material_id',
  'extension',
] as const;

type ObjectProperty = (typeof OBJECT_PROPERTIES)[number];

function objectUpdate(s: Coder, k: number, present: readonly ObjectProperty[], dependencyBits: number): void {
  const isUpdated = (property: ObjectProperty): boolean =>
    present.includes(property) && s.flag([`soi_${property}_update_flag`, k]) === 1;
  if (isUpdated('object_label')) s.ue(['soi_object_label_idx', k]);
  if (isUpdated('priority')) s.u(['soi_priority_value', k], 4);
  if (present.includes('object_hidden')) s.flag(['soi_object_hidden_flag', k]);
  const dependencyCount = isUpdated('object_dependency') ? s.u(['soi_object_num_dependencies', k], 4) : 0;
  for (let j = 0; j < dependencyCount; j++) s.u(['soi_object_dependency_idx', k, j], dependencyBits);
  if (isUpdated('visibility_cones')) {
    for (const axis of 'xyz') s.i([`soi_direction_${axis}`, k], 16, { min: -(2 ** 14), max: 2 ** 14 });
    s.u(['soi_angle', k], 16);
  }
  if (isUpdated('3d_bounding_box'))
    for (const part of ['x', 'y', 'z', 'size_x', 'size_y', 'size_z']) s.ue([`soi_3d_bounding_box_${part}`, k]);
  if (isUpdated('collision_shape')) s.u(['soi_collision_shape_id', k], 16);
  if (isUpdated('point_style')) {
    s.u(['soi_point_shape_id', k], 8, { max: 2, meaning: ['circle', 'square', 'diamond'] });
    s.u(['soi_point_size', k], 16);
  }
  if (isUpdated('material_id')) s.u(['soi_material_id', k], 16);
}

/** 23090-5, F.2.12.1 */
export function scene_object_information(s: Coder): void {
  s.flag('soi_persistence_flag');
  s.flag('soi_reset_flag');
  const count = s.ue('soi_num_object_updates');
  if (count === 0) return;
  const present = s.flag('soi_simple_objects_flag')
    ? []
    : OBJECT_PROPERTIES.filter((property) =>
        s.flag(`soi_${property}_present_flag`, { max: property === 'extension' ? 0 : 1 }),
      );
  if (present.includes('3d_bounding_box')) s.u('soi_3d_bounding_box_scale_log2', 5);
  const indexBits = s.u('soi_log2_max_object_idx_updated_minus1', 5) + 1;
  const dependencyBits = present.includes('object_dependency') ? s.u('soi_log2_max_object_dependency_idx', 5) : 0;
  for (let i = 0; i < count; i++) {
    s.u(['soi_object_idx', i], indexBits);
    if (!s.flag(['soi_object_cancel_flag', i])) objectUpdate(s, i, present, dependencyBits);
  }
}

/** 23090-5, F.2.12.2 */
export function object_label_information(s: Coder): void {
  if (s.flag('oli_cancel_flag')) return;
  if (s.flag('oli_label_language_present_flag')) {
    zeroBitsToAlignment(s, 'oli_bit_equal_to_zero');
    s.st('oli_label_language');
  }
  const count = s.ue('oli_num_label_updates');
  for (let i = 0; i < count; i++) {
    s.ue(['oli_label_idx', i]);
    if (s.flag(['oli_label_cancel_flag', i])) continue;
    zeroBitsToAlignment(s, ['oli_label_bit_equal_to_zero', i]);
    s.st(['oli_label', i]);
  }
  s.flag('oli_persistence_flag');
}

/** 23090-5, F.2.12.3 */
export function patch_information(s: Coder): void {
  s.flag('pi_persistence_flag');
  s.flag('pi_reset_flag');
  const tileCount = s.ue('pi_num_tile_updates');
  if (tileCount === 0) return;
  const objectBits = s.u('pi_log2_max_object_idx_tracked_minus1', 5) + 1;
  const patchBits = s.u('pi_log2_max_patch_idx_updated_minus1', 4) + 1;
  for (let i = 0; i < tileCount; i++) {
    s.ue(['pi_tile_id', i]);
    s.flag(['pi_tile_cancel_flag', i]);
    const patchCount = s.ue(['pi_num_patch_updates', i]);
    for (let k = 0; k < patchCount; k++) {
      s.u(['pi_patch_idx', i, k], patchBits);
      const last = s.flag(['pi_patch_cancel_flag', i, k]) ? -1 : s.ue(['pi_patch_number_of_objects_minus1', i, k]);
      for (let n = 0; n <= last; n++) s.u(['pi_patch_object_idx', i, k, n], objectBits);
    }
  }
}

/** 23090-5, F.2.12.4. The text gives the box no width; TMC2 has ue(v). */
export function volumetric_rectangle_information(s: Coder): void {
  s.flag('vri_persistence_flag');
  s.flag('vri_reset_flag');
  const count = s.ue('vri_num_rectangles_updates');
  if (count === 0) return;
  const objectBits = s.u('vri_log2_max_object_idx_tracked_minus1', 5) + 1;
  const rectangleBits = s.u('vri_log2_max_rectangle_idx_updated_minus1', 4) + 1;
  for (let k = 0; k < count; k++) {
    s.u(['vri_rectangle_idx', k], rectangleBits);
    if (s.flag(['vri_rectangle_cancel_flag', k])) continue;
    if (s.flag(['vri_bounding_box_update_flag', k]))
      for (const part of ['top', 'left', 'width', 'height']) s.ue([`vri_bounding_box_${part}`, k]);
    const last = s.ue(['vri_rectangle_number_of_objects_minus1', k]);
    for (let n = 0; n <= last; n++) s.u(['vri_rectangle_object_idx', k, n], objectBits);
  }
}

/** 23090-5, F.2.12.5 */
export function atlas_object_association(s: Coder): void {
  s.flag('aoa_persistence_flag');
  s.flag('aoa_reset_flag');
  const lastAtlas = s.u('aoa_num_atlases_minus1', 6);
  const count = s.ue('aoa_num_updates');
  if (count === 0) return;
  const objectBits = s.u('aoa_log2_max_object_idx_tracked_minus1', 5) + 1;
  for (let j = 0; j <= lastAtlas; j++) s.u(['aoa_atlas_id', j], 6);
  for (let i = 0; i < count; i++) {
    s.u(['aoa_object_idx', i], objectBits);
    for (let j = 0; j <= lastAtlas; j++) s.flag(['aoa_object_in_atlas', i, j]);
  }
}
