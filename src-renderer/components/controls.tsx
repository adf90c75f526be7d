import type { LucideIcon } from 'lucide-react';
import { useLayoutEffect, useRef, useState, type ComponentProps, type ReactNode } from 'react';
import { clamp, toDigits } from '@shared/base/math';

/** The strip of controls at the top of a panel. It wraps where it must. */
export const Toolbar = ({ children }: { children: ReactNode }): ReactNode => (
  <div className="toolbar" role="toolbar">
    {children}
  </div>
);

export const Spacer = (): ReactNode => <span className="spacer" />;
export const Divider = (): ReactNode => <span className="divider" />;

export const Button = ({ isPrimary, ...rest }: ComponentProps<'button'> & { isPrimary?: boolean }): ReactNode => (
  <button type="button" className={isPrimary ? 'button primary' : 'button'} {...rest} />
);

type IconButtonProps = ComponentProps<'button'> & { icon: LucideIcon; title: string };

export const IconButton = ({ icon: Icon, title, ...rest }: IconButtonProps): ReactNode => (
  <button type="button" className="tool" title={title} aria-label={title} {...rest}>
    <Icon />
  </button>
);

interface ValueProps<T> {
  /** Names it for tooltips and screen readers. */
  label: string;
  value: T;
  onChange(value: NoInfer<T>): void;
  disabled?: boolean | undefined;
}

/** A button that stays pressed: its icon if it has one, else its label. */
export function Toggle(props: ValueProps<boolean> & { icon?: LucideIcon; title?: string }): ReactNode {
  const { label, value, onChange, disabled, icon: Icon, title = label } = props;
  return (
    <button
      type="button"
      className="tool"
      title={title}
      aria-label={label}
      aria-pressed={value}
      disabled={disabled}
      onClick={() => onChange(!value)}
    >
      {Icon ? <Icon /> : label}
    </button>
  );
}

export const Checkbox = ({ label, value, onChange, disabled }: ValueProps<boolean>): ReactNode => (
  <label className="checkbox">
    <input type="checkbox" checked={value} disabled={disabled} onChange={(event) => onChange(event.target.checked)} />
    {label}
  </label>
);

export function Select<T extends string | number>(
  props: ValueProps<T> & { options: readonly (readonly [value: T, title: string])[] },
): ReactNode {
  const { label, value, onChange, disabled, options } = props;
  return (
    <select
      title={label}
      aria-label={label}
      value={value}
      disabled={disabled}
      onChange={(event) => onChange(options[event.target.selectedIndex]![0])}
    >
      {options.map(([each, title]) => (
        <option key={each} value={each}>
          {title}
        </option>
      ))}
    </select>
  );
}

/** Reports a value on Enter, on leaving and on the arrow keys, within its bounds. A whole `step` keeps it whole. */
export function NumberField(
  props: ValueProps<number> & { min?: number; max?: number; step?: number; width?: number },
): ReactNode {
  const { label, value, onChange, disabled, min = -Infinity, max = Infinity, step = 1, width = 56 } = props;
  const [draft, setDraft] = useState<string>();
  const typed = draft?.trim() ? Number(draft.replace(',', '.')) : NaN;
  const current = Number.isFinite(typed) ? typed : value;
  const commit = (next: number): void => {
    setDraft(undefined);
    const rounded = Number.isInteger(step) ? Math.round(next) : toDigits(next, 12);
    const bounded = clamp(rounded, min, max);
    if (bounded !== value) onChange(bounded);
  };
  return (
    <input
      className="number"
      style={{ width }}
      inputMode="decimal"
      title={label}
      aria-label={label}
      disabled={disabled}
      value={draft ?? String(value)}
      onChange={(event) => setDraft(event.target.value)}
      onFocus={(event) => event.target.select()}
      onBlur={() => draft !== undefined && commit(current)}
      onKeyDown={(event) => {
        // Outside a form, the key would go on to answer a question that the change raises.
        if (event.key === 'Enter' && !event.currentTarget.form) event.preventDefault();
        if (event.key === 'Enter') commit(current);
        else if (event.key === 'Escape') setDraft(undefined);
        else if (event.key === 'ArrowUp' || event.key === 'ArrowDown') {
          event.preventDefault();
          commit(current + (event.key === 'ArrowUp' ? step : -step));
        }
      }}
    />
  );
}

/** A labelled line of a form. */
export const Field = ({
  label,
  hint,
  children,
}: {
  label: string;
  hint?: ReactNode;
  children: ReactNode;
}): ReactNode => (
  <div className="field">
    <span>{label}</span>
    <div className="row">{children}</div>
    {hint && <small>{hint}</small>}
  </div>
);

/** Edits a value in place. Enter or leaving gives the text if it was changed; Escape gives nothing. */
export function InlineEditor(props: { label: string; text: string; onDone(text?: string): void }): ReactNode {
  const { label, text, onDone } = props;
  // Its row may be scrolled out of a long list, or step to another frame. That is leaving too.
  const typed = useRef<() => void>(undefined);
  useLayoutEffect(() => () => typed.current?.(), []);
  return (
    <input
      onChange={({ target }) => (typed.current = () => target.value !== text && onDone(target.value))}
      className="inline-editor"
      aria-label={label}
      autoFocus
      defaultValue={text}
      onFocus={(event) => event.target.select()}
      onClick={(event) => event.stopPropagation()}
      onDoubleClick={(event) => event.stopPropagation()}
      onBlur={({ target }) => {
        typed.current = undefined;
        onDone(target.value === text ? undefined : target.value);
      }}
      onKeyDown={(event) => {
        const isSaving = (event.ctrlKey || event.metaKey) && event.code === 'KeyS';
        if (!isSaving) event.stopPropagation();
        // The key would go on to answer a question that the edit raises.
        if (event.key === 'Enter') event.preventDefault();
        if (event.key === 'Escape') event.currentTarget.value = text;
        if (event.key === 'Escape' || event.key === 'Enter' || isSaving)
          event.currentTarget.parentElement?.closest<HTMLElement>('[tabindex]')?.focus();
      }}
    />
  );
}
