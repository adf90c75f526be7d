import { joinSources, sliceSource, type ByteSource } from '../../base/byte-source';
import { LENGTH_BYTES } from '../../video/annexb';
import type { VideoIndex, VideoNal } from '../../video/types';
import type { Span } from './access-points';

/** The NAL units of some access units, with the earlier parameter sets that they need in front. */
export function videoNalsIn({ segments, nals }: VideoIndex, { start, end }: Span): VideoNal[] {
  const inside = segments.filter(({ accessUnit }) => accessUnit >= start && accessUnit < end);
  return [...new Set(inside.flatMap((segment) => segment.nals))]
    .map((i) => nals[i]!)
    .filter(({ accessUnit }) => accessUnit < end);
}

export const videoPayload = (source: ByteSource, nals: readonly VideoNal[]): ByteSource =>
  joinSources(
    nals.map(({ byteOffset, byteLength }) => sliceSource(source, byteOffset - LENGTH_BYTES, byteLength + LENGTH_BYTES)),
  );
