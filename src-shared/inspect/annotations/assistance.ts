import type { SyntaxAddress } from '../../base/findings';
import type { SyntaxValues } from '../../bits/field';
import { contains, type Box, type Point } from '../../space/box';
import type { Group } from '../../stream/group';
import { listIn, messagesNamed, numberIn, onceForGroup, type Message } from './messages';

/** A block of a view, with the geometry values that a depth estimator should search between. */
export interface AssistedBlock {
  /** It may reach beyond the view. */
  box: Box;
  /** Absent where it rests on a skipped block that no earlier frame gives a range. */
  range?: [min: number, max: number];
  /** It keeps the range of the frame before. */
  isSkipped: boolean;
  address: SyntaxAddress;
}

export interface AssistedView {
  /** The view's index in the list of views. */
  index: number;
  width: number;
  height: number;
  blockSize: number;
  /** By row and column of the unsplit blocks. */
  cells: AssistedBlock[][][];
}

export const assistedBlockAt = ({ cells, blockSize }: AssistedView, at: Point): AssistedBlock | undefined =>
  cells[Math.floor(at.y / blockSize)]?.[Math.floor(at.x / blockSize)]?.find(({ box }) => contains(box, at));

/** One view's part of either message. */
interface CodedView {
  index: number;
  prefix: 'gas' | 'bbgf';
  step: number;
  blockSize: number;
  values: SyntaxValues;
  address: SyntaxAddress;
}

const below = (address: SyntaxAddress, ...steps: (string | number)[]): SyntaxAddress => ({
  ...address,
  path: [...(address.path ?? []), ...steps],
});

function codedViews({ payload, address }: Message): CodedView[] {
  const [prefix, name] = payload.assisted_view
    ? (['gas', 'assisted_view'] as const)
    : (['bbgf', 'block_based_geometry_features'] as const);
  return listIn<SyntaxValues | null>(payload, name).flatMap((values, index) => {
    if (!values) return [];
    const settings = prefix === 'gas' ? payload : values;
    const step = numberIn(settings, `${prefix}_qs`) ?? 0;
    const blockSize = 4 * 2 ** (numberIn(settings, `${prefix}_log2_bw_minus2`) ?? 0);
    return { index, prefix, step, blockSize, values, address: below(address, name, index) };
  });
}

/** 23090-12, Table F.7: where the second row or column of a split block starts, as a part of its size. */
const cutOf = (block: SyntaxValues, prefix: string): number =>
  block[`${prefix}_quad_split_flag`] || block[`${prefix}_split_symmetry_flag`]
    ? 1 / 2
    : block[`${prefix}_split_first_block_bigger`]
      ? 3 / 4
      : 1 / 4;

/** Less than any block is wide. */
const HAIR = 2 ** -20;

/** 23090-12, F.3.8. Of several blocks to the left or on top, the one at the block's own top left corner predicts it. */
function decodeView(coded: CodedView, before: AssistedView | undefined): AssistedView {
  const { index, prefix, step, blockSize, values } = coded;
  const sizeOf = (side: string): number => (numberIn(values, `${prefix}_projection_plane_${side}_minus1`) ?? -1) + 1;
  const view: AssistedView = { index, width: sizeOf('width'), height: sizeOf('height'), blockSize, cells: [] };

  function rangeOf(block: SyntaxValues, box: Box): AssistedBlock['range'] {
    if (block[`${prefix}_skip_flag`]) return before && assistedBlockAt(before, box)?.range;
    // Formula F.21 prints the least value as the prediction of the greatest, but its variables say otherwise.
    const [min, max] = (['min', 'max'] as const).map((end, i) => {
      const isFromTop = box.x === 0 || (box.y > 0 && block[`${prefix}_lt${end}_flag`] === 1);
      const neighbour = isFromTop ? { x: box.x, y: box.y - HAIR } : { x: box.x - HAIR, y: box.y };
      const predicted = box.x === 0 && box.y === 0 ? 0 : (assistedBlockAt(view, neighbour)?.range?.[i] ?? NaN);
      return predicted + step * (numberIn(block, `${prefix}_z${end}_delta`) ?? NaN);
    }) as [number, number];
    return Number.isNaN(min + max) ? undefined : [min, max];
  }

  function add(cell: AssistedBlock[], block: SyntaxValues, box: Box, address: SyntaxAddress): void {
    const rows = listIn<SyntaxValues[]>(block, 'sub_block');
    if (rows.length === 0)
      return void cell.push({
        box,
        range: rangeOf(block, box),
        isSkipped: block[`${prefix}_skip_flag`] === 1,
        address,
      });
    const cut = cutOf(block, prefix);
    const span = (start: number, size: number, part: number, parts: number): [number, number] =>
      parts === 1 ? [start, size] : part === 0 ? [start, size * cut] : [start + size * cut, size * (1 - cut)];
    rows.forEach((parts, row) =>
      parts.forEach((part, column) => {
        const [x, width] = span(box.x, box.width, column, parts.length);
        const [y, height] = span(box.y, box.height, row, rows.length);
        add(cell, part, { x, y, width, height }, below(address, 'sub_block', row, column));
      }),
    );
  }

  listIn<SyntaxValues[]>(values, 'block').forEach((blocks, row) => {
    view.cells[row] = [];
    blocks.forEach((block, column) => {
      const box = { x: column * blockSize, y: row * blockSize, width: blockSize, height: blockSize };
      add((view.cells[row]![column] = []), block, box, below(coded.address, 'block', row, column));
    });
  });
  return view;
}

/**
 * The messages of a group, each with its frame. Atlas frames of MIV are sparse, so TMIV puts the messages for a run of
 * frames into one access unit, in order.
 */
const messagesByFrame = onceForGroup((group): (Message & { frame: number })[] => {
  const sources = [...group.atlases.values(), ...(group.common ? [group.common] : [])];
  const found = sources.flatMap(({ frames }) => {
    const firstFrames = group.firstFramesOf(frames);
    return frames.flatMap(({ sei }, i) =>
      ['geometry_assistance', 'extended_geometry_assistance'].flatMap((name) =>
        messagesNamed(sei, name).map((message, k) => ({ ...message, frame: firstFrames[i]! + k })),
      ),
    );
  });
  return found.sort((a, b) => a.frame - b.frame);
});

/** The views for which a frame has geometry assistance. */
export function assistanceOf(group: Group, frame: number): AssistedView[] {
  const latest = new Map<number, AssistedView>();
  const own = new Map<number, AssistedView>();
  for (const message of messagesByFrame(group).filter((each) => each.frame <= frame)) {
    for (const coded of codedViews(message)) {
      latest.set(coded.index, decodeView(coded, latest.get(coded.index)));
      if (message.frame === frame) own.set(coded.index, latest.get(coded.index)!);
    }
  }
  return [...own.values()];
}

/** The messages that `assistanceOf` reads for the frame itself. */
export const assistanceMessagesOf = (group: Group, frame: number): SyntaxAddress[] =>
  messagesByFrame(group).flatMap((message) => (message.frame === frame ? message.address : []));
