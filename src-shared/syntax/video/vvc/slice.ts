import { ceilLog2 } from '../../../base/math';
import type { Coder } from '../../../bits/coder';
import { bounded, numberAt, SLICE_TYPES } from '../elements';
import { requireSet, type ParameterSets } from '../parameter-sets';
import { tileSizes } from './partition';
import { activeSets, extraBits, picture_header_structure } from './picture-header';

/** H.266, 7.3.7, up to where its coding tools begin. */
export function slice_header(s: Coder, nalType: number, sets: ParameterSets): void {
  const header = s.flag('sh_picture_header_in_slice_header_flag')
    ? s.struct('picture_header_structure', (s) => picture_header_structure(s, sets))
    : requireSet(sets, 'PH', 0);
  const { sps, pps } = activeSets(sets, numberAt(header, 'ph_pic_parameter_set_id'));
  if (sps.sps_subpic_info_present_flag) s.u('sh_subpic_id', numberAt(sps, 'sps_subpic_id_len_minus1') + 1);
  const isRaster = pps.pps_rect_slice_flag === 0;
  const { columns, rows } = tileSizes(pps);
  const places = isRaster ? columns.length * rows.length : numberAt(pps, 'pps_num_slices_in_pic_minus1') + 1;
  const mostInSubpicture =
    isRaster || !sps.sps_num_subpics_minus1 ? places : places - numberAt(sps, 'sps_num_subpics_minus1');
  // Where subpictures hold several slices, the width of the address follows from their layout, which we do not derive.
  if (mostInSubpicture > 1 && mostInSubpicture !== places) return;
  const address = mostInSubpicture > 1 ? s.u('sh_slice_address', ceilLog2(places)) : 0;
  extraBits(s, sps, 'sh');
  if (isRaster && places - address > 1) s.ue('sh_num_tiles_in_slice_minus1');
  if (header.ph_inter_slice_allowed_flag) bounded(s, 'sh_slice_type', 2, { meaning: SLICE_TYPES });
  else s.infer('sh_slice_type', 2);
  if (nalType >= 7) s.flag('sh_no_output_of_prior_pics_flag');
}
