import type { ByteSource } from '../base/byte-source';
import { concatBytes } from '../base/bytes';
import type { SyntaxValues } from '../bits/field';
import { read } from '../bits/read';
import { presets, write } from '../bits/write';
import { structAt } from '../syntax/video/elements';
import { escapeNal, unescapeNal } from '../syntax/video/emulation';
import { videoNalUnit } from '../syntax/video/nal-unit';
import type { AccessUnit } from './access-units';
import { readerFor } from './trace';
import type { VideoIndex } from './types';

const CRA_NUT = 21;

/**
 * The HEVC intra pictures of a run that would serve as random access pictures, though they are not marked so: nothing
 * later keeps an earlier picture or is shown before them. HM writes its all-intra video in this way.
 */
export function intraEntriesOf(run: readonly AccessUnit[]): AccessUnit[] {
  let [earliestKept, leastLater] = [Infinity, Infinity];
  const entries = run
    .toReversed()
    .filter(({ number, orderCount, type, isRandomAccess, isTrailing, isOutput, fault, keepsFrom }) => {
      const isClean = earliestKept >= number && leastLater > orderCount;
      [earliestKept, leastLater] = [Math.min(earliestKept, keepsFrom), Math.min(leastLater, orderCount)];
      return isClean && type === 'I' && isTrailing && isOutput && !isRandomAccess && !fault;
    });
  return entries.reverse();
}

/** A slice of such a picture as one of a CRA picture, which keeps no others. Its data stays as it is. */
export function asRandomAccessSlice(source: ByteSource, index: VideoIndex, slice: number): Uint8Array {
  const { byteOffset, byteLength } = index.nals[slice]!;
  const table = videoNalUnit(readerFor(source, index, slice).context);
  const { bytes } = unescapeNal(source.read(byteOffset, byteLength));
  const { value, bitCount } = read<SyntaxValues>(table, bytes);
  const given = {
    nal_unit_header: { ...structAt(value, 'nal_unit_header'), nal_unit_type: CRA_NUT },
    slice_segment_header: {
      ...structAt(value, 'slice_segment_header'),
      no_output_of_prior_pics_flag: 0,
      short_term_ref_pic_set_sps_flag: 0,
      st_ref_pic_set: { inter_ref_pic_set_prediction_flag: 0, num_negative_pics: 0, num_positive_pics: 0 },
      num_long_term_sps: 0,
      num_long_term_pics: 0,
      alignment_bit_equal_to_zero: 0,
    },
  };
  const header = write<SyntaxValues>(table, given as object, { fill: presets }).bytes;
  return escapeNal(concatBytes([header, bytes.subarray(bitCount / 8)]));
}
