import { BLOCK_MODES, type BlockMode, type PictureBlocks } from '@shared/video/hevc/blocks';
import { formatNumber } from '../../components/format';
import { pixelOf, RAMP_LENGTH, rampOf, rgbOf, type ColourScale } from '../../graphics/colour-maps';
import type { Raster } from '../../graphics/picture/raster';
import { categoryColour } from '../../styles/palettes';
import type { BlockFill } from './store';

/** No coding block is smaller. */
const CELL_LOG2 = 3;

const maps = new WeakMap<PictureBlocks, Int32Array>();

/** Gives the index of the coding block at a sample of the cropped picture, or -1. */
export function codingBlockFinder(blocks: PictureBlocks): (x: number, y: number) => number {
  const { coding, window } = blocks;
  const columns = blocks.width >> CELL_LOG2;
  if (!maps.has(blocks)) {
    const map = new Int32Array(columns * (blocks.height >> CELL_LOG2)).fill(-1);
    for (let i = 0; i < coding.count; i++) {
      const [first, cells] = [
        (coding.y[i]! >> CELL_LOG2) * columns + (coding.x[i]! >> CELL_LOG2),
        coding.size[i]! >> CELL_LOG2,
      ];
      for (let row = 0; row < cells; row++) map.fill(i, first + row * columns, first + row * columns + cells);
    }
    maps.set(blocks, map);
  }
  const map = maps.get(blocks)!;
  return (x, y) => map[((y + window.y) >> CELL_LOG2) * columns + ((x + window.x) >> CELL_LOG2)] ?? -1;
}

const MODE_COLOURS: Record<BlockMode, number> = { intra: 5, inter: 0, skip: 2, pcm: 7, palette: 1, copy: 6 };
export const colourOfMode = (mode: BlockMode): string => categoryColour(MODE_COLOURS[mode]);

/** The same in every picture, and logarithmic: blocks differ by a factor of a thousand. */
const BITS_SCALE: ColourScale = { map: 'magma', min: 0.01, max: 10 };

const bitsPerSample = ({ coding }: PictureBlocks, i: number): number => coding.bits[i]! / coding.size[i]! ** 2;

export function scaleOfFill({ coding }: PictureBlocks, fill: BlockFill): ColourScale | undefined {
  if (fill !== 'qp' || coding.count === 0) return fill === 'bits' ? BITS_SCALE : undefined;
  const qps = coding.qp.subarray(0, coding.count);
  return { map: 'viridis', min: qps.reduce((a, b) => Math.min(a, b)), max: qps.reduce((a, b) => Math.max(a, b)) };
}

/** What is printed in a coding block that has room. */
export function textOfFill(blocks: PictureBlocks, fill: BlockFill, i: number): string {
  if (fill === 'mode') return BLOCK_MODES[blocks.coding.mode[i]!]!;
  return fill === 'qp' ? String(blocks.coding.qp[i]) : formatNumber(bitsPerSample(blocks, i), 2);
}

function pixelsOf(blocks: PictureBlocks, fill: BlockFill): Uint32Array {
  const { count, mode, qp } = blocks.coding;
  const scale = scaleOfFill(blocks, fill);
  const modes = BLOCK_MODES.map((each) => pixelOf(...rgbOf(colourOfMode(each))));
  return Uint32Array.from({ length: count }, (_, i) => {
    if (!scale) return modes[mode[i]!]!;
    const { map, min, max } = scale;
    const place =
      fill === 'qp'
        ? max > min
          ? (qp[i]! - min) / (max - min)
          : 0.5
        : Math.log(Math.max(min, bitsPerSample(blocks, i)) / min) / Math.log(max / min);
    return rampOf(map)[Math.round(Math.min(1, place) * (RAMP_LENGTH - 1))]!;
  });
}

const rasters = new WeakMap<PictureBlocks, { fill: BlockFill; raster: Raster }>();

/** The coding blocks of the cropped picture, each in the colour of its mode, its QP or its bits. */
export function fillRaster(blocks: PictureBlocks, fill: BlockFill): Raster {
  if (rasters.get(blocks)?.fill !== fill) {
    const [blockAt, colours] = [codingBlockFinder(blocks), pixelsOf(blocks, fill)];
    const raster: Raster = {
      width: blocks.window.width,
      height: blocks.window.height,
      paint(pixels, { x, y, step, columns, rows }) {
        for (let row = 0, at = 0; row < rows; row++)
          for (let column = 0; column < columns; column++)
            pixels[at++] = colours[blockAt(x + column * step, y + row * step)] ?? 0;
      },
      read: () => [],
    };
    rasters.set(blocks, { fill, raster });
  }
  return rasters.get(blocks)!.raster;
}
