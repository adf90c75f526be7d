import { overlaps, type Box, type Point, type Size } from '@shared/space/box';
import { BLOCK_MODES, blockAt, type PictureBlocks } from '@shared/video/hevc/blocks';
import { formatNumber } from '../../components/format';
import type { LegendEntry } from '../../graphics/legend';
import { Edges } from '../../graphics/picture/edges';
import type { Painter, Stroke } from '../../graphics/picture/painter';
import { codingBlockFinder, colourOfMode, textOfFill } from './block-map';
import type { AtlasLook, BlockLine } from './store';

type BlockLook = Pick<AtlasLook, 'blockLines' | 'blockFill'>;

const STROKES = {
  transform: { colour: '#3ddc97', title: 'transform block' },
  prediction: { colour: '#ff6fb5', title: 'prediction block' },
  coding: { colour: '#b877ff', title: 'coding block' },
  ctus: { colour: '#4d9fec', title: 'CTU' },
  slices: { colour: '#ff5a4d', width: 2, title: 'slice' },
  tiles: { colour: '#a6e22e', width: 2, dash: [6, 4], title: 'video tile' },
} satisfies Partial<Record<BlockLine, Stroke & LegendEntry>>;

const VECTOR_STROKES = [
  { colour: '#ff7a29', title: 'list 0 vector' },
  { colour: '#29e0ff', title: 'list 1 vector' },
];

/** On coloured blocks, a coloured line would change how their colours look. */
const PLAIN_CODING = { colour: '#909090', title: STROKES.coding.title };

const strokeOf = (line: keyof typeof STROKES, { blockFill }: BlockLook): Stroke & LegendEntry =>
  line === 'coding' && blockFill !== 'none' ? PLAIN_CODING : STROKES[line];

const LEAST_TEXT_PIXELS = 40;

type Sized = PictureBlocks['coding' | 'prediction' | 'transform'];

const boxOf = (blocks: Sized, i: number): Box => ({
  x: blocks.x[i]!,
  y: blocks.y[i]!,
  width: 'size' in blocks ? blocks.size[i]! : blocks.width[i]!,
  height: 'size' in blocks ? blocks.size[i]! : blocks.height[i]!,
});

function* ctuBoxes({ ctus: { size, columns, rows }, width, height }: PictureBlocks): Generator<Box> {
  for (let y = 0; y < rows * size; y += size)
    for (let x = 0; x < columns * size; x += size)
      yield { x, y, width: Math.min(size, width - x), height: Math.min(size, height - y) };
}

/** The edges of CTUs at which a slice or the picture ends, as boxes without width or height. */
function* sliceEdges(blocks: PictureBlocks): Generator<Box> {
  const { ctus, slices, width, height } = blocks;
  const sliceAt = (ctu: number): number | undefined => slices[ctus.slice[ctu]!]?.slice;
  yield { x: 0, y: 0, width, height };
  for (const [ctu, box] of [...ctuBoxes(blocks)].entries()) {
    if (box.x > 0 && sliceAt(ctu - 1) !== sliceAt(ctu)) yield { ...box, width: 0 };
    if (box.y > 0 && sliceAt(ctu - ctus.columns) !== sliceAt(ctu)) yield { ...box, height: 0 };
  }
}

const tileBoxes = ({ tiles, width, height }: PictureBlocks): Box[] =>
  tiles.y.flatMap((y, row) =>
    tiles.x.map((x, column) => ({
      x,
      y,
      width: (tiles.x[column + 1] ?? width) - x,
      height: (tiles.y[row + 1] ?? height) - y,
    })),
  );

/** Between the coded picture and a pane over which its cropped part is stretched. */
function mappingOf({ window }: PictureBlocks, pane: Size) {
  const [across, down] = [pane.width / window.width, pane.height / window.height];
  const toPane = ({ x, y }: Point): Point => ({ x: (x - window.x) * across, y: (y - window.y) * down });
  return {
    toPane,
    boxInPane: (box: Box): Box => ({ ...toPane(box), width: box.width * across, height: box.height * down }),
    cropped: ({ x, y }: Point): Point => ({ x: Math.floor((x + 0.5) / across), y: Math.floor((y + 0.5) / down) }),
  };
}

