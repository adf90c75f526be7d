import { clamp } from '@shared/base/math';
import { assistedBlockAt, type AssistedView } from '@shared/inspect/annotations/assistance';
import type { Point, Size } from '@shared/space/box';
import { RAMP_LENGTH, rampOf, type ColourScale } from '../../graphics/colour-maps';
import { Edges } from '../../graphics/picture/edges';
import type { Layer } from '../../graphics/picture/layers';
import type { Painter } from '../../graphics/picture/painter';

const LEAST_TEXT_PIXELS = 50;

/** The assistance is for a picture of its own size, which need not be the view's. */
const toOwn = ({ width, height }: AssistedView, view: Size, { x, y }: Point): Point => ({
  x: (x * width) / view.width,
  y: (y * height) / view.height,
});

export const assistanceAt = (assisted: AssistedView, view: Size, at: Point): ReturnType<typeof assistedBlockAt> =>
  assistedBlockAt(assisted, toOwn(assisted, view, at));

/** Over the middles of all ranges. */
export function assistanceScale(views: AssistedView[]): ColourScale | undefined {
  const middles = views.flatMap(({ cells }) =>
    cells.flat(2).flatMap(({ range }) => (range ? (range[0] + range[1]) / 2 : [])),
  );
  if (middles.length === 0) return undefined;
  return {
    map: 'viridis',
    min: middles.reduce((a, b) => Math.min(a, b)),
    max: middles.reduce((a, b) => Math.max(a, b)),
  };
}

/** Each block in the colour of the middle of its range. */
export function assistanceLayer(assisted: AssistedView, { map, min, max }: ColourScale): Layer {
  const ramp = rampOf(map);
  const paint: Layer['raster']['paint'] = (pixels, { x, y, step, columns, rows }) => {
    for (const { box, range } of assisted.cells.flat(2)) {
      if (!range) continue;
      const colour = ramp[Math.round((((range[0] + range[1]) / 2 - min) / (max - min || 1)) * (RAMP_LENGTH - 1))]!;
      const [left, right] = [box.x, box.x + box.width].map((edge) => clamp(Math.ceil((edge - x) / step), 0, columns));
      const [top, bottom] = [box.y, box.y + box.height].map((edge) => clamp(Math.ceil((edge - y) / step), 0, rows));
      for (let row = top!; row < bottom!; row++) pixels.fill(colour, row * columns + left!, row * columns + right!);
    }
  };
  return {
    raster: { width: assisted.width, height: assisted.height, paint, read: () => [] },
    opacity: 0.55,
    isSilent: true,
  };
}

export function drawAssistance(painter: Painter, assisted: AssistedView, view: Size): void {
  const [across, down] = [view.width / assisted.width, view.height / assisted.height];
  const blocks = assisted.cells.flat(2).flatMap(({ box, ...block }) => {
    const [width, height] = [
      Math.min(box.width, assisted.width - box.x),
      Math.min(box.height, assisted.height - box.y),
    ];
    const inView = { x: box.x * across, y: box.y * down, width: width * across, height: height * down };
    return width > 0 && height > 0 ? { ...block, box: inView } : [];
  });
  const edges = new Edges(painter);
  edges.use('#c8c8c8');
  for (const { box } of blocks) edges.add(box.x, box.y, box.width, box.height);
  edges.draw();
  const { zoom } = painter.framing;
  for (const { box, range, isSkipped } of zoom < 30 ? blocks : [])
    if (box.width * zoom >= LEAST_TEXT_PIXELS && box.height * zoom >= 12)
      painter.note(box, range ? `${isSkipped ? '=' : ''}${range.join('–')}` : '?');
}
