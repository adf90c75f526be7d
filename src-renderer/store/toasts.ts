import { create } from 'zustand';
import { isAbort, messageOf } from '@shared/base/errors';
import { capitalised } from '@shared/base/words';

export interface Toast {
  kind: 'info' | 'success' | 'warning' | 'error';
  text: string;
  action?: { title: string; run(): unknown };
}

export const useToasts = create<{ toasts: Toast[] }>(() => ({ toasts: [] }));

const SHOWN_MS = 5000;
const MOST_TOASTS = 4;

export const dismissToast = (gone: Toast): void =>
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((each) => each !== gone) }));

/** Warnings, errors and toasts with an action stay until they are dismissed. */
export function toast(kind: Toast['kind'], text: string, action?: Toast['action']): Toast {
  const added = { kind, text, action };
  useToasts.setState(({ toasts }) => ({
    toasts: [...toasts.filter((each) => each.text !== text), added].slice(-MOST_TOASTS),
  }));
  if (!action && (kind === 'info' || kind === 'success')) setTimeout(() => dismissToast(added), SHOWN_MS);
  return added;
}

/** A finding's message is a clause; on its own it is shown as a sentence. */
export function sentenceOf(error: unknown): string {
  const text = messageOf(error).replace(/^[a-z]+ /, capitalised);
  return /[.?!]$/.test(text) ? text : `${text}.`;
}

/** Shows an error, unless it is a cancellation. */
export function reportError(error: unknown): void {
  if (!isAbort(error)) toast('error', sentenceOf(error));
}
