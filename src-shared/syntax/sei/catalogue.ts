import type { Coder } from '../../bits/coder';
import * as annotation from './annotation';
import { filler_payload, user_data_registered_itu_t_t35, user_data_unregistered } from './framing';
import * as general from './general';
import { decoded_atlas_information_hash } from './hash';
import * as miv from './miv';
import { atlas_frame_timing, buffering_period, type BufferingPeriod } from './timing';
import { viewing_space, viewing_space_handling } from './viewing-space';
import * as vpcc from './vpcc';

export interface SeiContext {
  /** The latest in the sub-bitstream. */
  bufferingPeriod: BufferingPeriod | undefined;
}

/** How long a message holds. Without any of these it holds for its access unit only. */
export interface Persistence {
  /** To the end of which it lasts unless a later one replaces it. A filter lasts as the reading `filterLifetime` says. */
  until?: 'sequence' | 'bitstream' | 'filter';
  /** The element that, if 0, limits it to its access unit. */
  flag?: string;
  /** The element that withdraws earlier messages and says nothing itself. */
  cancel?: string;
  /** For messages that add to earlier ones: the element that drops those, or true if there is none. */
  reset?: string | true;
  /** It replaces only a message with the same value of this element. */
  key?: string;
}

export interface SeiDefinition extends Persistence {
  name: string;
  /** `never` lets in the table of any structure. */
  table: (s: never, context: SeiContext, isSoftware: boolean) => void;
  place?: 'suffix' | 'either';
  isEssential?: boolean;
  /** The reference program whose reading differs from the text's, and is tried first. */
  software?: 'TMC2' | 'TMIV';
}

const sequence = (prefix: string): Persistence => ({ until: 'sequence', flag: `${prefix}_persistence_flag` });
const cancellable = (prefix: string): Persistence => ({ ...sequence(prefix), cancel: `${prefix}_cancel_flag` });
const cumulative = (prefix: string): Persistence => ({ ...sequence(prefix), reset: `${prefix}_reset_flag` });

const filter = (prefix: string) => ({ ...cumulative(prefix), until: 'filter', isEssential: true }) as const;

/** By payloadType: 23090-5 Table F-1 and H.20, 23090-12 Annex F with TMIV's numbers, and those of the second editions. */
export const SEI_MESSAGES: Readonly<Record<number, SeiDefinition>> = {
  0: { name: 'buffering_period', table: buffering_period, until: 'bitstream', isEssential: true },
  1: {
    name: 'atlas_frame_timing',
    table: (s, context) => atlas_frame_timing(s, context.bufferingPeriod),
    isEssential: true,
  },
  2: { name: 'filler_payload', table: filler_payload, place: 'either' },
  3: { name: 'user_data_registered_itu_t_t35', table: user_data_registered_itu_t_t35, place: 'either' },
  4: { name: 'user_data_unregistered', table: user_data_unregistered, place: 'either' },
  5: { name: 'recovery_point', table: general.recovery_point },
  6: { name: 'no_reconstruction', table() {} },
  7: { name: 'time_code', table: general.time_code },
  8: { name: 'sei_manifest', table: general.sei_manifest, until: 'bitstream', isEssential: true },
  9: {
    name: 'sei_prefix_indication',
    table: general.sei_prefix_indication,
    until: 'bitstream',
    key: 'prefix_sei_payload_type',
    isEssential: true,
  },
  10: {
    name: 'active_sub_bitstreams',
    table: general.active_sub_bitstreams,
    until: 'bitstream',
    cancel: 'asb_active_sub_bitstreams_cancel_flag',
    reset: true,
    isEssential: true,
  },
  11: {
    name: 'component_codec_mapping',
    table: general.component_codec_mapping,
    until: 'bitstream',
    cancel: 'ccm_component_codec_cancel_flag',
    isEssential: true,
  },
  12: { name: 'scene_object_information', table: annotation.scene_object_information, ...cumulative('soi') },
  13: {
    name: 'object_label_information',
    table: annotation.object_label_information,
    ...cancellable('oli'),
    reset: true,
  },
  14: { name: 'patch_information', table: annotation.patch_information, ...cumulative('pi') },
  15: {
    name: 'volumetric_rectangle_information',
    table: annotation.volumetric_rectangle_information,
    ...cumulative('vri'),
  },
  16: { name: 'atlas_object_association', table: annotation.atlas_object_association, ...cumulative('aoa') },
  17: {
    name: 'viewport_camera_parameters',
    table: general.viewport_camera_parameters,
    ...cancellable('vcp'),
    key: 'vcp_camera_id',
  },
  18: { name: 'viewport_position', table: general.viewport_position, ...cancellable('vp'), key: 'vp_viewport_id' },
  19: {
    name: 'decoded_atlas_information_hash',
    table: decoded_atlas_information_hash,
    ...cancellable('daih'),
    place: 'suffix',
  },
  20: { name: 'packed_independent_regions', table: general.packed_independent_regions, until: 'bitstream' },
  64: {
    name: 'attribute_transformation_params',
    table: vpcc.attribute_transformation_params,
    ...cancellable('atp'),
    reset: true,
  },
  65: { name: 'occupancy_synthesis', table: vpcc.occupancy_synthesis, ...filter('os') },
  66: {
    name: 'geometry_smoothing',
    table: (s, _, isTmc2) => vpcc.geometry_smoothing(s, isTmc2),
    software: 'TMC2',
    ...filter('gs'),
  },
  67: { name: 'attribute_smoothing', table: vpcc.attribute_smoothing, ...filter('as') },
  68: {
    name: 'vpcc_registered_sei_message',
    table: (s: Coder) => void s.bytes('vpcc_registered_payload_byte'),
    place: 'either',
  },
  128: {
    name: 'viewing_space',
    table: (s, _, isTmiv) => viewing_space(s, isTmiv),
    software: 'TMIV',
    until: 'bitstream',
  },
  129: { name: 'viewing_space_handling', table: viewing_space_handling, until: 'bitstream' },
  130: { name: 'geometry_upscaling_parameters', table: miv.geometry_upscaling_parameters, until: 'bitstream' },
  131: { name: 'atlas_view_enabled', table: miv.atlas_view_enabled, ...cancellable('ave') },
  132: { name: 'omaf_v1_compatible', table: miv.omaf_v1_compatible, until: 'sequence' },
  133: { name: 'geometry_assistance', table: miv.geometry_assistance, place: 'either' },
  134: { name: 'extended_geometry_assistance', table: miv.extended_geometry_assistance },
  135: { name: 'miv_registered_sei_message', table: miv.miv_registered_sei_message, place: 'either' },
};
