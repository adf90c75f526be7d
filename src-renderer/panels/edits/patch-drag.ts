import { clamp } from '@shared/base/math';
import type { Box, Point } from '@shared/space/box';

/** Along each axis: -1 for the first edge, 1 for the last, 0 for neither. With both 0 the whole box is held. */
export type Grip = Point;

const GRIP_PIXELS = 6;

/** What a pointer holds of a box, if it is on it. Edges take at most a third of a small box each. */
export function gripAt(box: Box, at: Point, zoom: number): Grip | undefined {
  const along = (place: number, start: number, size: number): number | undefined => {
    const [outside, inside] = [GRIP_PIXELS / zoom, Math.min(GRIP_PIXELS / zoom, size / 3)];
    if (place < start - outside || place > start + size + outside) return undefined;
    return place < start + inside ? -1 : place > start + size - inside ? 1 : 0;
  };
  const [x, y] = [along(at.x, box.x, box.width), along(at.y, box.y, box.height)];
  return x === undefined || y === undefined ? undefined : { x, y };
}

export const cursorOf = ({ x, y }: Grip): string =>
  x === 0 ? (y === 0 ? 'move' : 'ns-resize') : y === 0 ? 'ew-resize' : x === y ? 'nwse-resize' : 'nesw-resize';

/** The box after a drag, in whole steps and inside its bounds. */
export function draggedBox(box: Box, grip: Grip, by: Point, steps: Box, bounds: Box): Box {
  const isMove = grip.x === 0 && grip.y === 0;
  const along = (place: 'x' | 'y', size: 'width' | 'height'): [number, number] => {
    const stepped = (step: number, least: number, most: number): number =>
      step * clamp(Math.round(by[place] / step), Math.ceil(least / step), Math.floor(most / step));
    const [before, behind] = [bounds[place] - box[place], bounds[place] + bounds[size] - box[place] - box[size]];
    if (isMove) return [box[place] + stepped(steps[place], before, behind), box[size]];
    if (grip[place] === 0) return [box[place], box[size]];
    if (grip[place] > 0) return [box[place], box[size] + stepped(steps[size], 1 - box[size], behind)];
    const shift = stepped(steps[place], before, box[size] - 1);
    return [box[place] + shift, box[size] - shift];
  };
  const [[x, width], [y, height]] = [along('x', 'width'), along('y', 'height')];
  return { x, y, width, height };
}
