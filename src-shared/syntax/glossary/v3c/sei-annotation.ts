import type { Glossary } from '../types';

const PROPERTIES = {
  object_label: 'a label',
  priority: 'a priority',
  object_dependency: 'a list of objects that it depends on',
  visibility_cones: 'a cone from which it can be seen',
  '3d_bounding_box': 'a bounding box',
  collision_shape: 'a collision shape',
  point_style: 'a style for its points',
  material_id: 'a material',
};

const propertyFlags = Object.fromEntries(
  Object.entries(PROPERTIES).flatMap(([name, what]) => [
    [`soi_${name}_present_flag`, `1: an object of this message may have ${what}.`],
    [`soi_${name}_update_flag`, `1: this object gets ${what}.`],
  ]),
);

const byAxis = Object.fromEntries(
  [...'xyz'].flatMap((axis) => [
    [`soi_direction_${axis}`, `The ${axis} of the axis of the visibility cone, in 16384ths.`],
    [`soi_3d_bounding_box_${axis}`, `The lowest ${axis} of the bounding box, in scaled steps.`],
    [`soi_3d_bounding_box_size_${axis}`, `The extent of the bounding box along ${axis}, in scaled steps.`],
  ]),
);

const table = (prefix: string, what: string): Record<string, string> => ({
  [`${prefix}_persistence_flag`]: '1: holds for later frames too.',
  [`${prefix}_reset_flag`]: `1: all that earlier messages said of ${what} is dropped first.`,
});

export const glossary: Glossary = {
  'V3C F.3.12.1': {
    scene_object_information: 'Declares the objects of the scene, and their properties.',
    ...table('soi', 'objects'),
    ...propertyFlags,
    ...byAxis,
    soi_num_object_updates: 'The number of objects in this message.',
    soi_simple_objects_flag: '1: the objects have no properties.',
    soi_object_hidden_present_flag: '1: each object says whether it is hidden.',
    soi_extension_present_flag: 'Reserved for further properties; writers put 0.',
    soi_3d_bounding_box_scale_log2: 'Bounding boxes count in steps of 2 to this power.',
    soi_log2_max_object_idx_updated_minus1: 'Bits in each object index, less 1.',
    soi_log2_max_object_dependency_idx: 'Bits in the index of each object that is depended on.',
    soi_object_idx: 'The object that this entry is about.',
    soi_object_cancel_flag: '1: the object is gone.',
    soi_object_label_idx: "The object's entry in the object label message.",
    soi_priority_value: 'How much the object matters; 0 is the most.',
    soi_object_hidden_flag: '1: the object is not to be shown.',
    soi_object_num_dependencies: 'The number of objects that it depends on.',
    soi_object_dependency_idx: 'An object that it depends on.',
    soi_angle: 'How wide the visibility cone opens.',
    soi_collision_shape_id: 'A collision shape that the application defines.',
    soi_point_shape_id: 'The shape in which to draw its points.',
    soi_point_size: 'The size at which to draw its points.',
    soi_material_id: 'A material that the application defines.',
  },
  'V3C F.3.12.2': {
    object_label_information: 'Names for the objects of the scene.',
    oli_cancel_flag: '1: withdraws all earlier labels.',
    oli_label_language_present_flag: '1: the language of the labels follows.',
    oli_bit_equal_to_zero: 'Zeros up to the next byte, where the language starts.',
    oli_label_language: 'The language, as a tag such as en-GB.',
    oli_num_label_updates: 'The number of labels in this message.',
    oli_label_idx: 'The number by which objects refer to this label.',
    oli_label_cancel_flag: '1: the label is gone.',
    oli_label_bit_equal_to_zero: 'Zeros up to the next byte, where the label starts.',
    oli_label: 'The text of the label.',
    oli_persistence_flag: '1: holds for later frames too.',
  },
  'V3C F.3.12.3': {
    patch_information: 'Says which objects each patch shows.',
    ...table('pi', 'patches'),
    pi_num_tile_updates: 'The number of tiles in this message.',
    pi_log2_max_object_idx_tracked_minus1: 'Bits in each object index, less 1.',
    pi_log2_max_patch_idx_updated_minus1: 'Bits in each patch index, less 1.',
    pi_tile_id: 'The tile that this entry is about.',
    pi_tile_cancel_flag: "1: what was said of this tile's patches is dropped first.",
    pi_num_patch_updates: 'The number of its patches in this message.',
    pi_patch_idx: 'The patch, by its index in the tile.',
    pi_patch_cancel_flag: '1: the patch no longer belongs to any object.',
    pi_patch_number_of_objects_minus1: 'The number of objects in the patch, less 1.',
    pi_patch_object_idx: 'An object in the patch.',
  },
  'V3C F.3.12.4': {
    volumetric_rectangle_information: 'Says which objects lie in given rectangles of the atlas.',
    ...table('vri', 'rectangles'),
    vri_num_rectangles_updates: 'The number of rectangles in this message.',
    vri_log2_max_object_idx_tracked_minus1: 'Bits in each object index, less 1.',
    vri_log2_max_rectangle_idx_updated_minus1: 'Bits in each rectangle index, less 1.',
    vri_rectangle_idx: 'The rectangle that this entry is about.',
    vri_rectangle_cancel_flag: '1: the rectangle is gone.',
    vri_bounding_box_update_flag: '1: its place and size follow.',
    vri_bounding_box_top: 'Its top row in the atlas.',
    vri_bounding_box_left: 'Its left column in the atlas.',
    vri_bounding_box_width: 'Its width in samples.',
    vri_bounding_box_height: 'Its height in samples.',
    vri_rectangle_number_of_objects_minus1: 'The number of objects in it, less 1.',
    vri_rectangle_object_idx: 'An object in it.',
  },
  'V3C F.3.12.5': {
    atlas_object_association: 'Says which atlases hold each object.',
    ...table('aoa', 'atlases'),
    aoa_num_atlases_minus1: 'The number of atlases, less 1.',
    aoa_num_updates: 'The number of objects in this message.',
    aoa_log2_max_object_idx_tracked_minus1: 'Bits in each object index, less 1.',
    aoa_atlas_id: 'The atlas of one column of the table.',
    aoa_object_idx: 'The object of one row of the table.',
    aoa_object_in_atlas: '1: the atlas holds some of the object.',
  },
};
