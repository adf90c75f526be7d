import { joinSources, memorySource, sliceSource, type ByteSource } from '../../base/byte-source';
import { InputError } from '../../base/errors';
import { sumOf } from '../../base/math';
import type { Bitstream } from '../../stream/bitstream';
import { UNIT_HEADER_BYTES } from '../../syntax/v3c/unit';
import { joinLengthPrefixed, LENGTH_BYTES } from '../../video/annexb';
import type { VideoIndex } from '../../video/types';
import type { Changes } from './edits';

export const videoIndexOf = (bitstream: Bitstream, unit: number): VideoIndex | undefined =>
  bitstream.groupOfUnit(unit).videos.find(({ units }) => units.some(({ index }) => index === unit))?.index;

export function videoNalAt({ nals }: VideoIndex, unit: number, nal: number): number {
  const position = nals.findIndex((other) => other.unit === unit && other.nal === nal);
  if (position < 0) throw new InputError(`Unit ${unit} has no NAL unit ${nal}.`);
  return position;
}

export const framedVideoNal = (bytes: Uint8Array): ByteSource => memorySource(joinLengthPrefixed([bytes]));

/** Rearranges the NAL units of a video unit, each with its length in front. None of them is read. */
export function changeVideoNals(
  { source, units }: Bitstream,
  index: VideoIndex,
  unit: number,
  change: (nals: ByteSource[]) => void,
): Changes {
  const { byteOffset, byteLength } = units[unit]!;
  const nals = index.nals
    .filter((nal) => nal.unit === unit)
    .map((nal) => sliceSource(source, nal.byteOffset - LENGTH_BYTES, nal.byteLength + LENGTH_BYTES));
  const end = UNIT_HEADER_BYTES + sumOf(nals, (nal) => nal.byteLength);
  change(nals);
  const header = sliceSource(source, byteOffset, UNIT_HEADER_BYTES);
  return new Map([[unit, joinSources([header, ...nals, sliceSource(source, byteOffset + end, byteLength - end)])]]);
}