/** From the middle of each prediction block to where its prediction comes from. */
function* vectorsOf(
  { prediction }: PictureBlocks,
  list: number,
  toPane: (at: Point) => Point,
): Generator<[Point, Point]> {
  for (let i = 0; i < prediction.count; i++) {
    const [dx, dy] = [prediction.vectors[4 * i + 2 * list]! / 4, prediction.vectors[4 * i + 2 * list + 1]! / 4];
    if (prediction.references[2 * i + list]! < 0 || (dx === 0 && dy === 0)) continue;
    const [x, y] = [prediction.x[i]! + prediction.width[i]! / 2, prediction.y[i]! + prediction.height[i]! / 2];
    yield [toPane({ x, y }), toPane({ x: x + dx, y: y + dy })];
  }
}

export function drawBlocks(painter: Painter, blocks: PictureBlocks, pane: Size, look: BlockLook, picked?: Point): void {
  const { toPane, boxInPane, cropped } = mappingOf(blocks, pane);
  const { zoom } = painter.framing;
  const shown = <Line extends BlockLine>(...lines: Line[]): Line[] =>
    lines.filter((line) => look.blockLines.includes(line));
  const { window } = blocks;
  const [across, down] = [pane.width / window.width, pane.height / window.height];
  const many = shown('transform', 'prediction', 'coding', 'ctus');
  if (many.length > 0) {
    const edges = new Edges(painter);
    const add = ({ x, y, width, height }: Box): void =>
      edges.add((x - window.x) * across, (y - window.y) * down, width * across, height * down);
    for (const line of many) {
      edges.use(strokeOf(line, look).colour);
      if (line === 'ctus') for (const box of ctuBoxes(blocks)) add(box);
      else for (let i = 0; i < blocks[line].count; i++) add(boxOf(blocks[line], i));
    }
    edges.draw();
  }
  for (const line of shown('slices', 'tiles'))
    painter.outlineAll(
      Array.from(line === 'slices' ? sliceEdges(blocks) : tileBoxes(blocks), boxInPane),
      STROKES[line],
    );
  if (look.blockLines.includes('vectors'))
    VECTOR_STROKES.forEach((stroke, list) => painter.needles(vectorsOf(blocks, list, toPane), stroke));
  // Further in, the samples' own values stand there.
  for (let i = 0; look.blockFill !== 'none' && zoom < 30 && i < blocks.coding.count; i++) {
    const box = blocks.coding.size[i]! * across * zoom >= LEAST_TEXT_PIXELS && boxInPane(boxOf(blocks.coding, i));
    if (box && overlaps(box, painter.visible)) painter.note(box, textOfFill(blocks, look.blockFill, i));
  }
  const at = picked && cropped(picked);
  const chosen = at ? codingBlockFinder(blocks)(at.x, at.y) : -1;
  if (chosen >= 0) painter.tint(boxInPane(boxOf(blocks.coding, chosen)));
}

/** For the line that reads out a sample of the pane. */
export function describeBlock(blocks: PictureBlocks, pane: Size, place: Point): [string, string | number][] {
  const { x, y } = mappingOf(blocks, pane).cropped(place);
  const { coding, prediction, window } = blocks;
  const i = codingBlockFinder(blocks)(x, y);
  if (i < 0) return [['block', 'not read']];
  const part = blockAt(prediction, x + window.x, y + window.y);
  const vectors = [0, 1].flatMap((list): [string, string][] => {
    const vector = [...prediction.vectors.subarray(4 * part + 2 * list, 4 * part + 2 * list + 2)];
    const isUsed = part >= 0 && prediction.references[2 * part + list]! >= 0;
    return isUsed ? [[`L${list}`, vector.map((quarters) => formatNumber(quarters / 4)).join(', ')]] : [];
  });
  return [
    [BLOCK_MODES[coding.mode[i]!]!, `${coding.size[i]}×${coding.size[i]}`],
    ['QP', coding.qp[i]!],
    ['bits', coding.bits[i]!],
    ...vectors,
  ];
}

export function blockLegend(all: PictureBlocks[], look: BlockLook): LegendEntry[] {
  const { blockLines, blockFill } = look;
  const isUsed = (mode: number): boolean =>
    all.some(({ coding }) => coding.mode.subarray(0, coding.count).includes(mode));
  const modes = blockFill === 'mode' ? BLOCK_MODES.filter((_, mode) => isUsed(mode)) : [];
  return [
    ...modes.map((mode) => ({ title: mode, colour: colourOfMode(mode) })),
    ...(all.length > 0 ? blockLines : []).flatMap((line) =>
      line === 'vectors' ? VECTOR_STROKES : strokeOf(line, look),
    ),
  ];
}
