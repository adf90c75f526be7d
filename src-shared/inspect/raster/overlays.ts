import type { AtlasFrame } from '../../atlas/frame';
import { clamp } from '../../base/math';
import type { Bitmap } from '../../formats/png';
import type { Box } from '../../space/box';

type Colour = readonly [number, number, number];

const PATCH: Colour = [230, 159, 0];
const TILE: Colour = [86, 180, 233];
const INK: Colour = [0, 0, 0];

/** The digits, three dots wide and five high: an octal digit for each row. */
const GLYPHS = ['75557', '26227', '71747', '71717', '55711', '74717', '74757', '71111', '75757', '75717'];

function fill({ width, height, data }: Bitmap, box: Box, colour: Colour): void {
  for (let y = Math.max(0, box.y); y < Math.min(height, box.y + box.height); y++) {
    for (let x = Math.max(0, box.x); x < Math.min(width, box.x + box.width); x++) data.set(colour, 3 * (y * width + x));
  }
}

function outline(canvas: Bitmap, box: Box, colour: Colour): void {
  for (const y of [box.y, box.y + box.height - 1]) fill(canvas, { ...box, y, height: 1 }, colour);
  for (const x of [box.x, box.x + box.width - 1]) fill(canvas, { ...box, x, width: 1 }, colour);
}

/** As large as fits in the corner of the box. */
function label(canvas: Bitmap, box: Box, number: number): void {
  const digits = [...String(number)];
  const [width, height] = [4 * digits.length + 1, 7];
  const dot = clamp(Math.floor(Math.min(box.width / width, box.height / height) / 2), 1, 2);
  if (width > box.width || height > box.height) return;
  fill(canvas, { ...box, width: width * dot, height: height * dot }, PATCH);
  for (const [place, digit] of digits.entries()) {
    for (let at = 0; at < 15; at++) {
      const [row, column] = [Math.floor(at / 3), at % 3];
      const [x, y] = [box.x + (4 * place + column + 1) * dot, box.y + (row + 1) * dot];
      if (Number(GLYPHS[Number(digit)]![row]) & (4 >> column)) fill(canvas, { x, y, width: dot, height: dot }, INK);
    }
  }
}

/** Draws the patches with their indices, and the tiles, on an RGB picture of the atlas or of its auxiliary video. */
export function drawOverlays(canvas: Bitmap, { patches, tiles }: AtlasFrame, isAuxiliary: boolean): void {
  const own = patches.filter((patch) => patch.isAuxiliary === isAuxiliary);
  for (const { box } of own) outline(canvas, box, PATCH);
  for (const tile of tiles.length > 1 ? tiles : []) {
    const box = isAuxiliary ? tile.auxiliaryBox : tile.box;
    if (box) outline(canvas, box, TILE);
  }
  for (const { box, index } of own) label(canvas, box, index);
}
