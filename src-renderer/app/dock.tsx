import 'dockview-react/dist/styles/dockview.css';
import './dock.css';
import { DockviewReact, type DockviewApi, type IDockviewPanelProps } from 'dockview-react';
import { LayoutDashboard } from 'lucide-react';
import {
  startTransition,
  Suspense,
  useEffect,
  useLayoutEffect,
  useState,
  useSyncExternalStore,
  type ReactNode,
} from 'react';
import type { Toolset } from '@shared/toolsets';
import { Button } from '../components/controls';
import { EmptyState, ErrorBoundary, Pending } from '../components/empty-state';
import { contributions } from '../features/feature';
import { nextPaint } from '../store/playback';
import { setFrame, useStudio } from '../store/studio';
import { manageDock, resetLayout } from './dock-layout';

const OF_SYNTAX = ['stream', 'hex', 'text', 'inspector'];
const LOADING = <Pending query={{ error: undefined }} />;

/** False until the window has been painted once with a new stream, so that its tree does not wait for the pictures. */
function useTurn(streamId: number | undefined): boolean {
  const [paintedId, setPaintedId] = useState<number>();
  useEffect(() => void nextPaint().then(() => startTransition(() => setPaintedId(streamId))), [streamId]);
  return paintedId === streamId;
}

/** Says so when the selected syntax is not that of the frame which the other panels show. */
function OtherFrame(): ReactNode {
  const frame = useStudio((state) => state.syntaxFrame);
  const current = useStudio((state) => (state.syntaxFrame === undefined ? undefined : state.frame));
  return (
    frame !== undefined && (
      <p className="panel-notice row" role="note">
        <span className="ellipsis" title={`Frame ${current} has nothing that stands for the selection.`}>
          Still frame {frame}: no counterpart in frame {current}
        </span>
        <button type="button" className="link" onClick={() => setFrame(frame)}>
          Go to frame {frame}
        </button>
      </p>
    )
  );
}

function PanelFrame({ api }: IDockviewPanelProps): ReactNode {
  const streamId = useStudio((state) => state.stream?.id);
  const isTurn = useTurn(streamId) || api.id === 'stream';
  const isVisible = useSyncExternalStore(
    (onChange) => {
      const listener = api.onDidVisibilityChange(onChange);
      return () => listener.dispose();
    },
    () => api.isVisible,
  );
  const panel = contributions('panels')
    .flat()
    .find(({ id }) => id === api.id);
  if (!panel || !isVisible || streamId === undefined) return null;
  return (
    <section className="panel" data-panel={panel.id} aria-label={panel.title} tabIndex={-1}>
      {OF_SYNTAX.includes(panel.id) && <OtherFrame />}
      <ErrorBoundary key={streamId}>
        <Suspense fallback={LOADING}>{isTurn ? <panel.component /> : LOADING}</Suspense>
      </ErrorBoundary>
    </section>
  );
}

const NoPanels = (): ReactNode => (
  <EmptyState icon={LayoutDashboard} title="All panels are closed">
    <Button onClick={resetLayout}>Reset Layout</Button>
  </EmptyState>
);

const COMPONENTS = { panel: PanelFrame };
const THEME = { name: 'studio', className: 'dockview-theme-dark dock' };

/** Give it `toolset` as its key too: each toolset has a layout of its own. */
export function Dock({ toolset }: { toolset: Toolset }): ReactNode {
  const [api, setApi] = useState<DockviewApi>();
  useLayoutEffect(() => api && manageDock(api, toolset), [api, toolset]);
  return (
    <main className="fill">
      <DockviewReact
        components={COMPONENTS}
        watermarkComponent={NoPanels}
        theme={THEME}
        disableFloatingGroups
        onReady={(event) => setApi(event.api)}
      />
    </main>
  );
}
