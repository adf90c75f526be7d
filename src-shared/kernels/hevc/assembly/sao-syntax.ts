// 7.3.8.3
import { bin, bypass, bypassBits, bypassOnes } from './cabac';
import { Context } from './contexts';
import {
  ctbLog2,
  log2_sao_offset_scale_chroma,
  log2_sao_offset_scale_luma,
  slice_sao_chroma_flag,
  slice_sao_luma_flag,
} from './parameters';
import { ctbAt, depthOf, isAvailable, planeCount, SAO_AT } from './picture';

export const BAND = 1;

@unmanaged
export class Offsets {
  /** Four signed 16-bit numbers. */
  values: u64;
  /** SaoTypeIdx */
  type: u16;
  /** The first band, or the class of the edges. */
  choice: u16;
}

@inline
export function offsetsAt(column: i32, row: i32, plane: i32): Offsets {
  return changetype<Offsets>(changetype<usize>(ctbAt(column, row)) + SAO_AT + plane * offsetof<Offsets>());
}

function readPlane(own: Offsets, cb: Offsets, plane: i32): void {
  own.type = plane == 2 ? cb.type : <u16>(bin(Context.SaoType) ? 1 + bypass() : 0);
  if (!own.type) return;
  const values = changetype<usize>(own);
  const scale = plane ? log2_sao_offset_scale_chroma : log2_sao_offset_scale_luma;
  for (let i = 0; i < 8; i += 2) store<i16>(values + i, bypassOnes((1 << (min(depthOf(plane), 10) - 5)) - 1) << scale);
  for (let i = 0; i < 8; i += 2) {
    const size = <i32>load<i16>(values + i);
    if (own.type == BAND ? size && bypass() : i32(i >= 4)) store<i16>(values + i, -size);
  }
  own.choice = own.type == BAND ? <u16>bypassBits(5) : plane == 2 ? cb.choice : <u16>bypassBits(2);
}

export function readOffsets(column: i32, row: i32): void {
  const x = column << ctbLog2;
  const y = row << ctbLog2;
  const takesLeft = isAvailable(x, y, x - 1, y) && bin(Context.SaoMerge) != 0;
  if (takesLeft || (isAvailable(x, y, x, y - 1) && bin(Context.SaoMerge))) {
    const from = offsetsAt(column - i32(takesLeft), row - i32(!takesLeft), 0);
    memory.copy(changetype<usize>(offsetsAt(column, row, 0)), changetype<usize>(from), 3 * offsetof<Offsets>());
    return;
  }
  for (let plane = 0; plane < planeCount(); plane++)
    if (plane ? slice_sao_chroma_flag : slice_sao_luma_flag)
      readPlane(offsetsAt(column, row, plane), offsetsAt(column, row, 1), plane);
}
