import { expect, test } from 'vitest';
import { bestColumns, fit, toPane, toPicture, zoomAbout } from './framing';
import { colourRaster, scalarRaster, type Raster } from './raster';

const painted = (raster: Raster, grid = { x: 0, y: 0, step: 1, columns: raster.width, rows: raster.height }) => {
  const pixels = new Uint32Array(grid.columns * grid.rows);
  raster.paint(pixels, grid);
  return [...pixels].map((pixel) => [...new Uint8Array(Uint32Array.of(pixel).buffer)]);
};

test('zooming keeps the sample under the pointer where it is', () => {
  const pane = { width: 412, height: 312 };
  const framing = fit({ width: 200, height: 100 }, pane);
  expect(framing).toEqual({ x: 100, y: 50, zoom: 2 });
  const under = toPicture(framing, pane, { x: 6, y: 56 });
  expect(under).toEqual({ x: 0, y: 0 });
  expect(toPane(zoomAbout(framing, 8, under), pane, under)).toEqual({ x: 6, y: 56 });
});

test('pictures stand in the grid that shows them largest', () => {
  const square = { width: 100, height: 100 };
  expect(bestColumns(3, square, { width: 900, height: 300 }, 0)).toBe(3);
  expect(bestColumns(3, square, { width: 300, height: 900 }, 0)).toBe(1);
  expect(bestColumns(4, square, { width: 600, height: 600 }, 0)).toBe(2);
});

test('a range clamps what is shown but not what is read, and NaN is transparent', () => {
  const raster = scalarRaster([0, 151, 1023, NaN], { width: 4, height: 1 }, { map: 'grey', min: 100, max: 355 }, 'D');
  expect(painted(raster)).toEqual([
    [0, 0, 0, 255],
    [51, 51, 51, 255],
    [255, 255, 255, 255],
    [0, 0, 0, 0],
  ]);
  expect(raster.read(2, 0)).toEqual([{ label: 'D', value: 1023 }]);
  expect(painted(raster, { x: 0, y: 0, step: 2, columns: 2, rows: 1 }).map(([red]) => red)).toEqual([0, 255]);
});

test('limited-range BT.709 red, and 4:4:4 planes in the order G, B, R', () => {
  const planes = [Uint16Array.of(250, 250, 940, 940), Uint16Array.of(409, 512), Uint16Array.of(960, 512)];
  const yuv = colourRaster({ width: 4, height: 1, bitDepth: 10, chroma: '420', planes }, {}, 'miv');
  expect(painted(yuv).slice(1, 3)).toEqual([
    [255, 0, 0, 255],
    [255, 255, 255, 255],
  ]);
  expect(yuv.read(1, 0).map(({ value }) => value)).toEqual([250, 409, 960]);
  const gbr = {
    width: 1,
    height: 1,
    bitDepth: 8,
    chroma: '444' as const,
    planes: [20, 30, 10].map((value) => Uint8Array.of(value)),
  };
  expect(painted(colourRaster(gbr, {}, 'vpcc'))).toEqual([[10, 20, 30, 255]]);
});
