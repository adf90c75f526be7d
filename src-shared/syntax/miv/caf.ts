import { extensionData, rbsp_trailing_bits } from '../../bits/alignment';
import type { Coder, Table } from '../../bits/coder';
import type { SyntaxValues } from '../../bits/field';
import { camera_extrinsics, camera_intrinsics, chroma_scaling, depth_quantization } from './cameras';
import type { CameraExtrinsics, CameraIntrinsics, ChromaScaling, DepthQuantizationSyntax } from './cameras';
import { distortion_parameters, light_source_extrinsics, sensor_extrinsics } from './capture-devices';
import type { Casps } from './casps';
import { miv_view_params_list, type ViewParamsList } from './view-list';

type Update<Prefix extends string, Name extends string, Item> = Record<`${Prefix}_view_idx`, number[]> &
  Record<Name, Item[]>;

export interface CafMivExtension {
  miv_view_params_list?: ViewParamsList;
  miv_view_params_update_extrinsics?: Update<'mvpue', 'camera_extrinsics', CameraExtrinsics>;
  miv_view_params_update_intrinsics?: Update<'mvpui', 'camera_intrinsics', CameraIntrinsics>;
  miv_view_params_update_depth_quantization?: Update<'mvpudq', 'depth_quantization', DepthQuantizationSyntax>;
  miv_view_params_update_chroma_scaling?: Update<'mvpucs', 'chroma_scaling', ChromaScaling>;
}

interface UpdateKind {
  what: string;
  prefix: string;
  item: string;
  table: (s: never) => void;
  isPerSensor?: boolean;
}

/** The updates that a CASPS allows, in coded order. They all have one shape. */
function updateKinds({ casps_miv_extension: first, casps_miv_2_extension: second }: Casps): UpdateKind[] {
  // TMIV 18 has the depth in an earlier NAL unit, the view list. Its updates are taken to have its usual 10 bits.
  const chromaBits = (second?.casme_chroma_scaling_bit_depth_minus1 ?? 9) + 1;
  const kind = <T>(what: string, prefix: string, table: Table<T>, item = what): UpdateKind => ({
    what,
    prefix,
    item,
    table,
  });
  const perSensor = [
    kind('sensor_extrinsics', 'mvpuse', sensor_extrinsics),
    kind('distortion_parameters', 'mvpudp', distortion_parameters),
    kind('light_source_extrinsics', 'mvpulse', light_source_extrinsics),
  ];
  return [
    kind('extrinsics', 'mvpue', camera_extrinsics, 'camera_extrinsics'),
    kind('intrinsics', 'mvpui', camera_intrinsics, 'camera_intrinsics'),
    ...((first?.casme_depth_quantization_params_present_flag ?? 1)
      ? [kind('depth_quantization', 'mvpudq', depth_quantization)]
      : []),
    ...(second?.casme_chroma_scaling_present_flag
      ? [kind<ChromaScaling>('chroma_scaling', 'mvpucs', (c) => chroma_scaling(c, chromaBits))]
      : []),
    ...(second?.casme_capture_device_information_present_flag
      ? perSensor.map((update) => ({ ...update, isPerSensor: true }))
      : []),
  ];
}

/** 23090-12, 8.3.9.6.3 to 8.3.9.6.5, and their like in the second edition */
function viewUpdates(s: Coder, casps: Casps): void {
  const present = updateKinds(casps).filter(({ what }) => s.flag(`came_update_${what}_flag`));
  for (const { what, prefix, item, table, isPerSensor } of present) {
    s.struct(`miv_view_params_update_${what}`, (u) => {
      const last = u.u(`${prefix}_num_${isPerSensor ? '' : 'view_'}updates_minus1`, 16);
      for (let i = 0; i <= last; i++) {
        u.u([`${prefix}_view_idx`, i], 16);
        if (isPerSensor) u.u([`${prefix}_sensor_idx`, i], 16);
        u.struct([item, i], table as Table);
      }
    });
  }
}

export interface Caf {
  caf_common_atlas_sequence_parameter_set_id: number;
  caf_common_atlas_frm_order_cnt_lsb: number;
  caf_extension_present_flag: number;
  pruning_parents_dialect: string;
  caf_miv_extension_present_flag?: number;
  caf_extension_7bits?: number;
  caf_miv_extension?: CafMivExtension;
  caf_extension_data_flag?: string;
}

/** The second edition of 23090-5, with caf_miv_extension( ) of 23090-12, 8.3.9.6.1 */
export function common_atlas_frame_rbsp(s: Coder<Caf>, isIdr: boolean, caspsOf: (id: number) => Casps): void {
  const casps = caspsOf(s.u('caf_common_atlas_sequence_parameter_set_id', 4));
  s.u('caf_common_atlas_frm_order_cnt_lsb', casps.casps_log2_max_common_atlas_frame_order_cnt_lsb_minus4 + 4);
  s.dialect('pruning_parents_dialect', ['TMIV', 'text'], (d, dialect) => {
    if (d.flag('caf_extension_present_flag', { preset: 1 })) {
      const isMiv = d.flag('caf_miv_extension_present_flag', { preset: 1 });
      const more = d.u('caf_extension_7bits', 7);
      if (isMiv) {
        d.struct('caf_miv_extension', (m) => {
          if (isIdr) m.struct('miv_view_params_list', (list) => miv_view_params_list(list, casps, dialect === 'TMIV'));
          else viewUpdates(m as unknown as Coder<SyntaxValues>, casps);
        });
      }
      extensionData(d, 'caf_extension_data_flag', more);
    }
    rbsp_trailing_bits(d);
  });
}
