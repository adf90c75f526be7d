import { joinSources, memorySource, type ByteSource } from '../base/byte-source';
import { toBigEndian } from '../base/bytes';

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
  return joinSources([
    memorySource(Uint8Array.of(((precision - 1) << 5) | (framing.reservedBits ?? 0))),
    ...items.flatMap(({ source }, i) => [memorySource(toBigEndian(sizes[i]!, precision)), source]),
    ...(framing.tail ? [framing.tail] : []),
  ]);
}
