import { concatBytes, fromBigEndian, toBigEndian } from '../base/bytes';
import { read } from '../bits/read';
import type { Codec } from '../syntax/video/codec';
import { unescapeNal } from '../syntax/video/emulation';
import { nalRole, peekNalHeader } from '../syntax/video/nal-types';
import { videoNalUnit } from '../syntax/video/nal-unit';

/** In a V3C unit each video NAL unit follows its length, in this many bytes (23090-5, A.3). */
export const LENGTH_BYTES = 4;

export const START_CODE = Uint8Array.of(0, 0, 0, 1);

export const lengthAt = (bytes: Uint8Array, at: number): number => fromBigEndian(bytes.subarray(at, at + LENGTH_BYTES));

/** The NAL units of a byte stream, without start codes and the zeros round them. */
export function splitAnnexB(bytes: Uint8Array): Uint8Array[] {
  const starts: number[] = [];
  for (let at = bytes.indexOf(1, 2); at >= 0; at = bytes.indexOf(1, at + 1))
    if (bytes[at - 1] === 0 && bytes[at - 2] === 0) starts.push(at + 1);
  const nals = starts.map((start, i) => {
    let end = (starts[i + 1] ?? bytes.length + 1) - 1;
    while (end > start && bytes[end - 1] === 0) end--;
    return bytes.subarray(start, end);
  });
  return nals.filter((nal) => nal.length > 0);
}

/** The NAL units in the payload of a V3C unit. One that is cut short comes as far as it goes. */
export function splitLengthPrefixed(payload: Uint8Array): Uint8Array[] {
  const nals: Uint8Array[] = [];
  for (let at = LENGTH_BYTES; at < payload.length; at += nals.at(-1)!.length + LENGTH_BYTES)
    nals.push(payload.subarray(at, at + lengthAt(payload, at - LENGTH_BYTES)));
  return nals;
}

export const joinLengthPrefixed = (nals: readonly Uint8Array[]): Uint8Array =>
  concatBytes(nals.flatMap((nal) => [toBigEndian(nal.length, LENGTH_BYTES), nal]));

export const annexBToLengthPrefixed = (bytes: Uint8Array): Uint8Array => joinLengthPrefixed(splitAnnexB(bytes));

/** How much of a video `sniffCodec` looks at. */
export const SNIFFED_BYTES = 2 ** 14;

/** The codec under which a sequence parameter set near the start reads without fault, in either framing. */
export function sniffCodec(bytes: Uint8Array): Codec | undefined {
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const nals = [splitLengthPrefixed(head), splitAnnexB(head)].flatMap((split) => split.slice(0, 16));
  const isSps = (codec: Codec, nal: Uint8Array): boolean => {
    const { type, layer } = peekNalHeader(codec, nal);
    if (nalRole(codec, type) !== 'SPS' || (codec === 'hevc' && layer > 0)) return false;
    return read(videoNalUnit({ codec, sets: () => undefined }), unescapeNal(nal).bytes).findings.length === 0;
  };
  return (['hevc', 'vvc', 'avc'] as const).find((codec) => nals.some((nal) => isSps(codec, nal)));
}
