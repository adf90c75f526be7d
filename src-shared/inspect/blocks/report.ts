// Blocks and costs as rows and as JSON, for the command line.
import { countFrom } from '../../base/math';
import type { Cell } from '../../formats/csv';
import type { PictureBlocks } from '../../video/hevc/blocks';
import { codingOf, predictionOf, transformOf } from './sample';
import { COST_COMPONENTS, type CodedBlocks, type FrameCosts } from './types';

export const BLOCK_KINDS = ['ctu', 'coding', 'prediction', 'transform'] as const;
export type BlockKind = (typeof BLOCK_KINDS)[number];

interface KindTable {
  columns: string;
  count(blocks: PictureBlocks): number;
  row(blocks: PictureBlocks, i: number): Cell[];
}

const TABLES: Record<BlockKind, KindTable> = {
  ctu: {
    columns: 'ctu x y size segment bits filterBits',
    count: ({ ctus }) => ctus.slice.length,
    row({ ctus: { size, columns, slice, bits, filterBits } }, i) {
      const place = [i, (i % columns) * size, Math.floor(i / columns) * size, size];
      return slice[i]! < 0 ? [...place, undefined, undefined, undefined] : [...place, slice[i], bits[i], filterBits[i]];
    },
  },
  coding: {
    columns: 'block ctu segment x y size mode partition qp lossless bits bitOffset',
    count: ({ coding }) => coding.count,
    row(blocks, i) {
      const { ctu, box, mode, partition, qp, isLossless, bits, span } = codingOf(blocks, i);
      const place = [i, ctu, blocks.coding.slice[i], box.x, box.y, box.width];
      return [...place, mode, partition, qp, Number(isLossless), bits, span.bitOffset];
    },
  },
  prediction: {
    columns: 'block x y width height intraMode mergeIndex reference0 mvX0 mvY0 reference1 mvX1 mvY1',
    count: ({ prediction }) => prediction.count,
    row(blocks, i) {
      const { box, intraMode, mergeIndex, references } = predictionOf(blocks, i);
      const motion = [0, 1].flatMap((list) => {
        const used = references.find((each) => each.list === list);
        return [used?.orderCount, used?.vector[0], used?.vector[1]];
      });
      return [blocks.prediction.block[i], box.x, box.y, box.width, box.height, intraMode, mergeIndex, ...motion];
    },
  },
  transform: {
    columns: 'block x y size coded0 coded1 coded2',
    count: ({ transform }) => transform.count,
    row(blocks, i) {
      const { box, coded } = transformOf(blocks, i);
      return [blocks.transform.block[i], box.x, box.y, box.width, ...coded.map(Number)];
    },
  },
};

const rowsOf = (kind: BlockKind, blocks: PictureBlocks): Cell[][] =>
  countFrom(0, TABLES[kind].count(blocks)).map((i) => TABLES[kind].row(blocks, i));

export const blockTableHeader = (kind: BlockKind): string[] =>
  `frame video map picture orderCount ${TABLES[kind].columns}`.split(' ');

export const blockTableRows = (
  frame: number,
  { video, id, picture, orderCount, blocks }: CodedBlocks,
  kind: BlockKind,
): Cell[][] => (blocks ? rowsOf(kind, blocks) : []).map((row) => [frame, video, id.map, picture, orderCount, ...row]);

const JSON_KEYS = { ctu: 'ctus', coding: 'blocks', prediction: 'predictionBlocks', transform: 'transformBlocks' };

/** Each block is an object with the keys of its row. */
export function pictureReport(
  { video, id, picture, orderCount, bitCount, problem, blocks }: CodedBlocks,
  kinds: readonly BlockKind[],
): object {
  const { atlas, component, map } = id;
  const identity = { video, atlas, component, map, picture, orderCount, bitCount, problem };
  if (!blocks) return identity;
  const { width, height, window, tiles, slices, bits } = blocks;
  const lists = kinds.map((kind) => {
    const keys = TABLES[kind].columns.split(' ');
    return [
      JSON_KEYS[kind],
      rowsOf(kind, blocks).map((row) => Object.fromEntries(row.map((cell, i) => [keys[i], cell]))),
    ];
  });
  return { ...identity, width, height, window, tiles, segments: slices, bits, ...Object.fromEntries(lists) };
}

export const COST_TABLE_HEADER =
  'frame component points bits patches padding emptyBlocks headers paddingShare bitsPerPoint'.split(' ');

/** Shares of bits are given to four decimals. */
export const roundedShare = (value: number | undefined): number | undefined =>
  Number.isFinite(value) ? Number(value!.toFixed(4)) : undefined;

export const costTableRows = ({ frame, points, components }: FrameCosts): Cell[][] =>
  COST_COMPONENTS.flatMap((component) => {
    if (!components[component]) return [];
    const { patches, padding, emptyBlocks, headers } = components[component];
    const bits = patches + padding + headers;
    const figures = [bits, patches, padding, emptyBlocks, headers, padding / bits, bits / points];
    return [[frame, component, points, ...figures.map(roundedShare)]];
  });

/** The columns that `export --patches` has for video. */
export const PATCH_COST_HEADER = [
  'points',
  ...COST_COMPONENTS.flatMap((component) => [`${component}Bits`, `${component}BitsPerPoint`, `${component}Qp`]),
];

export const patchCostCells = (cost: FrameCosts['patches'][number] | undefined): Cell[] => [
  cost?.points,
  ...COST_COMPONENTS.flatMap((component) => {
    const bits = cost?.bits[component];
    return [bits, cost && bits! / cost.points, cost?.qp[component]].map(roundedShare);
  }),
];
