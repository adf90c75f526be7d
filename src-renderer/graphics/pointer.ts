import {
  useEffect,
  useEffectEvent,
  type KeyboardEvent,
  type MouseEvent as ReactMouseEvent,
  type PointerEvent as ReactPointerEvent,
  type RefObject,
} from 'react';
import { clamp } from '@shared/base/math';

/** In CSS pixels from the element's top left corner. */
export function placeIn(
  element: Element,
  { clientX, clientY }: { clientX: number; clientY: number },
): { x: number; y: number } {
  const { left, top } = element.getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

export interface Drag {
  move(by: { x: number; y: number }, event: PointerEvent): void;
  /** The left button came up where it went down. */
  click?(event: PointerEvent): void;
  /** The right button did. */
  menu?(event: PointerEvent): void;
  end?(isCancelled: boolean): void;
}

const CLICK_PIXELS = 3;

/** Follows a pointer from its button going down to its coming up. Escape cancels. */
export function trackDrag(down: ReactPointerEvent, drag: Drag): void {
  const controller = new AbortController();
  const { signal } = controller;
  let [last, hasMoved] = [{ x: down.clientX, y: down.clientY }, false];
  const end = (isCancelled: boolean): void => {
    controller.abort();
    if (hasMoved) drag.end?.(isCancelled);
  };
  const move = (event: PointerEvent): void => {
    const by = { x: event.clientX - last.x, y: event.clientY - last.y };
    if (!hasMoved && Math.hypot(by.x, by.y) < CLICK_PIXELS) return;
    [last, hasMoved] = [{ x: event.clientX, y: event.clientY }, true];
    drag.move(by, event);
  };
  const release = (event: PointerEvent): void => {
    end(false);
    if (!hasMoved && down.button === 0) drag.click?.(event);
    // Windows raises its own menu after the button, on whatever lies there by then.
    if (!hasMoved && down.button === 2) setTimeout(() => drag.menu?.(event));
  };
  const escape = (event: globalThis.KeyboardEvent): void => {
    if (event.key !== 'Escape') return;
    event.stopPropagation();
    end(true);
  };
  addEventListener('pointermove', move, { signal });
  addEventListener('pointerup', release, { signal });
  addEventListener('pointercancel', () => end(true), { signal });
  addEventListener('keydown', escape, { signal, capture: true });
}

/** For `onContextMenu` where the right button also drags: its menu comes from `trackDrag`, and any other from here. */
export function takeContextMenu(event: ReactMouseEvent, open: (event: MouseEvent) => void): void {
  event.preventDefault();
  if (event.button !== 2) open(event.nativeEvent);
}

/** Turns the wheel or a pinch into a factor above 1 for "closer". React's own listener could not stop the page zooming. */
export function useWheelZoom(
  ref: RefObject<HTMLElement | null>,
  zoom: (factor: number, event: WheelEvent) => void,
): void {
  const onWheel = useEffectEvent((event: WheelEvent) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : 30) * (event.ctrlKey ? 4 : 1);
    zoom(2 ** -clamp(pixels / 300, -1, 1), event);
  });
  useEffect(() => {
    const controller = new AbortController();
    ref.current?.addEventListener('wheel', (event) => onWheel(event), { passive: false, signal: controller.signal });
    return () => controller.abort();
  }, [ref]);
}

export const ARROWS: Record<string, { x: number; y: number } | undefined> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** Runs what a plain key stands for, if anything, and keeps the key from the window's shortcuts. */
export function takeKey(event: KeyboardEvent, action: (() => unknown) | undefined): void {
  if (!action || event.ctrlKey || event.metaKey || event.altKey || event.target !== event.currentTarget) return;
  event.preventDefault();
  event.stopPropagation();
  action();
}
