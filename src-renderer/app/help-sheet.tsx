import type { ReactNode } from 'react';
import { MENUS } from '@shared/protocol/desktop';
import { Dialog } from '../components/dialog';
import { allCommands } from '../features/commands';
import { contributions } from '../features/feature';
import { shortcutLabel } from '../features/shortcuts';

export function HelpSheet({ onClose }: { onClose(): void }): ReactNode {
  const ofMenus = [...MENUS, undefined].map((name) => ({
    title: name ?? 'Other',
    keys: allCommands().flatMap(({ menu, title, shortcut }) =>
      menu === name && shortcut ? [[title.replace('…', ''), shortcutLabel(shortcut)] as const] : [],
    ),
  }));
  return (
    <Dialog title="Keyboard shortcuts" width={960} onClose={onClose}>
      <div className="help-sheet">
        {[...ofMenus, ...contributions('keyHelp')]
          .filter(({ keys }) => keys.length > 0)
          .map(({ title, keys }) => (
            <section key={title}>
              <h3>{title}</h3>
              {keys.map(([action, key]) => (
                <p key={action}>
                  {action} <kbd>{key}</kbd>
                </p>
              ))}
            </section>
          ))}
      </div>
    </Dialog>
  );
}
