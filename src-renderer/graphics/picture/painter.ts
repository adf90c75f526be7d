import { middleOf, overlaps, type Box, type Point, type Size } from '@shared/space/box';
import { toPane, visibleBox, type Framing } from './framing';

const SHADE = 'rgb(0 0 0 / 0.62)';
/** The same in both themes, since it lies on a picture and has a dark edge. */
const SELECTION_COLOUR = '#ffd84d';
const LINE_HEIGHT = 13;

export interface Stroke {
  colour: string;
  width?: number;
  dash?: number[];
}

/** Draws over a picture. Places are in the picture's samples; line widths and text keep their size at any zoom. */
export class Painter {
  readonly visible: Box;
  /** In CSS pixels. */
  private readonly labels: Box[] = [];

  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly framing: Framing,
    private readonly pane: Size,
    readonly fontFamily: string,
  ) {
    this.visible = visibleBox(framing, pane);
  }

  /** In CSS pixels of the pane. */
  place(at: Point): Point {
    return toPane(this.framing, this.pane, at);
  }

  /** In CSS pixels, on whole device pixels so that edges are sharp. */
  rectangle(box: Box): [x: number, y: number, width: number, height: number] {
    const snap = (value: number): number => Math.round(value * devicePixelRatio) / devicePixelRatio;
    const [from, to] = [this.place(box), this.place({ x: box.x + box.width, y: box.y + box.height })];
    return [snap(from.x), snap(from.y), snap(to.x) - snap(from.x), snap(to.y) - snap(from.y)];
  }

  fill(box: Box, colour: string, opacity = 1): void {
    if (!overlaps(box, this.visible)) return;
    Object.assign(this.context, { fillStyle: colour, globalAlpha: opacity });
    this.context.fillRect(...this.rectangle(box));
    this.context.globalAlpha = 1;
  }

  /** The line lies inside the box. A box without width or height is a single line. */
  outline(box: Box, stroke: Stroke): void {
    if (!overlaps({ ...box, width: box.width || 1, height: box.height || 1 }, this.visible)) return;
    const [x, y, width, height] = this.rectangle(box);
    const inset = this.use(stroke) / 2;
    this.context.strokeRect(x + inset, y + inset, Math.max(0, width - 2 * inset), Math.max(0, height - 2 * inset));
  }

  /** Some boxes in one go, each with its line on its edges so that neighbours share it. `Edges` is for thousands. */
  outlineAll(boxes: Iterable<Box>, stroke: Stroke): void {
    const shift = (this.use(stroke) % 2) / 2;
    for (const box of boxes) {
      if (!overlaps({ ...box, width: box.width || 1, height: box.height || 1 }, this.visible)) continue;
      const [x, y, width, height] = this.rectangle(box);
      this.context.strokeRect(x + shift, y + shift, width, height);
    }
  }

  /** Shades all but some boxes. */
  shadeAround(boxes: Box[], picture: Size): void {
    const { context } = this;
    const mask = new OffscreenCanvas(context.canvas.width, context.canvas.height).getContext('2d')!;
    mask.setTransform(context.getTransform());
    mask.fillStyle = SHADE;
    mask.fillRect(...this.rectangle({ x: 0, y: 0, width: picture.width, height: picture.height }));
    for (const box of boxes) mask.clearRect(...this.rectangle(box));
    context.drawImage(mask.canvas, 0, 0, this.pane.width, this.pane.height);
  }

  /** Many lines, each with a dot at its start. */
  needles(lines: Iterable<[from: Point, to: Point]>, stroke: Stroke): void {
    const { context } = this;
    this.use(stroke);
    context.fillStyle = stroke.colour;
    for (const [from, to] of lines) {
      const [tail, head] = [this.place(from), this.place(to)];
      const isOutside = (axis: 'x' | 'y', size: number): boolean =>
        Math.max(tail[axis], head[axis]) < 0 || Math.min(tail[axis], head[axis]) > size;
      if (isOutside('x', this.pane.width) || isOutside('y', this.pane.height)) continue;
      context.fillRect(Math.round(tail.x) - 1, Math.round(tail.y) - 1, 2, 2);
      context.beginPath();
      context.moveTo(tail.x, tail.y);
      context.lineTo(head.x, head.y);
      context.stroke();
    }
  }

  /** Marks what is selected, so that it shows on any picture. */
  highlight(box: Box): void {
    this.outline(box, { colour: SHADE, width: 3 });
    this.outline(box, { colour: SELECTION_COLOUR, width: 2 });
  }

  /** Marks a second thing that is selected, so that it differs from the one that is highlighted. */
  tint(box: Box): void {
    this.fill(box, SELECTION_COLOUR, this.framing.zoom < 30 ? 0.35 : 0);
    this.outline(box, { colour: SELECTION_COLOUR, dash: [3, 2] });
  }

  /** Marks one sample: its outline when that can be seen, else a cross round it. */
  mark({ x, y }: Point): void {
    if (this.framing.zoom >= 10) return this.highlight({ x, y, width: 1, height: 1 });
    const middle = this.place({ x: x + 0.5, y: y + 0.5 });
    const path = new Path2D();
    for (const [dx, dy] of [
      [1, 0],
      [-1, 0],
      [0, 1],
      [0, -1],
    ] as const) {
      path.moveTo(middle.x + 4 * dx, middle.y + 4 * dy);
      path.lineTo(middle.x + 11 * dx, middle.y + 11 * dy);
    }
    this.strokeWithShade(path, { colour: SELECTION_COLOUR, width: 1.5 });
  }

  /** One that goes nowhere is a ring. */
  arrow(from: Point, to: Point, stroke: Stroke): void {
    const [tail, head] = [this.place(from), this.place(to)];
    const path = new Path2D();
    if (Math.hypot(head.x - tail.x, head.y - tail.y) < 2) {
      path.arc(tail.x, tail.y, 3, 0, 2 * Math.PI);
    } else {
      const angle = Math.atan2(head.y - tail.y, head.x - tail.x);
      const barb = (turn: number): Point => ({
        x: head.x - 6 * Math.cos(angle + turn),
        y: head.y - 6 * Math.sin(angle + turn),
      });
      for (const start of [tail, barb(0.5), barb(-0.5)]) {
        path.moveTo(start.x, start.y);
        path.lineTo(head.x, head.y);
      }
    }
    this.strokeWithShade(path, stroke);
  }

  /** As many of the lines as fit and cover no earlier label, in a corner of what can be seen of the box. */
  label(box: Box, lines: string[], corner: 'top' | 'bottom' = 'top'): void {
    if (!overlaps(box, this.visible)) return;
    const { context } = this;
    const [x, y, width, height] = this.rectangle(box);
    const [left, top, bottom] = [Math.max(x, 0) + 1, Math.max(y, 0) + 1, Math.min(y + height, this.pane.height) - 1];
    Object.assign(context, { font: `10px ${this.fontFamily}`, textAlign: 'left', textBaseline: 'middle' });
    const sized = lines.map((text) => ({ text, width: Math.ceil(context.measureText(text).width) + 4 }));
    const fitting = sized
      .filter((line) => left + line.width < x + width)
      .slice(0, Math.max(0, Math.floor((bottom - top) / LINE_HEIGHT)));
    fitting.forEach((line, i) => {
      const lineTop = (corner === 'top' ? top : bottom - fitting.length * LINE_HEIGHT) + i * LINE_HEIGHT;
      const taken = { x: left, y: lineTop, width: line.width, height: LINE_HEIGHT };
      if (this.labels.some((other) => overlaps(other, taken))) return;
      this.labels.push(taken);
      context.fillStyle = SHADE;
      context.fillRect(left, lineTop, line.width, LINE_HEIGHT);
      context.fillStyle = '#fff';
      context.fillText(line.text, left + 2, lineTop + LINE_HEIGHT / 2 + 0.5);
    });
  }

  /** Plain text in the middle of a box, for boxes that are many and never overlap. */
  note(box: Box, text: string): void {
    if (!overlaps(box, this.visible)) return;
    const { x, y } = this.place(middleOf(box));
    Object.assign(this.context, {
      font: `10px ${this.fontFamily}`,
      textAlign: 'center',
      textBaseline: 'middle',
      fillStyle: '#fff',
    });
    this.use({ colour: SHADE, width: 2 });
    this.context.strokeText(text, x, y);
    this.context.fillText(text, x, y);
  }

  private strokeWithShade(path: Path2D, stroke: Stroke): void {
    for (const each of [{ colour: SHADE, width: (stroke.width ?? 1) + 2 }, stroke]) {
      this.use(each);
      this.context.stroke(path);
    }
  }

  private use({ colour, width = 1, dash = [] }: Stroke): number {
    Object.assign(this.context, { strokeStyle: colour, lineWidth: width });
    this.context.setLineDash(dash);
    return width;
  }
}
