import { Cpu, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { streamService } from '@shared/protocol/stream';
import { IconButton, Spacer } from '../components/controls';
import { formatCount } from '../components/format';
import { useQuery } from '../engine/use-query';
import { runCommand } from '../features/commands';
import { contributions } from '../features/feature';
import { useTasks } from '../store/tasks';
import { LayoutSwitch } from './layout-switch';

function Tasks(): ReactNode {
  const { tasks } = useTasks();
  return tasks.map(({ id, title, progress, cancel }) => (
    <span key={id} className="task row loading" role="status">
      <span className="ellipsis">{title}</span>
      {progress && (
        <>
          <progress value={progress.done} max={progress.total} />
          <span className="ellipsis">{`${formatCount(progress.done)} of ${formatCount(progress.total)}`}</span>
        </>
      )}
      <IconButton icon={X} title={`Cancel: ${title}`} onClick={cancel} />
    </span>
  ));
}

function Decoders(): ReactNode {
  const { data, error } = useQuery(streamService.decoders, {}, { isBackground: true });
  const decoders = error ? [{ text: error.message, isAvailable: false }] : data;
  return decoders?.map(({ text, isAvailable }) => (
    <button
      key={text}
      className="tool decoder"
      title={`Video decoder: ${text}`}
      onClick={() => runCommand('file.settings')}
    >
      <Cpu /> <span className={isAvailable ? 'ellipsis' : 'ellipsis warning'}>{text}</span>
    </button>
  ));
}

export const StatusBar = (): ReactNode => (
  <footer className="status-bar">
    <LayoutSwitch />
    {contributions('statusItems')
      .flat()
      .map((Item, i) => (
        <Item key={i} />
      ))}
    <Spacer />
    <Tasks />
    <Decoders />
  </footer>
);
