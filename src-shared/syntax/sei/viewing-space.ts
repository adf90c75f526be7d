import type { Coder } from '../../bits/coder';
import type { Field } from '../../bits/field';

type Xyz<Prefix extends string, Suffix extends string = ''> = Partial<
  Record<`${Prefix}_${'x' | 'y' | 'z'}${Suffix}`, number>
>;

export interface PrimitiveShape
  extends Xyz<'es_primitive_shape_quat'>, Xyz<'es_primitive_shape_viewing_direction_quat', '_center'> {
  es_view_idx?: number;
  es_primitive_shape_type: number;
  cuboid_primitive?: Xyz<'cp_center'> & Xyz<'cp_size'>;
  spheroid_primitive?: Xyz<'sp_center'> & Xyz<'sp_radius'>;
  halfspace_primitive?: Xyz<'hp_normal'> & { hp_distance: number };
  es_guard_band_size?: number;
  es_guard_band_direction_size?: number;
  es_primitive_shape_viewing_direction_yaw_range?: number;
  es_primitive_shape_viewing_direction_pitch_range?: number;
}

export interface ElementaryShape {
  es_num_primitive_shapes_minus1: number;
  es_primitive_shape_operation: number;
  es_guard_band_present_flag: number;
  es_primitive_orientation_present_flag: number;
  es_viewing_direction_constraint_present_flag: number;
  es_camera_inferred_flag: number;
  primitive_shape: PrimitiveShape[];
}

export interface ViewingSpace {
  /** With TMIV's, quaternions are components; with the text's they are in units of 2^-14. */
  dialect: string;
  vs_num_elementary_shapes_minus1: number;
  vs_elementary_shape_operation: number[];
  elementary_shape: ElementaryShape[];
}

const AXES = ['x', 'y', 'z'] as const;

/** The body of the loop in 23090-12, F.2.1.2, with F.2.1.3 to F.2.1.5 */
function primitiveShape(s: Coder<PrimitiveShape>, shape: ElementaryShape, isTmiv: boolean): void {
  const isPlaced = !shape.es_camera_inferred_flag;
  if (!isPlaced) s.u('es_view_idx', 16);
  const type = s.u('es_primitive_shape_type', 2, { max: 2, meaning: ['cuboid', 'spheroid', 'half space'] });
  if (type === 0) {
    s.struct('cuboid_primitive', (p) => {
      if (isPlaced) for (const axis of AXES) p.fl(`cp_center_${axis}`, 16);
      for (const axis of AXES) p.fl(`cp_size_${axis}`, 16, { preset: 1 });
    });
  } else if (type === 1) {
    s.struct('spheroid_primitive', (p) => {
      if (isPlaced) for (const axis of AXES) p.fl(`sp_center_${axis}`, 16);
      for (const axis of AXES) p.fl(`sp_radius_${axis}`, 16, { preset: 1 });
    });
  } else if (type === 2) {
    s.struct('halfspace_primitive', (p) => {
      for (const axis of AXES) p.fl(`hp_normal_${axis}`, 16);
      p.fl('hp_distance', 16);
    });
  }
  const component = (name: Field<PrimitiveShape>): number =>
    isTmiv ? s.fl(name, 16) : s.i(name, 16, { min: -(2 ** 14), max: 2 ** 14 });
  if (shape.es_guard_band_present_flag) s.fl('es_guard_band_size', 16);
  if (shape.es_primitive_orientation_present_flag && isPlaced)
    for (const axis of AXES) component(`es_primitive_shape_quat_${axis}`);
  if (!shape.es_viewing_direction_constraint_present_flag) return;
  if (shape.es_guard_band_present_flag) s.fl('es_guard_band_direction_size', 16);
  if (isPlaced) for (const axis of AXES) component(`es_primitive_shape_viewing_direction_quat_${axis}_center`);
  s.fl('es_primitive_shape_viewing_direction_yaw_range', 16);
  s.fl('es_primitive_shape_viewing_direction_pitch_range', 16);
}

/** 23090-12, F.2.1. TMIV gives the operation 2 bits where the text has 1, and codes quaternions as floats. */
export function viewing_space(s: Coder<ViewingSpace>, isTmiv: boolean): void {
  const last = s.ue('vs_num_elementary_shapes_minus1');
  for (let e = 0; e <= last; e++) {
    s.u(['vs_elementary_shape_operation', e], isTmiv ? 2 : 1, {
      max: isTmiv ? 2 : 1,
      meaning: ['add', 'subtract', 'intersect'],
    });
    s.struct(['elementary_shape', e], (shape) => {
      const lastPrimitive = shape.u('es_num_primitive_shapes_minus1', 8);
      shape.u('es_primitive_shape_operation', 2, { max: 1, meaning: ['add', 'interpolate'] });
      shape.flag('es_guard_band_present_flag');
      shape.flag('es_primitive_orientation_present_flag');
      shape.flag('es_viewing_direction_constraint_present_flag');
      shape.flag('es_camera_inferred_flag');
      for (let i = 0; i <= lastPrimitive; i++)
        shape.struct(['primitive_shape', i], (p) => primitiveShape(p, shape.value, isTmiv));
    });
  }
}

const HANDLING = {
  device_class: ['all', 'head-mounted display', 'phone or tablet', 'autostereoscopic display'],
  application_class: ['all', 'augmented reality', 'virtual reality', 'web page', 'part of a larger scene'],
  method: [
    'default',
    'render anyway',
    'fade',
    'extrapolate',
    'reset the viewer',
    'move the scene along',
    'turn the scene along',
  ],
};

/** 23090-12, F.2.2 */
export function viewing_space_handling(s: Coder): void {
  const count = s.ue('vs_handling_options_count');
  for (let h = 0; h < count; h++)
    for (const [part, meaning] of Object.entries(HANDLING)) s.u([`vs_handling_${part}`, h], 6, { meaning });
}
