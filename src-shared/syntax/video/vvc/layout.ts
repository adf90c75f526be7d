import { sumOf } from '../../../base/math';
import type { SyntaxValues } from '../../../bits/field';
import { isInside, type Box } from '../../../space/box';
import { numberAt } from '../elements';
import { listedSlices, tileSizes } from './partition';

/** How a picture is divided, in coding tree blocks (H.266, 6.5.1). */
export interface Layout {
  columns: number[];
  rows: number[];
  /** With the rectangular slices of each, by address. Where slices are runs of tiles there are none. */
  subpictures: { id: number; slices: Box[] }[];
}

/** H.266, 7.4.3.4 */
function subpictureBoxes(sps: SyntaxValues, width: number, height: number): Box[] {
  const boxAt = (i: number): Box => {
    const along = (axis: string, size: string, total: number): [number, number] => {
      const start = numberAt(sps, `sps_subpic_ctu_top_left_${axis}`, i);
      const coded = (sps[`sps_subpic_${size}_minus1`] as number[] | undefined)?.[i];
      return [start, coded === undefined ? total - start : coded + 1];
    };
    const [[x, across], [y, down]] = [along('x', 'width', width), along('y', 'height', height)];
    return { x, y, width: across, height: down };
  };
  const first = boxAt(0);
  const perRow = Math.max(1, Math.floor(width / first.width));
  return Array.from({ length: numberAt(sps, 'sps_num_subpics_minus1') + 1 }, (_, i) =>
    sps.sps_subpic_same_size_flag
      ? { ...first, x: (i % perRow) * first.width, y: Math.floor(i / perRow) * first.height }
      : boxAt(i),
  );
}

function derive(sps: SyntaxValues, pps: SyntaxValues): Layout {
  // A PPS without partitions leaves the size of the blocks to the SPS.
  const { columns, rows } = tileSizes({ pps_log2_ctu_size_minus5: numberAt(sps, 'sps_log2_ctu_size_minus5'), ...pps });
  const isListed = pps.pps_single_slice_per_subpic_flag === 0;
  const listed = isListed ? listedSlices(pps, (field) => numberAt(pps, ...field)) : [];
  const ids = (pps.pps_subpic_id ?? sps.sps_subpic_id) as number[] | undefined;
  const subpictures = subpictureBoxes(sps, sumOf(columns), sumOf(rows)).map((box, i) => ({
    id: ids?.[i] ?? i,
    slices: isListed || pps.pps_rect_slice_flag === 0 ? listed.filter((slice) => isInside(slice, box)) : [box],
  }));
  return { columns, rows, subpictures };
}

const derived = new WeakMap<SyntaxValues, { sps: SyntaxValues; layout: Layout }>();

export function layoutOf(sps: SyntaxValues, pps: SyntaxValues): Layout {
  if (derived.get(pps)?.sps !== sps) derived.set(pps, { sps, layout: derive(sps, pps) });
  return derived.get(pps)!.layout;
}

/** How much of each of `sizes`, laid end to end, lies in a stretch. */
function overlaps(sizes: readonly number[], start: number, length: number): number[] {
  let at = 0;
  return sizes
    .map((size) => Math.min((at += size), start + length) - Math.max(at - size, start))
    .filter((part) => part > 0);
}

/** The size of each tile, or part of a tile, that a slice holds. */
export function piecesOf({ columns, rows, subpictures }: Layout, header: SyntaxValues): Omit<Box, 'x' | 'y'>[] {
  const address = numberAt(header, 'sh_slice_address');
  const box = slicesBeside({ subpictures }, header)[address];
  if (box) {
    const widths = overlaps(columns, box.x, box.width);
    return overlaps(rows, box.y, box.height).flatMap((height) => widths.map((width) => ({ width, height })));
  }
  const length = Math.min(numberAt(header, 'sh_num_tiles_in_slice_minus1') + 1, columns.length * rows.length - address);
  return Array.from({ length }, (_, i) => ({
    width: columns[(address + i) % columns.length]!,
    height: rows[Math.floor((address + i) / columns.length)]!,
  }));
}

/** The rectangular slices of the subpicture that a slice header names. */
export const slicesBeside = ({ subpictures }: Pick<Layout, 'subpictures'>, header: SyntaxValues): Box[] =>
  (subpictures.find(({ id }) => id === header.sh_subpic_id) ?? subpictures[0]!).slices;
