import { joinSources, memorySource, sliceSource, type ByteSource } from '../../base/byte-source';
import { nalRole } from '../../syntax/video/nal-types';
import { joinLengthPrefixed, LENGTH_BYTES } from '../../video/annexb';
import { asRandomAccessSlice } from '../../video/intra-entries';
import type { VideoIndex, VideoNal } from '../../video/types';
import type { Span } from './access-points';

const isSet = ({ codec }: VideoIndex, { type }: VideoNal): boolean => nalRole(codec, type)?.endsWith('PS') ?? false;

/** The NAL units of some access units, those of higher layers included, with the earlier parameter sets that they need. */
export function videoNalsIn(index: VideoIndex, { start, end }: Span): VideoNal[] {
  const { segments, nals, codec } = index;
  const isInside = (i: number): boolean => nals[i]!.accessUnit >= start && nals[i]!.accessUnit < end;
  const touched = segments.filter(
    ({ accessUnit, accessUnitCount }) => accessUnit + accessUnitCount > start && accessUnit < end,
  );
  const decoded = [...new Set(touched.flatMap((segment) => segment.nals))];
  const firstSlice = decoded.find((i) => isInside(i) && nalRole(codec, nals[i]!.type) === 'slice') ?? Infinity;
  // From within a segment, only those of its earlier sets are taken that a slice names, and the VPS.
  const isWithin = touched[0] !== undefined && touched[0].accessUnit < start;
  const needed = new Set(decoded.filter(isInside).flatMap((i) => nals[i]!.needs ?? []));
  needed.add(decoded.findLast((i) => i < firstSlice && nalRole(codec, nals[i]!.type) === 'VPS') ?? -1);
  const own = decoded.filter((i) => isInside(i) || (nals[i]!.accessUnit < start && (!isWithin || needed.has(i))));
  const others = [...nals.keys()].filter((i) => {
    const nal = nals[i]!;
    const isUnread = nal.isInHigherLayer || !nalRole(codec, nal.type);
    return isUnread && (isInside(i) || (nal.accessUnit < start && isSet(index, nal)));
  });
  const all = [...own, ...others];
  const behind = all.filter((i) => i >= firstSlice).sort((a, b) => a - b);
  return [...all.filter((i) => i < firstSlice), ...behind].map((i) => nals[i]!);
}

/** Where they start at an intra picture that is no random access picture, that becomes one. */
export function videoPayload(source: ByteSource, index: VideoIndex, nals: readonly VideoNal[]): ByteSource {
  const first = nals.find((nal) => nalRole(index.codec, nal.type) === 'slice' && !nal.isInHigherLayer);
  const entry = first && index.accessUnits[first.accessUnit]!;
  const changed = new Map(entry?.isIntraEntry ? entry.slices.map((slice) => [index.nals[slice]!, slice]) : []);
  return joinSources(
    nals.map((nal) =>
      changed.has(nal)
        ? memorySource(joinLengthPrefixed([asRandomAccessSlice(source, index, changed.get(nal)!)]))
        : sliceSource(source, nal.byteOffset - LENGTH_BYTES, nal.byteLength + LENGTH_BYTES),
    ),
  );
}
