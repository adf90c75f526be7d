import type { ReactNode } from 'react';
import { create } from 'zustand';

export const useDialogs = create<{ dialogs: { id: number; content: ReactNode }[] }>(() => ({ dialogs: [] }));

let lastId = 0;

/** `await showDialog<string>((close) => <MyDialog onClose={close} />)` gives what `close` was called with. */
export function showDialog<T = void>(render: (close: (result?: T) => void) => ReactNode): Promise<T | undefined> {
  return new Promise((resolve) => {
    const id = ++lastId;
    const content = render((result) => {
      useDialogs.setState(({ dialogs }) => ({ dialogs: dialogs.filter((each) => each.id !== id) }));
      resolve(result);
    });
    useDialogs.setState(({ dialogs }) => ({ dialogs: [...dialogs, { id, content }] }));
  });
}
