import { joinSources, memorySource, type ByteSource } from './byte-source';

export interface SampleStreamItem {
  source: ByteSource;
  /** What its size field says, for a unit that is cut short. */
  declaredLength?: number | undefined;
}

export interface Framing {
  /** The least bytes in a size field; more are taken where a size needs them. */
  sizePrecision?: number | undefined;
  reservedBits?: number | undefined;
  /** What follows the last whole size field and header. */
  tail?: ByteSource | undefined;
}

/** Puts V3C units or NAL units behind a header byte and their sizes (23090-5, Annexes C and D). Nothing is copied. */
export function sampleStream(items: readonly SampleStreamItem[], framing: Framing = {}): ByteSource {
  const sizes = items.map(({ source, declaredLength }) => declaredLength ?? source.byteLength);
  let precision = framing.sizePrecision ?? 1;
  for (const size of sizes) while (size >= 256 ** precision) precision++;
  const sizeField = (size: number): ByteSource =>
    memorySource(Uint8Array.from({ length: precision }, (_, i) => Math.floor(size / 256 ** (precision - 1 - i)) % 256));
  return joinSources([
    memorySource(Uint8Array.of(((precision - 1) << 5) | (framing.reservedBits ?? 0))),
    ...items.flatMap(({ source }, i) => [sizeField(sizes[i]!), source]),
    ...(framing.tail ? [framing.tail] : []),
  ]);
}

/** A whole source in pieces that are small enough to hold. */
export function* chunksOf(source: ByteSource, chunkBytes = 2 ** 22): Generator<Uint8Array> {
  for (let at = 0; at < source.byteLength; at += chunkBytes) yield source.read(at, chunkBytes);
}

export const bytesOf = (source: ByteSource): Uint8Array => source.read(0, source.byteLength);
