import { rbsp_trailing_bits } from '../../bits/alignment';
import type { Coder } from '../../bits/coder';
import type { SyntaxValues } from '../../bits/field';
import { common_atlas_frame_rbsp, type Caf } from '../miv/caf';
import { common_atlas_sequence_parameter_set_rbsp, type Casps } from '../miv/casps';
import { sei_rbsp, type SeiContext, type SeiRbsp } from '../sei/message';
import { atlas_adaptation_parameter_set_rbsp, type Aaps } from './aaps';
import { atlas_frame_parameter_set_rbsp, type Afps } from './afps';
import { atlas_sequence_parameter_set_rbsp, type Asps } from './asps';
import { isSei, isSuffixSei, isTile, NAL_TYPE_NAMES, NalType } from './nal-types';
import { atlas_tile_layer_rbsp, type TileContext, type TileLayer } from './tile';

export interface NalHeader {
  nal_unit_type: number;
  nal_layer_id: number;
  nal_temporal_id_plus1: number;
}

/** The header, and the one payload of its type. */
export interface NalUnit {
  nal_unit_header: NalHeader;
  atlas_tile_layer_rbsp?: TileLayer;
  atlas_sequence_parameter_set_rbsp?: Asps;
  atlas_frame_parameter_set_rbsp?: Afps;
  atlas_adaptation_parameter_set_rbsp?: Aaps;
  common_atlas_sequence_parameter_set_rbsp?: Casps;
  common_atlas_frame_rbsp?: Caf;
  sei_rbsp?: SeiRbsp;
  access_unit_delimiter_rbsp?: SyntaxValues;
  filler_data_rbsp?: SyntaxValues;
  rbsp_byte?: string;
}

/** What earlier NAL units, and the VPS, tell a later one. A parameter set that is missing throws. */
export interface NalContext extends TileContext, SeiContext {
  aspsOf(id: number): Asps;
  caspsOf(id: number): Casps;
  bitDepth3d: number;
  roundsPartitionsUp: boolean;
}

/** 23090-5, 8.3.5.2 */
function nal_unit_header(s: Coder<NalHeader>): void {
  s.fixed('nal_forbidden_zero_bit', 1, 0);
  s.u('nal_unit_type', 6, { meaning: NAL_TYPE_NAMES });
  s.u('nal_layer_id', 6, { max: 62 });
  s.u('nal_temporal_id_plus1', 3, { min: 1 });
}

/** 23090-5, 8.3.6.5 */
function access_unit_delimiter_rbsp(s: Coder): void {
  s.u('aframe_type', 3, { max: 3, meaning: ['I tiles', 'P and I tiles', 'skip, P and I tiles', 'skip tiles'] });
  rbsp_trailing_bits(s);
}

/** 23090-5, 8.3.6.8 */
function filler_data_rbsp(s: Coder): void {
  for (let i = 0; s.has(['ff_byte', i], (bits) => bits.remaining >= 8 && bits.u(8) === 0xff); i++)
    s.u(['ff_byte', i], 8, { min: 0xff });
  rbsp_trailing_bits(s);
}

/** 23090-5, 8.3.5.1. Atlas NAL units have no emulation prevention. Layers above 0 are not defined, and stay bytes. */
export function nal_unit(s: Coder<NalUnit>, context: NalContext): void {
  const header = s.struct('nal_unit_header', nal_unit_header);
  const type = header.nal_layer_id === 0 ? header.nal_unit_type : -1;
  if (isTile(type)) s.struct('atlas_tile_layer_rbsp', (t) => atlas_tile_layer_rbsp(t, type, context));
  else if (isSei(type)) s.struct('sei_rbsp', (m) => sei_rbsp(m, isSuffixSei(type), context));
  else if (type === NalType.ASPS) s.struct('atlas_sequence_parameter_set_rbsp', atlas_sequence_parameter_set_rbsp);
  else if (type === NalType.AFPS)
    s.struct('atlas_frame_parameter_set_rbsp', (f) =>
      atlas_frame_parameter_set_rbsp(f, context.aspsOf, context.roundsPartitionsUp),
    );
  else if (type === NalType.AAPS) s.struct('atlas_adaptation_parameter_set_rbsp', atlas_adaptation_parameter_set_rbsp);
  else if (type === NalType.AUD || type === NalType.V3C_AUD)
    s.struct('access_unit_delimiter_rbsp', access_unit_delimiter_rbsp);
  else if (type === NalType.FD) s.struct('filler_data_rbsp', filler_data_rbsp);
  else if (type === NalType.CASPS) {
    s.struct('common_atlas_sequence_parameter_set_rbsp', (c) =>
      common_atlas_sequence_parameter_set_rbsp(c, context.bitDepth3d),
    );
  } else if (type === NalType.CAF_IDR || type === NalType.CAF_TRAIL) {
    s.struct('common_atlas_frame_rbsp', (f) => common_atlas_frame_rbsp(f, type === NalType.CAF_IDR, context.caspsOf));
  } else if (s.has('rbsp_byte', (bits) => bits.remaining > 0)) s.bytes('rbsp_byte');
}
