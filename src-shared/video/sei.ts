import type { ByteSource } from '../base/byte-source';
import { StreamError } from '../base/errors';
import { BitReader } from '../bits/bit-reader';
import type { SyntaxValues } from '../bits/field';
import { read } from '../bits/read';
import { summedBytes } from '../syntax/sei/framing';
import { HASH_TYPES } from '../syntax/sei/hash';
import type { Codec } from '../syntax/video/codec';
import { unescapeNal } from '../syntax/video/emulation';
import { decoded_picture_hash } from '../syntax/video/sei/general';
import { PICTURE_HASH, seiKind } from '../syntax/video/sei/kinds';
import { ANNOTATING_MESSAGES } from './annotations';
import type { CodedPicture, PictureHash, VideoNal } from './types';

/** A message that starts later than this in its NAL unit shows only in the trace. */
const SCANNED_BYTES = 2 ** 16;

/** The type and payload of each message, without taking payloads apart. The trace reports what is wrong with them. */
function messagesIn(rbsp: Uint8Array): { type: number; payload: Uint8Array }[] {
  const bits = new BitReader(rbsp);
  const messages = [];
  try {
    while (bits.remaining > 8) {
      const [type, size] = [summedBytes.read(bits), summedBytes.read(bits)];
      messages.push({ type, payload: rbsp.subarray(bits.position / 8, bits.position / 8 + size) });
      bits.position += size * 8;
    }
  } catch (error) {
    if (!(error instanceof StreamError)) throw error;
  }
  return messages;
}

function hashIn(payload: Uint8Array, codec: Codec, sps: SyntaxValues): Omit<PictureHash, 'nal'> | undefined {
  const { isComplete, value } = read<SyntaxValues>((s) => decoded_picture_hash(s, { codec, sps }), payload);
  const method = HASH_TYPES[value.dph_sei_hash_type as number];
  if (!isComplete || !method) return undefined;
  const planes = value[`dph_sei_picture_${method}`] as (string | number)[];
  return { method, planes: planes.map((plane) => plane.toString(16).padStart(method === 'crc' ? 4 : 8, '0')) };
}

/** Notes on `picture` what one of its SEI NAL units says of its samples. */
export function noteSei(
  picture: CodedPicture,
  source: ByteSource,
  codec: Codec,
  sps: SyntaxValues,
  entry: VideoNal,
  nal: number,
): void {
  const { bytes } = unescapeNal(source.read(entry.byteOffset, Math.min(entry.byteLength, SCANNED_BYTES)));
  for (const { type, payload } of messagesIn(bytes.subarray(codec === 'avc' ? 1 : 2))) {
    const kind = seiKind(codec, type);
    const hash = kind && type === PICTURE_HASH ? hashIn(payload, codec, sps) : undefined;
    if (hash) picture.hash = { ...hash, nal };
    if (kind && ANNOTATING_MESSAGES.includes(kind.name) && !picture.annotatingSei?.includes(nal))
      (picture.annotatingSei ??= []).push(nal);
    if (kind?.altersSamples) (picture.alteringSei ??= []).push({ name: kind.name, nal });
  }
}
