import { rbsp_trailing_bits } from '../../bits/alignment';
import type { Coder, Table } from '../../bits/coder';
import type { SyntaxValues } from '../../bits/field';
import * as avcPps from './avc/pps';
import * as avcSlice from './avc/slice';
import * as avcSps from './avc/sps';
import type { Codec } from './codec';
import { numberAt, restOfRbsp } from './elements';
import * as hevcPps from './hevc/pps';
import * as hevcSlice from './hevc/slice';
import * as hevcSps from './hevc/sps';
import { nalRole, nalTypeName, type NalRole } from './nal-types';
import type { ParameterSets } from './parameter-sets';
import { sei_rbsp } from './sei/message';
import { picture_header_structure } from './vvc/picture-header';
import * as vvcPps from './vvc/pps';
import * as vvcSlice from './vvc/slice';
import * as vvcSps from './vvc/sps';

/** What a NAL unit's syntax depends on besides its own bits. */
export interface NalContext {
  codec: Codec;
  sets: ParameterSets;
  /** The SPS of the picture that the NAL unit belongs to, for SEI messages. */
  sps?: SyntaxValues | undefined;
}

/** 7.3.1 of H.264, 7.3.1.2 of H.265 and H.266 */
function nal_unit_header(s: Coder, codec: Codec): void {
  const meaning = (type: number): string => nalTypeName(codec, type);
  s.fixed('forbidden_zero_bit', 1, 0);
  if (codec === 'avc') s.u('nal_ref_idc', 2);
  if (codec === 'vvc') {
    s.flag('nuh_reserved_zero_bit');
    s.u('nuh_layer_id', 6);
  }
  s.u('nal_unit_type', codec === 'hevc' ? 6 : 5, { meaning });
  if (codec === 'hevc') s.u('nuh_layer_id', 6);
  if (codec !== 'avc') s.u('nuh_temporal_id_plus1', 3, { min: 1 });
}

type Body = readonly [name: string, table: (s: Coder, context: NalContext, header: SyntaxValues) => void];

const SEI: Body = ['sei_rbsp', sei_rbsp];

const BODIES: Record<Codec, Partial<Record<NalRole, Body>>> = {
  avc: {
    SPS: ['seq_parameter_set_rbsp', avcSps.seq_parameter_set_rbsp],
    PPS: ['pic_parameter_set_rbsp', (s, { sets }) => avcPps.pic_parameter_set_rbsp(s, sets)],
    slice: ['slice_header', (s, { sets }, header) => avcSlice.slice_header(s, header, sets)],
    'prefix SEI': SEI,
  },
  hevc: {
    VPS: ['video_parameter_set_rbsp', hevcSps.video_parameter_set_rbsp],
    SPS: ['seq_parameter_set_rbsp', hevcSps.seq_parameter_set_rbsp],
    PPS: ['pic_parameter_set_rbsp', hevcPps.pic_parameter_set_rbsp],
    slice: ['slice_segment_header', (s, { sets }, header) => hevcSlice.slice_segment_header(s, header, sets)],
    'prefix SEI': SEI,
    'suffix SEI': SEI,
  },
  vvc: {
    VPS: [
      'video_parameter_set_rbsp',
      (s) => {
        s.u('vps_video_parameter_set_id', 4);
        restOfRbsp(s);
      },
    ],
    SPS: ['seq_parameter_set_rbsp', vvcSps.seq_parameter_set_rbsp],
    PPS: ['pic_parameter_set_rbsp', vvcPps.pic_parameter_set_rbsp],
    APS: ['adaptation_parameter_set_rbsp', vvcPps.adaptation_parameter_set_rbsp],
    PH: [
      'picture_header_structure',
      (s, { sets }) => {
        picture_header_structure(s, sets);
        rbsp_trailing_bits(s);
      },
    ],
    slice: ['slice_header', (s, { sets }, header) => vvcSlice.slice_header(s, numberAt(header, 'nal_unit_type'), sets)],
    'prefix SEI': SEI,
    'suffix SEI': SEI,
  },
};

/** HEVC's higher layers have a syntax of their own, and V3C uses none of them. */
function bodyOf(codec: Codec, header: SyntaxValues): Body | undefined {
  const role = nalRole(codec, numberAt(header, 'nal_unit_type'));
  return role && !(codec === 'hevc' && header.nuh_layer_id) ? BODIES[codec][role] : undefined;
}

/** The structure behind the header, in the values of a NAL unit. */
export function bodyIn(codec: Codec, nal: SyntaxValues): SyntaxValues | undefined {
  const body = nal.nal_unit_header && bodyOf(codec, nal.nal_unit_header as SyntaxValues);
  return body ? (nal[body[0]] as SyntaxValues | undefined) : undefined;
}

/** A NAL unit without emulation prevention. Parameter sets and SEI are whole; of others only the start is described. */
export const videoNalUnit =
  (context: NalContext): Table =>
  (s) => {
    const header = s.struct('nal_unit_header', (s) => nal_unit_header(s, context.codec));
    const body = bodyOf(context.codec, header);
    if (body) s.struct(body[0], (s) => body[1](s, context, header));
  };
