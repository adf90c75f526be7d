import { ArrowLeft, ArrowRight, Moon, Search, Settings, Sun, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { MENUS, type MenuName } from '@shared/protocol/desktop';
import { streamService } from '@shared/protocol/stream';
import logo from '../../resources/icon.svg';
import { IconButton, Spacer } from '../components/controls';
import { formatBytes, plural } from '../components/format';
import { below, showMenu, type MenuItem } from '../components/popover';
import { useQuery } from '../engine/use-query';
import { allCommands, isEnabled, runCommand } from '../features/commands';
import { shortcutLabel } from '../features/shortcuts';
import { desktop } from '../host/desktop';
import { retrace, usePicks } from '../store/selection';
import { useStudio } from '../store/studio';
import { StreamTabs } from './stream-tabs';

const itemsOf = (name: MenuName): MenuItem[] =>
  allCommands()
    .filter(({ menu }) => menu === name)
    .map((command) => ({
      title: command.title,
      section: command.section,
      hint: command.shortcut && shortcutLabel(command.shortcut),
      isDisabled: !isEnabled(command),
      run: () => runCommand(command.id),
    }));

/** A browser has no native menus to give. */
const MenuBar = (): ReactNode => (
  <nav>
    {MENUS.filter((name) => itemsOf(name).length > 0).map((name) => (
      <button
        key={name}
        className="tool"
        aria-haspopup
        onClick={(event) => showMenu(below(event.currentTarget), itemsOf(name))}
      >
        {name}
      </button>
    ))}
  </nav>
);

function Facts(): ReactNode {
  const stream = useStudio((state) => state.stream);
  const { data } = useQuery(streamService.overview, {}, { isBackground: true });
  if (!stream) return null;
  const facts = [
    data?.profile,
    data?.level,
    data?.codecs.join(' + '),
    plural(stream.frameCount, 'frame'),
    formatBytes(stream.byteLength),
  ];
  const text = facts.filter(Boolean).join('  ·  ');
  return (
    <span className="facts muted ellipsis" title={text}>
      {text}
    </span>
  );
}

function Retrace({ way, icon, title }: { way: 'earlier' | 'later'; icon: LucideIcon; title: string }): ReactNode {
  const isPossible = usePicks((picks) => picks[way].length > 0);
  const key = shortcutLabel(way === 'earlier' ? 'Alt+ArrowLeft' : 'Alt+ArrowRight');
  return <IconButton icon={icon} title={`${title} (${key})`} disabled={!isPossible} onClick={() => retrace(way)} />;
}

export function Header(): ReactNode {
  const isDark = useStudio(({ theme }) => theme === 'dark');
  return (
    <header className="header">
      <img src={logo} alt="" width={22} height={22} />
      {!desktop && <MenuBar />}
      <StreamTabs />
      <Facts />
      <Spacer />
      <Retrace way="earlier" icon={ArrowLeft} title="Back to the selection before" />
      <Retrace way="later" icon={ArrowRight} title="Forward to the selection after" />
      <button className="palette-button" onClick={() => runCommand('view.palette')}>
        <Search /> Commands <Spacer /> <kbd>{shortcutLabel('$mod+KeyK')}</kbd>
      </button>
      <IconButton
        icon={isDark ? Sun : Moon}
        title={isDark ? 'Light theme' : 'Dark theme'}
        onClick={() => runCommand('view.theme')}
      />
      <IconButton icon={Settings} title="Settings" onClick={() => runCommand('file.settings')} />
    </header>
  );
}
