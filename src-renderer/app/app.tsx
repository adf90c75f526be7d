import './app.css';
import { Fragment, type ReactNode } from 'react';
import { ErrorBoundary, Pending } from '../components/empty-state';
import { Timeline } from '../panels/timeline/timeline';
import { useDialogs } from '../store/dialogs';
import { useSession } from '../store/session';
import { useStudio } from '../store/studio';
import { Dock } from './dock';
import { Header } from './header';
import { StatusBar } from './status-bar';
import { Toasts } from './toasts';
import { Welcome } from './welcome';

function Dialogs(): ReactNode {
  const { dialogs } = useDialogs();
  return dialogs.map(({ id, content }) => <Fragment key={id}>{content}</Fragment>);
}

function Workspace(): ReactNode {
  const streamId = useStudio(({ stream }) => stream?.id);
  const toolset = useStudio(({ stream }) => stream?.toolset ?? 'unknown');
  const isStarting = useSession((session) => session.isStarting);
  if (streamId === undefined) return isStarting ? <Pending query={{ error: undefined }} /> : <Welcome />;
  return (
    <>
      <Dock key={toolset} toolset={toolset} />
      <ErrorBoundary key={streamId}>
        <Timeline />
      </ErrorBoundary>
    </>
  );
}

export const App = (): ReactNode => (
  <div className="app">
    <Header />
    <Workspace />
    <StatusBar />
    <Toasts />
    <Dialogs />
  </div>
);
