import { useEffect, useLayoutEffect, useRef, useState, type RefObject } from 'react';
import { clamp } from '@shared/base/math';

/** Browsers cannot lay out an element that is much taller. */
const MOST_PIXELS = 4_000_000;

/**
 * Scrolls by whole lines through any number of them. The scroll bar stands for the whole range, while the wheel moves
 * line by line. `range` is how much taller than the scroller its content must be.
 */
export function useLongScroll(scroller: RefObject<HTMLElement | null>, lastTop: number, lineHeight: number) {
  const [wanted, setTop] = useState(0);
  const top = clamp(wanted, 0, lastTop);
  const range = Math.min(MOST_PIXELS, lastTop * lineHeight);
  const ownPosition = useRef(0);

  useLayoutEffect(() => {
    const element = scroller.current!;
    element.scrollTo(0, lastTop > 0 ? (top / lastTop) * range : 0);
    ownPosition.current = element.scrollTop;
  }, [scroller, top, lastTop, range]);

  useEffect(() => {
    const element = scroller.current!;
    let pixels = 0;
    const controller = new AbortController();
    const onWheel = (event: WheelEvent): void => {
      event.preventDefault();
      pixels += event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : event.deltaY * lineHeight;
      const lines = Math.trunc(pixels / lineHeight);
      pixels -= lines * lineHeight;
      setTop((before) => Math.max(0, Math.min(lastTop, before) + lines));
    };
    const onScroll = (): void => {
      if (element.scrollTop !== ownPosition.current) setTop(Math.round((element.scrollTop / range) * lastTop) || 0);
    };
    element.addEventListener('wheel', onWheel, { passive: false, signal: controller.signal });
    element.addEventListener('scroll', onScroll, { signal: controller.signal });
    return () => controller.abort();
  }, [scroller, lastTop, range, lineHeight]);

  return { top, setTop, range };
}
