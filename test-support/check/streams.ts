// Streams that keep every rule, even under a strict check, so that a test can break exactly one.
import { presets, write } from '@shared/bits/write';
import { aapsNal, seiNal, tileNal, videoUnit } from '@shared/document/compose';
import { NalType } from '@shared/syntax/atlas/nal-types';
import { escapeNal } from '@shared/syntax/video/emulation';
import { videoNalUnit } from '@shared/syntax/video/nal-unit';
import { intra, mivUnits, vpccUnits } from '../streams';
import { joinAnnexB } from '../video';

/** The NAL units of an HEVC video of 256 by 128 that has headers but no samples: SPS, PPS, then a slice for each picture. */
export function hevcNals({ pictures = 1, idrAt = [0], sps = {} }: any = {}): Uint8Array[] {
  const sets: any = {};
  const nal = (nal_unit_type: number, body: any) => {
    const table = videoNalUnit({ codec: 'hevc', sets: (kind) => sets[kind] });
    const { bytes, value }: any = write(table, { nal_unit_header: { nal_unit_type }, ...body }, { fill: presets });
    sets.SPS ??= value.seq_parameter_set_rbsp;
    sets.PPS ??= value.pic_parameter_set_rbsp;
    return escapeNal(body.slice_segment_header ? Uint8Array.of(...bytes, 0x80) : bytes);
  };
  const size = { chroma_format_idc: 1, pic_width_in_luma_samples: 256, pic_height_in_luma_samples: 128 };
  const parameterSets = [
    nal(33, { seq_parameter_set_rbsp: { ...size, log2_max_pic_order_cnt_lsb_minus4: 8, ...sps } }),
    nal(34, {}),
  ];
  const slices = Array.from({ length: pictures }, (_, i) =>
    nal(idrAt.includes(i) ? 20 : 1, {
      slice_segment_header: { first_slice_segment_in_pic_flag: 1, slice_type: 2, slice_pic_order_cnt_lsb: i },
    }),
  );
  return [...parameterSets, ...slices];
}

export const video = (id: any, options: any = {}) =>
  videoUnit(
    typeof id === 'string' ? { component: id } : id,
    joinAnnexB(Array.isArray(options) ? options : hevcNals(options)),
  );

export const gidr = (patches: any[] = [intra(0, 0, 2, 1)], header: any = {}) =>
  tileNal(NalType.GIDR_N_LP, header, patches);

/** An intra tile of any NAL unit type. */
export const frame = (orderCount: number, type: number = NalType.TRAIL_R, header: any = {}) =>
  tileNal(type, { ath_atlas_frm_order_cnt_lsb: orderCount, ...header }, [intra(0, 0, 2, 1)]);

export const withHeader = (nal: any, header: any) => ({
  ...nal,
  nal_unit_header: { ...nal.nal_unit_header, ...header },
});

function completed(units: any[], components: string[], parts: any) {
  const { nals = [gidr()] } = parts;
  const count =
    parts.frames ??
    nals.filter(
      (nal: any) => nal.atlas_tile_layer_rbsp?.atlas_tile_header && !nal.atlas_tile_layer_rbsp.atlas_tile_header.ath_id,
    ).length;
  const options = { pictures: count * (parts.maps ?? 1), idrAt: parts.idrAt };
  return [
    ...units,
    ...(parts.videos ?? components.map((component) => video(component, { ...options, ...parts[component] }))),
    ...(parts.more ?? []),
  ];
}

const withAaps = (parts: any) => ({ ...parts, nals: [aapsNal({}), ...(parts.nals ?? [gidr()])] });

/**
 * Units 0 to 3 are the VPS, the atlas, occupancy and geometry. In the atlas, `nals` start at 3, behind the ASPS, AFPS and AAPS.
 * `occupancy` and `geometry` are options for those videos, `videos` replaces both, and `more` follows them.
 */
export const vpcc = (parts: any = {}) => completed(vpccUnits(withAaps(parts)), ['occupancy', 'geometry'], parts);

/** Units 0 to 3 are the VPS, the common atlas, the atlas and geometry. `asme` and `vme` go into the MIV extensions. */
export function miv({ asme, vme, ...parts }: any = {}) {
  const vps_miv_extension = { vme_embedded_occupancy_enabled_flag: 1, ...vme };
  const vps = { vps_extension: [{ vps_extension_type: 2, vps_miv_extension }], ...parts.vps };
  const asps = { asps_miv_extension: { asme_embedded_occupancy_enabled_flag: 1, ...asme }, ...parts.asps };
  return completed(mivUnits(withAaps({ ...parts, vps, asps })), ['geometry'], parts);
}

/** The parts of a V-PCC stream with one attribute; its video is unit 4. */
export const withAttribute = (information: any = {}, options: any = {}) => ({
  vps: { vps_attribute_video_present_flag: [1], attribute_information: [information] },
  more: [video('attribute', options)],
});

/** Two tiles of 128 by 128, side by side. */
export const TWO_TILES = {
  atlas_frame_tile_information: {
    afti_single_tile_in_atlas_frame_flag: 0,
    afti_uniform_partition_spacing_flag: 1,
    afti_partition_cols_width_minus1: 1,
    afti_partition_rows_height_minus1: 1,
    afti_single_partition_per_tile_flag: 1,
  },
};

export const withVui = (vui_parameters: any) => ({ asps_vui_parameters_present_flag: 1, vui_parameters });

/** A VUI with ticks of 1/10 s and one schedule for NAL units: `rate` in bits per second, `size` in bits. */
export const hrdVui = ({ rate = 64_000, size = 64_000, isCbr = false, ...hrd }: any = {}) =>
  withVui({
    vui_timing_info_present_flag: 1,
    vui_time_scale: 10,
    vui_hrd_parameters_present_flag: 1,
    hrd_parameters: {
      hrd_nal_parameters_present_flag: 1,
      hrd_sub_layer_parameters: [
        {
          hrd_bit_rate_value_minus1: [rate / 64 - 1],
          hrd_cab_size_value_minus1: [size / 16 - 1],
          hrd_cbr_flag: [Number(isCbr)],
        },
      ],
      ...hrd,
    },
  });

/** `delay` is in seconds. */
export const period = (delay = 0.5, more: any = {}) =>
  seiNal('buffering_period', {
    bp_nal_hrd_params_present_flag: 1,
    bp_nal_initial_cab_removal_delay: [[delay * 90_000]],
    ...more,
  });

/** In ticks. */
export const timing = (removal = 1, output = 0) =>
  seiNal('atlas_frame_timing', { aft_au_cab_removal_delay_minus1: [removal - 1], aft_dab_output_delay: [output] });

/** A stream that breaks `rule`, and where its first finding must be. Unit documents are written with our writer. */
export type Breach = [
  rule: string,
  at: [unit: number, nal?: number, element?: string],
  make: () => any[] | Uint8Array,
  /** Further fields of the finding; `also` lists the other rules that the same fault must break. */
  expected?: Record<string, unknown> & { also?: string[] },
];
