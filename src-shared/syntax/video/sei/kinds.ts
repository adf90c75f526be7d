import type { Coder } from '../../../bits/coder';
import * as userData from '../../sei/framing';
import type { Codec } from '../codec';
import * as colour from './colour';
import type { SeiContext } from './context';
import * as display from './display';
import * as general from './general';
import * as layers from './layers';
import * as neural from './neural';
import * as omnidirectional from './omnidirectional';
import { annotated_regions } from './regions';

type SeiTable = (s: Coder, context: SeiContext) => void;

export interface SeiKind {
  name: string;
  /** Absent where we know the message's name in a codec, but not its syntax. */
  table?: SeiTable | undefined;
  /** It asks a player to change samples, which a V3C decoder must not do. */
  altersSamples?: boolean;
}

export const PICTURE_HASH = 132;

/** Each message of H.274, in its order, with its payloadType in VVC, HEVC and AVC as far as they have it. */
export const H274_MESSAGES: Record<string, [table: SeiTable, vvc: number, hevc?: number, avc?: number]> = {
  filler_payload: [userData.filler_payload, 3, 3, 3],
  user_data_registered_itu_t_t35: [userData.user_data_registered_itu_t_t35, 4, 4, 4],
  user_data_unregistered: [userData.user_data_unregistered, 5, 5, 5],
  film_grain_characteristics: [colour.film_grain_characteristics, 19, 19, 19],
  frame_packing_arrangement: [display.frame_packing_arrangement, 45, 45, 45],
  parameter_sets_inclusion_indication: [general.parameter_sets_inclusion_indication, 129],
  decoded_picture_hash: [general.decoded_picture_hash, PICTURE_HASH, PICTURE_HASH],
  mastering_display_colour_volume: [colour.mastering_display_colour_volume, 137, 137, 137],
  content_light_level_info: [colour.content_light_level_info, 144, 144, 144],
  dependent_rap_indication: [general.dependent_rap_indication, 145, 145],
  alternative_transfer_characteristics: [colour.alternative_transfer_characteristics, 147, 147, 147],
  ambient_viewing_environment: [colour.ambient_viewing_environment, 148, 148, 148],
  content_colour_volume: [colour.content_colour_volume, 149, 149, 149],
  equirectangular_projection: [omnidirectional.equirectangular_projection, 150, 150, 150],
  generalized_cubemap_projection: [omnidirectional.generalized_cubemap_projection, 153],
  sphere_rotation: [omnidirectional.sphere_rotation, 154, 154, 154],
  regionwise_packing: [omnidirectional.regionwise_packing, 155, 155, 155],
  omni_viewport: [omnidirectional.omni_viewport, 156, 156, 156],
  frame_field_info: [display.frame_field_info, 168, 168],
  sample_aspect_ratio_info: [display.sample_aspect_ratio_info, 204],
  annotated_regions: [annotated_regions, 202, 202, 202],
  scalability_dimension_info: [layers.scalability_dimension_info, 205],
  multiview_acquisition_info: [layers.multiview_acquisition_info, 179, 179, 40],
  multiview_view_position: [layers.multiview_view_position, 180, 180, 46],
  depth_representation_info: [layers.depth_representation_info, 177, 177, 50],
  alpha_channel_info: [layers.alpha_channel_info, 165, 165],
  extended_drap_indication: [general.extended_drap_indication, 206],
  display_orientation: [display.display_orientation, 47, 47, 47],
  colour_transform_info: [colour.colour_transform_info, 142],
  shutter_interval_info: [display.shutter_interval_info, 209, 205, 205],
  nn_post_filter_characteristics: [neural.nn_post_filter_characteristics, 210, 210, 210],
  nn_post_filter_activation: [neural.nn_post_filter_activation, 211, 211, 211],
  phase_indication: [display.phase_indication, 212, 212, 212],
};

/** The codec has the message in a syntax of its own that we do not have, so its payload stays bytes. */
const KEPT_AS_BYTES: Record<Codec, string[]> = {
  vvc: [],
  hevc: ['multiview_acquisition_info'],
  avc: [
    'content_colour_volume',
    'equirectangular_projection',
    'sphere_rotation',
    'regionwise_packing',
    'omni_viewport',
    'multiview_acquisition_info',
    'multiview_view_position',
    'depth_representation_info',
    'shutter_interval_info',
  ],
};

const TIMING = { 0: 'buffering_period', 1: 'pic_timing' };
const OLDER = {
  ...TIMING,
  2: 'pan_scan_rect',
  6: 'recovery_point',
  23: 'tone_mapping_info',
  142: 'colour_remapping_info',
  151: 'cubemap_projection',
};

/** Messages that the codecs define themselves. Their payloads stay bytes. */
const CODEC_MESSAGES: Record<Codec, Record<number, string>> = {
  vvc: { ...TIMING, 130: 'decoding_unit_info', 133: 'scalable_nesting', 203: 'subpic_level_info' },
  hevc: {
    ...OLDER,
    129: 'active_parameter_sets',
    130: 'decoding_unit_info',
    133: 'scalable_nesting',
    136: 'time_code',
  },
  avc: OLDER,
};

const ALTERS_SAMPLES =
  /^(film_grain|frame_packing|display_orientation|colour_transform|colour_remapping|tone_mapping|nn_post_filter)/;

function kindsOf(codec: Codec, column: number): Map<number, SeiKind> {
  const kinds = new Map<number, SeiKind>();
  const add = (type: number, name: string, table?: SeiTable): void =>
    void kinds.set(type, { name, table, altersSamples: ALTERS_SAMPLES.test(name) });
  for (const [type, name] of Object.entries(CODEC_MESSAGES[codec])) add(Number(type), name);
  for (const [name, [table, ...types]] of Object.entries(H274_MESSAGES)) {
    const type = types[column];
    if (type !== undefined) add(type, name, KEPT_AS_BYTES[codec].includes(name) ? undefined : table);
  }
  return kinds;
}

const KINDS = { vvc: kindsOf('vvc', 0), hevc: kindsOf('hevc', 1), avc: kindsOf('avc', 2) };

export const seiKind = (codec: Codec, type: number): SeiKind | undefined => KINDS[codec].get(type);
