import type { View } from '@shared/atlas/view';
import type { DisplayViews, ViewSheet } from '@shared/inspect/display/views';
import { contains, type Box, type Point } from '@shared/space/box';
import { formatNumber } from '../../components/format';
import { pixelOf, RAMP_LENGTH, rampOf, type ColourScale } from '../../graphics/colour-maps';
import type { Grid, Raster } from '../../graphics/picture/raster';

/** Where a sheet lies in its view. A sample with a level of detail covers several of the view's. */
export const boxInView = ({ u, v, width, height, lodX, lodY }: ViewSheet): Box => ({
  x: u - 0.5,
  y: v - 0.5,
  width: width * lodX,
  height: height * lodY,
});

const indexIn = (sheet: ViewSheet, x: number, y: number): number =>
  sheet.start +
  Math.floor((y - sheet.v + 0.5) / sheet.lodY) * sheet.stride +
  Math.floor((x - sheet.u + 0.5) / sheet.lodX);

/** The index of the sample that shows at a place of a view: that of the last patch, or of an MPI's nearest layer. */
export function sampleInView(
  { disparity, isLayered }: DisplayViews,
  sheets: ViewSheet[],
  at: Point,
): number | undefined {
  const found = sheets
    .filter((sheet) => contains(boxInView(sheet), at))
    .map((sheet) => indexIn(sheet, at.x, at.y))
    .filter((index) => disparity[index] !== 0);
  return found.at(isLayered ? 0 : -1);
}

function eachSample(
  sheet: ViewSheet,
  { x, y, step, columns, rows }: Grid,
  visit: (pixel: number, index: number) => void,
): void {
  const box = boxInView(sheet);
  const [left, right] = [Math.max(0, Math.ceil((box.x - x) / step)), Math.min(columns, (box.x + box.width - x) / step)];
  for (
    let row = Math.max(0, Math.ceil((box.y - y) / step)), end = Math.min(rows, (box.y + box.height - y) / step);
    row < end;
    row++
  )
    for (let column = left; column < right; column++)
      visit(row * columns + column, indexIn(sheet, x + column * step, y + row * step));
}

/** A view as far as its patches give it: in its colours or, with a scale, by its disparity. */
export function viewRaster(
  source: DisplayViews,
  sheets: ViewSheet[],
  { width, height }: View,
  scale: ColourScale | undefined,
): Raster {
  const { colours, disparity, isLayered } = source;
  const { map = 'grey', min = 0, max = 1 } = scale ?? {};
  const [ramp, gain] = [rampOf(map), (RAMP_LENGTH - 1) / (max - min || 1)];
  return {
    width,
    height,
    paint(pixels, grid) {
      const draw = (pixel: number, index: number): void => {
        if (disparity[index] === 0) return;
        if (scale)
          return void (pixels[pixel] =
            ramp[Math.max(0, Math.min(RAMP_LENGTH - 1, (disparity[index]! - min) * gain)) | 0]!);
        const [below, opacity] = [pixels[pixel]!, colours[4 * index + 3]! / 255];
        const over = (c: number): number =>
          ((below >> (8 * c)) & 255) * (1 - opacity) + colours[4 * index + c]! * opacity;
        pixels[pixel] = pixelOf(over(0), over(1), over(2));
      };
      for (const sheet of isLayered ? [...sheets].reverse() : sheets) eachSample(sheet, grid, draw);
    },
    read(x, y) {
      const index = sampleInView(source, sheets, { x, y });
      if (index === undefined) return [];
      const depth = disparity[index]! > 0 ? [{ label: 'depth', value: formatNumber(1 / disparity[index]!, 4) }] : [];
      return scale
        ? depth
        : ['R', 'G', 'B', ...(isLayered ? ['A'] : [])].map((label, c) => ({ label, value: colours[4 * index + c]! }));
    },
  };
}
