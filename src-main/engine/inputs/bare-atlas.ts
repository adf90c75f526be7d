import { splitNals } from '@shared/atlas/nal-stream';
import { joinSources, memorySource, sliceSource, type ByteSource } from '@shared/base/byte-source';
import { concatBytes } from '@shared/base/bytes';
import { InputError } from '@shared/base/errors';
import { requireWithin } from '@shared/base/limits';
import { read } from '@shared/bits/read';
import { presets, write } from '@shared/bits/write';
import { atlas_sequence_parameter_set_rbsp, type Asps } from '@shared/syntax/atlas/asps';
import { NalType } from '@shared/syntax/atlas/nal-types';
import { UNIT_HEADER_BYTES, UnitType, v3c_unit_header } from '@shared/syntax/v3c/unit';
import { v3c_parameter_set } from '@shared/syntax/v3c/vps';
import type { Assembled } from './input';

const [VPCC_EXTENDED, MIV_EXTENDED, UNCONSTRAINED] = [1, 65, 255];
const SIZE_BYTES = 4;

function sizeAndHeader(type: number, payloadBytes: number): Uint8Array {
  const size = Buffer.alloc(SIZE_BYTES);
  size.writeUInt32BE(UNIT_HEADER_BYTES + payloadBytes);
  return concatBytes([size, write(v3c_unit_header, { vuh_unit_type: type }, { fill: presets }).bytes]);
}

/** A VPS for one atlas without video. */
function vpsFor(asps: Asps): Uint8Array {
  const profile_tier_level = {
    ptl_profile_toolset_idc: asps.asps_miv_extension_present_flag ? MIV_EXTENDED : VPCC_EXTENDED,
    ptl_profile_reconstruction_idc: UNCONSTRAINED,
    ptl_level_idc: UNCONSTRAINED,
  };
  const values = {
    profile_tier_level,
    vps_frame_width: [asps.asps_frame_width],
    vps_frame_height: [asps.asps_frame_height],
    vps_map_count_minus1: [asps.asps_map_count_minus1],
  };
  return write(v3c_parameter_set, values, { fill: presets }).bytes;
}

/** Puts a NAL sample stream, which starts at `start`, in a V3C stream of its own. */
export function wrapAtlasData(file: ByteSource, start: number, name: string): Assembled {
  const data = sliceSource(file, start, file.byteLength - start);
  requireWithin('bytes in a parameter set or atlas unit', data.byteLength);
  const { nals } = splitNals({ unit: 0, bitOffset: 0, payload: data.read(0, 2 ** 16) });
  const nal = nals.find(({ bytes }) => bytes[0]! >> 1 === NalType.ASPS);
  const asps = read(atlas_sequence_parameter_set_rbsp, nal?.bytes.subarray(2) ?? new Uint8Array());
  if (!asps.isComplete) throw new InputError(`${name} is a bare atlas sub-bitstream whose first ASPS cannot be read.`);
  const vps = vpsFor(asps.value);
  const front = concatBytes([
    Uint8Array.of((SIZE_BYTES - 1) << 5),
    sizeAndHeader(UnitType.VPS, vps.length),
    vps,
    sizeAndHeader(UnitType.AD, data.byteLength),
  ]);
  const message = `${name} is a bare atlas sub-bitstream, shown behind a VPS made from its ASPS; positions are ${front.length - start} bytes later than in the file`;
  return {
    source: joinSources([memorySource(front), data]),
    findings: [{ severity: 'note', rule: 'input.bare-atlas', message, unit: 0 }],
  };
}
