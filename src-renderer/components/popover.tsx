import { ChevronDown, type LucideIcon } from 'lucide-react';
import { useEffect, useLayoutEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { clamp } from '@shared/base/math';
import type { Point } from '@shared/space/box';
import { showDialog } from '../store/dialogs';
import { reportError } from '../store/toasts';

export function below(element: Element): Point {
  const { left, bottom } = element.getBoundingClientRect();
  return { x: left, y: bottom + 2 };
}

const MARGIN = 6;

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const items = [...event.currentTarget.querySelectorAll<HTMLElement>('[role=menuitem]:enabled')];
  if (!step || items.length === 0) return;
  event.preventDefault();
  const at = items.indexOf(document.activeElement as HTMLElement);
  items.at(at < 0 && step < 0 ? -1 : (at + step) % items.length)?.focus();
}

/** Floats above the window, kept inside it, until the user presses Escape or clicks elsewhere. */
function Floating(props: { at: Point; role: string; onClose(): void; children: ReactNode }): ReactNode {
  const { at, role, onClose, children } = props;
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const { style, offsetWidth, offsetHeight } = ref.current!;
    style.left = `${clamp(at.x, MARGIN, innerWidth - offsetWidth - MARGIN)}px`;
    style.top = `${clamp(at.y, MARGIN, innerHeight - offsetHeight - MARGIN)}px`;
  });
  useEffect(() => {
    const before = document.activeElement as HTMLElement | null;
    ref.current!.focus();
    return () => {
      if (document.activeElement === document.body) before?.focus();
    };
  }, []);
  return createPortal(
    <div
      className="backdrop"
      onMouseDown={(event) => event.target === event.currentTarget && onClose()}
      onContextMenu={(event) => event.preventDefault()}
    >
      <div
        ref={ref}
        className="floating"
        role={role}
        tabIndex={-1}
        onKeyDown={(event) => {
          event.stopPropagation();
          if (event.key === 'Escape') onClose();
          else moveFocus(event);
        }}
      >
        {children}
      </div>
    </div>,
    document.body,
  );
}

/** A toolbar button that opens more controls. */
export function Popover(props: { label: string; icon?: LucideIcon; children: ReactNode }): ReactNode {
  const { label, icon: Icon, children } = props;
  const [at, setAt] = useState<Point>();
  return (
    <>
      <button
        type="button"
        className="tool"
        title={label}
        aria-label={label}
        aria-expanded={at !== undefined}
        onClick={(event) => setAt(below(event.currentTarget))}
      >
        {Icon ? <Icon /> : label}
        <ChevronDown className="chevron" />
      </button>
      {at && (
        <Floating at={at} role="group" onClose={() => setAt(undefined)}>
          {children}
        </Floating>
      )}
    </>
  );
}

export interface MenuItem {
  title: string;
  hint?: string | undefined;
  isDisabled?: boolean;
  /** A line is drawn between items of different sections. */
  section?: string | undefined;
  run(): unknown;
}

export async function showMenu(at: Point, given: MenuItem[] | Promise<MenuItem[]>): Promise<void> {
  const items = await Promise.resolve(given).catch(reportError);
  if (!items?.length) return;
  const chosen = await showDialog<MenuItem>((close) => (
    <Floating at={at} role="menu" onClose={close}>
      {items.map((item, i) => (
        <button
          key={i}
          type="button"
          role="menuitem"
          className={i > 0 && item.section !== items[i - 1]!.section ? 'starts-section' : undefined}
          disabled={item.isDisabled}
          onClick={() => close(item)}
        >
          {item.title}
          <span className="muted">{item.hint}</span>
        </button>
      ))}
    </Floating>
  ));
  try {
    await chosen?.run();
  } catch (error) {
    reportError(error);
  }
}
