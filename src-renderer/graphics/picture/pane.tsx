import { useLayoutEffect, useRef, useState, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import { contains, type Point, type Size } from '@shared/space/box';
import { isByKeyboard, showContextMenu } from '../../components/context-menu';
import type { MenuItem } from '../../components/popover';
import { useSize } from '../../components/use-size';
import { useStudio } from '../../store/studio';
import { themeColour } from '../../styles/palettes';
import { ARROWS, placeIn, takeContextMenu, takeKey, trackDrag, useWheelZoom } from '../pointer';
import { copyPictureItem } from '../snapshot';
import { graphics } from '../webgl';
import { pan, toPicture, zoomAbout, type Framing } from './framing';
import { drawLayers, drawValues, type Layer, type PaintCache } from './layers';
import { Painter } from './painter';

/** Takes over the pointer or keys of a pane. Places are in samples, with fractions. */
export interface PaneTool {
  draw?(painter: Painter): void;
  /** A CSS cursor, where the tool would grab. */
  cursorAt?(at: Point, zoom: number): string | undefined;
  /** Called when the left button goes down. With nothing back, the picture pans. A click still picks. */
  grab?(
    at: Point,
    zoom: number,
  ): { move(to: Point, event: globalThis.PointerEvent): void; end(isCancelled: boolean): void } | undefined;
  /** What a key does, if the tool wants it. */
  actionOf?(event: KeyboardEvent): (() => unknown) | undefined;
}

/** One picture. Its size is in the samples that places count, which a layer may have fewer of. */
export interface Pane extends Size {
  key: string;
  title: string;
  /** Beside the title, as far as there is room. */
  details?: ReactNode;
  /** From the bottom up. */
  layers: Layer[];
  overlay?(painter: Painter): void;
  notice?: ReactNode;
  /** The selected sample, which arrow keys nudge. */
  picked?: Point | undefined;
  onPick?(at: Point): void;
  /** For the context menu, after what lies under the pointer has been picked. */
  menu?(): MenuItem[];
  /** Adds to the values that are read out for a sample. */
  describe?(at: Point): [label: string, value: string | number][];
  /** The same for the block that a sample lies in, which is read out in a line of its own. */
  describeBlock?: ((at: Point) => [label: string, value: string | number][]) | undefined;
  tools?: PaneTool[];
}

interface Props {
  pane: Pane;
  framing: Framing;
  onFrame(framing: Framing): void;
  onHover(at: Point | undefined): void;
  /** Keys that all panes share. */
  keys: Record<string, (() => unknown) | undefined>;
}

const PAN_PIXELS = 60;
const sampleAt = ({ x, y }: Point): Point => ({ x: Math.floor(x), y: Math.floor(y) });
const firstOf = <T,>(tools: PaneTool[], ask: (tool: PaneTool) => T | undefined): T | undefined =>
  tools.reduce<T | undefined>((found, tool) => found ?? ask(tool), undefined);

export function PicturePane({ pane, framing, onFrame, onHover, keys }: Props): ReactNode {
  const stage = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(stage);
  const theme = useStudio((state) => state.theme);
  const [cache] = useState<PaintCache>([]);
  const { tools = [], picked } = pane;
  const whole = { x: 0, y: 0, width: pane.width, height: pane.height };
  const [width, height] = [Math.round(size.width * devicePixelRatio), Math.round(size.height * devicePixelRatio)];

  useLayoutEffect(() => {
    const element = canvas.current!;
    const draw = (): void => {
      // The hint keeps the canvas off a GPU that is only emulated.
      const context = element.getContext('2d', { willReadFrequently: graphics()?.isSoftware ?? true })!;
      context.reset();
      context.scale(devicePixelRatio, devicePixelRatio);
      const painter = new Painter(context, framing, size, themeColour('--mono'));
      painter.fill({ x: 0, y: 0, width: pane.width, height: pane.height }, theme === 'dark' ? '#000' : '#23262d');
      drawLayers(painter, pane.layers, pane, cache);
      pane.overlay?.(painter);
      drawValues(painter, pane.layers, pane, cache);
      if (pane.picked) painter.mark(pane.picked);
      for (const tool of pane.tools ?? []) tool.draw?.(painter);
    };
    if (size.width > 0 && size.height > 0) draw();
    element.addEventListener('contextrestored', draw);
    return () => element.removeEventListener('contextrestored', draw);
  }, [pane, framing, size, theme, cache]);

  const placeOf = (event: { clientX: number; clientY: number }): Point =>
    toPicture(framing, size, placeIn(stage.current!, event));
  const pick = (at: Point): unknown => contains(whole, at) && pane.onPick?.(sampleAt(at));
  useWheelZoom(stage, (factor, event) => onFrame(zoomAbout(framing, factor, placeOf(event))));

  function openMenu(event: MouseEvent): void {
    if (!isByKeyboard(event)) pick(placeOf(event));
    showContextMenu(event, [...(pane.menu?.() ?? []), copyPictureItem(stage.current!)]);
  }

  function onPointerDown(down: PointerEvent): void {
    const grabbed = down.button === 0 ? firstOf(tools, (tool) => tool.grab?.(placeOf(down), framing.zoom)) : undefined;
    let moved = framing;
    trackDrag(down, {
      move: (by, event) => (grabbed ? grabbed.move(placeOf(event), event) : onFrame((moved = pan(moved, by, pane)))),
      click: (event) => pick(placeOf(event)),
      menu: openMenu,
      end: (isCancelled) => grabbed?.end(isCancelled),
    });
  }

  function onPointerMove(event: PointerEvent): void {
    const at = placeOf(event);
    if (event.buttons === 0)
      canvas.current!.style.cursor = firstOf(tools, (tool) => tool.cursorAt?.(at, framing.zoom)) ?? 'crosshair';
    onHover(contains(whole, at) ? sampleAt(at) : undefined);
  }

  function actionOf(event: KeyboardEvent): (() => unknown) | undefined {
    const arrow = ARROWS[event.key];
    if (arrow && event.shiftKey)
      return () => onFrame(pan(framing, { x: -arrow.x * PAN_PIXELS, y: -arrow.y * PAN_PIXELS }, pane));
    if (arrow && picked) {
      return () => {
        const next = { x: picked.x + arrow.x, y: picked.y + arrow.y };
        const isNearEdge =
          Math.abs(next.x - framing.x) + 1.5 > size.width / 2 / framing.zoom ||
          Math.abs(next.y - framing.y) + 1.5 > size.height / 2 / framing.zoom;
        if (isNearEdge) onFrame({ ...next, zoom: framing.zoom });
        onHover(undefined);
        pick(next);
      };
    }
    return event.key === 'Enter' ? () => pick(framing) : keys[event.key.toLowerCase()];
  }

  return (
    <section className="picture-pane" aria-label={pane.title}>
      <header>
        <span className="ellipsis" title={pane.title}>
          {pane.title}
        </span>
        {pane.details}
      </header>
      <div
        ref={stage}
        className="stage"
        role="application"
        aria-label={`${pane.title} picture`}
        tabIndex={0}
        onKeyDown={(event) => takeKey(event, firstOf(tools, (tool) => tool.actionOf?.(event)) ?? actionOf(event))}
      >
        <canvas
          ref={canvas}
          {...{ width, height, onPointerDown, onPointerMove }}
          onContextMenu={(event) => takeContextMenu(event, openMenu)}
          onPointerLeave={() => onHover(undefined)}
        />
        {pane.notice}
      </div>
    </section>
  );
}
