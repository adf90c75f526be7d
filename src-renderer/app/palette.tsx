import { Command } from 'cmdk';
import { useState, type ReactNode } from 'react';
import { Modal } from '../components/dialog';
import { allCommands, isEnabled, runCommand } from '../features/commands';
import { shortcutLabel } from '../features/shortcuts';
import { baseName, openFile, useSession } from '../store/session';
import { setFrame, useStudio } from '../store/studio';

interface Entry {
  id: string;
  group: string | undefined;
  title: string;
  shortcut?: string | undefined;
  run(): unknown;
}

/** Those that hold each word that was typed; a number goes to that frame. */
function entriesFor(search: string): Entry[] {
  const commands = allCommands()
    .filter((command) => command.id !== 'view.palette' && isEnabled(command))
    .map(({ id, menu, title, shortcut }) => ({ id, group: menu, title, shortcut, run: () => runCommand(id) }));
  const files = useSession
    .getState()
    .recentFiles.map((path) => ({ id: path, group: 'Recent', title: baseName(path), run: () => openFile(path) }));
  const frame = /^\d+$/.test(search.trim()) ? Number(search) : Infinity;
  const goTo = { id: 'frame', group: 'Go', title: `Frame ${frame}`, run: () => setFrame(frame) };
  const words = search.toLowerCase().split(/\s+/);
  return [
    ...(frame < (useStudio.getState().stream?.frameCount ?? 0) ? [goTo] : []),
    ...[...commands, ...files].filter(({ group = '', title }) =>
      words.every((word) => `${group} ${title}`.toLowerCase().includes(word)),
    ),
  ];
}

export function Palette({ onClose }: { onClose(): void }): ReactNode {
  const [search, setSearch] = useState('');
  return (
    <Modal label="Command palette" className="palette" width={560} closesOutside onClose={onClose}>
      <Command loop shouldFilter={false} vimBindings={false}>
        <Command.Input
          data-autofocus
          placeholder="A command, a recent file or a frame number"
          value={search}
          onValueChange={setSearch}
        />
        <Command.List>
          <Command.Empty>Nothing matches.</Command.Empty>
          {entriesFor(search).map(({ id, group, title, shortcut, run }) => (
            <Command.Item
              key={id}
              value={id}
              onSelect={() => {
                onClose();
                run();
              }}
            >
              <span className="muted">{group}</span>
              <span className="ellipsis">{title}</span>
              {shortcut && <kbd>{shortcutLabel(shortcut)}</kbd>}
            </Command.Item>
          ))}
        </Command.List>
      </Command>
    </Modal>
  );
}
