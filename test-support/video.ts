import { readFileSync } from 'node:fs';
import { concatBytes, memorySource } from '@shared/stream/byte-source';
import { joinLengthPrefixed, sniffCodec } from '@shared/stream/video-annexb';
import { indexVideo } from '@shared/stream/video-index';
import { corpusFile } from './corpus';

/** Indexes NAL units as the payload of one V3C unit. */
export function indexNals(nals: Uint8Array[], codec: any) {
  const bytes = concatBytes([new Uint8Array(4), joinLengthPrefixed(nals)]);
  const source = memorySource(bytes);
  const unit: any = { index: 0, byteOffset: 0, byteLength: bytes.length, declaredLength: bytes.length };
  return { bytes, source, index: indexVideo(source, [unit], codec) };
}

/** The video sub-bitstreams of a corpus stream, each over the whole file, in the order of their first units. */
export function corpusVideos(name: string) {
  const file = readFileSync(corpusFile(name));
  const source = memorySource(new Uint8Array(file));
  const precision = (file[0]! >> 5) + 1;
  const byHeader = new Map<number, any[]>();
  for (let at = 1, index = 0; at < file.length; index++) {
    const [byteOffset, byteLength] = [at + precision, file.readUIntBE(at, precision)];
    const header = file.readUInt32BE(byteOffset) & ~(15 << 23);
    if ([2, 3, 4, 5].includes(header >>> 27))
      byHeader.set(header, [...(byHeader.get(header) ?? []), { index, byteOffset, byteLength }]);
    at = byteOffset + byteLength;
  }
  return [...byHeader.values()].map((units) => {
    const codec = sniffCodec(source.read(units[0].byteOffset + 4, units[0].byteLength - 4))!;
    return { source, index: indexVideo(source, units, codec) };
  });
}
