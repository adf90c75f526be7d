import { Plus, X } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import type { OpenStream } from '@shared/protocol/session';
import { copyText } from '../components/clipboard';
import { showContextMenu } from '../components/context-menu';
import { IconButton } from '../components/controls';
import type { MenuItem } from '../components/popover';
import { runCommand } from '../features/commands';
import { contributions } from '../features/feature';
import { closeTab, isTabUnsaved } from '../store/session';
import { useStudio } from '../store/studio';
import { showTab, tabTitle, useTabs } from '../store/tabs';
import { reportError } from '../store/toasts';

async function closeOthers(kept: number): Promise<void> {
  for (const { id } of useTabs.getState().tabs) if (id !== kept && !(await closeTab(id))) return;
}

const menuOf = (tab: OpenStream): MenuItem[] => [
  ...contributions('tabActions').flatMap((actionsOf) => actionsOf(tab)),
  { title: 'Copy Path', isDisabled: !tab.path, run: () => copyText(tab.path!, 'the path') },
  { title: 'Close', section: 'close', run: () => closeTab(tab.id) },
  { title: 'Close the Others', section: 'close', run: () => closeOthers(tab.id) },
];

function StreamTab({ tab, title }: { tab: OpenStream; title: string }): ReactNode {
  const isShown = useStudio(({ stream }) => stream?.id === tab.id);
  const isUnsaved = useStudio(() => isTabUnsaved(tab.id));
  const ref = useRef<HTMLDivElement>(null);
  useEffect(() => void (isShown && ref.current!.scrollIntoView({ inline: 'nearest', block: 'nearest' })), [isShown]);
  const close = (): void => void closeTab(tab.id).catch(reportError);
  return (
    <div
      ref={ref}
      className="stream-tab"
      aria-current={isShown}
      title={tab.path}
      onAuxClick={({ button }) => button === 1 && close()}
      onContextMenu={(event) => showContextMenu(event, menuOf(tab))}
    >
      {isShown ? (
        <h1 className="ellipsis">{title}</h1>
      ) : (
        <button type="button" className="ellipsis" onClick={() => showTab(tab.id)}>
          {title}
        </button>
      )}
      {isShown && tab.isEdited && <span className="badge">edited</span>}
      {isUnsaved && <span className="unsaved" role="img" aria-label="Not saved" title="Not saved" />}
      <IconButton icon={X} title={`Close ${tab.name}`} onClick={close} />
    </div>
  );
}

export function StreamTabs(): ReactNode {
  const { tabs } = useTabs();
  if (tabs.length === 0) return <h1>V3C Studio</h1>;
  return (
    <>
      <div
        className="stream-tabs"
        role="group"
        aria-label="Open streams"
        onWheel={({ currentTarget, deltaY }) => (currentTarget.scrollLeft += deltaY)}
      >
        {tabs.map((tab) => (
          <StreamTab key={tab.id} tab={tab} title={tabTitle(tab)} />
        ))}
      </div>
      <IconButton icon={Plus} title="Open another stream" onClick={() => runCommand('file.open')} />
    </>
  );
}
