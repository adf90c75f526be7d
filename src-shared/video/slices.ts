import { sumOf } from '../base/math';
import * as avc from '../syntax/video/avc/slice';
import type { Codec } from '../syntax/video/codec';
import { numberAt } from '../syntax/video/elements';
import * as hevc from '../syntax/video/hevc/slice';
import { layoutOf, piecesOf } from '../syntax/video/vvc/layout';
import type { Slice } from './order';

export function qpOf(codec: Codec, { header, pictureHeader, pps }: Slice): number {
  if (codec !== 'vvc') return { avc, hevc }[codec].sliceQpOf(header, pps);
  const delta = numberAt(header, 'sh_qp_delta') + numberAt(pictureHeader, 'ph_qp_delta');
  return 26 + numberAt(pps, 'pps_init_qp_minus26') + delta;
}

/**
 * Whether the headers of a picture's slices show that one is missing or too many. Those of VVC give the extent of each
 * slice, and those of AVC and HEVC only its start.
 */
export function coverageFault(codec: Codec, slices: readonly Slice[]): string | undefined {
  if (codec !== 'vvc') {
    const isFirst = ({ header }: Slice): unknown =>
      header.first_slice_segment_in_pic_flag ?? header.first_mb_in_slice === 0;
    return slices.some(isFirst) ? undefined : 'lacks its first slice';
  }
  const layout = layoutOf(slices[0]!.sps, slices[0]!.pps);
  const pieces = slices.flatMap(({ header }) => piecesOf(layout, header));
  const [found, wanted] = [
    sumOf(pieces, ({ width, height }) => width * height),
    sumOf(layout.columns) * sumOf(layout.rows),
  ];
  return found === wanted ? undefined : `has slices for ${found} coding tree blocks, and is made of ${wanted}`;
}
