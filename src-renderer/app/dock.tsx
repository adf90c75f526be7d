import 'dockview-react/dist/styles/dockview.css';
import './dock.css';
import { DockviewReact, type DockviewApi, type IDockviewPanelProps } from 'dockview-react';
import { LayoutDashboard } from 'lucide-react';
import { Suspense, useLayoutEffect, useState, useSyncExternalStore, type ReactNode } from 'react';
import { Button } from '../components/controls';
import { EmptyState, ErrorBoundary, Pending } from '../components/empty-state';
import { contributions } from '../features/feature';
import { useStudio } from '../store/studio';
import { manageDock, resetLayout } from './dock-layout';

function PanelFrame({ api }: IDockviewPanelProps): ReactNode {
  const streamId = useStudio((state) => state.stream?.id);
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
      <ErrorBoundary key={streamId}>
        <Suspense fallback={<Pending query={{ error: undefined }} />}>
          <panel.component />
        </Suspense>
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
export function Dock({ toolset }: { toolset: string }): ReactNode {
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
