import { clamp } from '@shared/base/math';
import type { Box, Point, Size } from '@shared/space/box';

/** The place of a picture that lies in the middle of its pane, and the CSS pixels that one of its samples takes. */
export interface Framing extends Point {
  zoom: number;
}

const MARGIN = 6;
const [LEAST_ZOOM, MOST_ZOOM] = [1 / 128, 128];

export function fit(picture: Size, pane: Size): Framing {
  const zoom = Math.min((pane.width - 2 * MARGIN) / picture.width, (pane.height - 2 * MARGIN) / picture.height);
  return { x: picture.width / 2, y: picture.height / 2, zoom: clamp(zoom, LEAST_ZOOM, MOST_ZOOM) };
}

export const toPicture = ({ x, y, zoom }: Framing, pane: Size, at: Point): Point => ({
  x: x + (at.x - pane.width / 2) / zoom,
  y: y + (at.y - pane.height / 2) / zoom,
});

export const toPane = ({ x, y, zoom }: Framing, pane: Size, at: Point): Point => ({
  x: pane.width / 2 + (at.x - x) * zoom,
  y: pane.height / 2 + (at.y - y) * zoom,
});

/** Zooms so that the place `fixed` of the picture stays where it is on screen. */
export function zoomAbout(framing: Framing, factor: number, fixed: Point = framing): Framing {
  const zoom = clamp(framing.zoom * factor, LEAST_ZOOM, MOST_ZOOM);
  const kept = framing.zoom / zoom;
  return { x: fixed.x + (framing.x - fixed.x) * kept, y: fixed.y + (framing.y - fixed.y) * kept, zoom };
}

/** Moves the picture by some CSS pixels, but never out of sight. */
export const pan = ({ x, y, zoom }: Framing, by: Point, picture: Size): Framing => ({
  x: clamp(x - by.x / zoom, 0, picture.width),
  y: clamp(y - by.y / zoom, 0, picture.height),
  zoom,
});

export function visibleBox(framing: Framing, pane: Size): Box {
  return {
    ...toPicture(framing, pane, { x: 0, y: 0 }),
    width: pane.width / framing.zoom,
    height: pane.height / framing.zoom,
  };
}

/** The number of columns with which `count` pictures side by side come out largest. */
export function bestColumns(count: number, picture: Size, room: Size, titleHeight: number): number {
  const zoomWith = (columns: number): number =>
    Math.min(
      room.width / columns / picture.width,
      (room.height / Math.ceil(count / columns) - titleHeight) / picture.height,
    );
  let best = 1;
  for (let columns = 2; columns <= count; columns++) if (zoomWith(columns) > zoomWith(best)) best = columns;
  return best;
}
