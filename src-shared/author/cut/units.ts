import { joinSources, memorySource, sliceSource, type ByteSource } from '../../base/byte-source';
import { InputError } from '../../base/errors';
import { write } from '../../bits/write';
import type { Bitstream } from '../../stream/bitstream';
import { sampleStream } from '../../stream/sample-stream';
import {
  UNIT_HEADER_BYTES,
  UnitType,
  v3c_unit_header,
  type UnitEntry,
  type V3cUnitHeader,
} from '../../syntax/v3c/unit';
import { v3c_parameter_set, type Vps } from '../../syntax/v3c/vps';

/** A V3C unit on its way into a new stream. */
export interface Unit {
  header: V3cUnitHeader;
  payload: ByteSource;
}

export function requireCurrent({ oldDraft }: Bitstream): void {
  if (oldDraft) throw new InputError('A stream of an old draft cannot be cut, joined or multiplexed.');
}

export const unitAt = (source: ByteSource, { header, byteOffset, byteLength }: UnitEntry): Unit => ({
  header,
  payload: sliceSource(source, byteOffset + UNIT_HEADER_BYTES, byteLength - UNIT_HEADER_BYTES),
});

export const unitOfVps = (vps: Vps): Unit => ({
  header: { vuh_unit_type: UnitType.VPS },
  payload: memorySource(write(v3c_parameter_set, vps).bytes),
});

/** Size fields have at least `sizePrecision` bytes. Nothing is copied. */
export const streamOf = (units: readonly Unit[], sizePrecision: number): ByteSource =>
  sampleStream(
    units.map(({ header, payload }) => ({
      source: joinSources([memorySource(write(v3c_unit_header, header).bytes), payload]),
    })),
    { sizePrecision },
  );
