import type { DockviewApi, SerializedDockview } from 'dockview-react';
import { z } from 'zod';
import { panelsFor } from '../features/commands';
import type { Area, Panel } from '../features/feature';
import { usePanelRequest } from '../store/layout';
import { remembered } from '../store/preferences';
import { useStudio } from '../store/studio';

/** For each toolset: the dock's own description, and the panels that there were when it was saved. */
const useLayouts = remembered(
  'layouts',
  z.record(z.string(), z.object({ dock: z.unknown(), known: z.array(z.string()) })),
  {},
);

/** The first layout. */
const COLUMNS: [top: Area, bottom: Area][] = [
  ['left', 'left-bottom'],
  ['centre', 'centre-bottom'],
  ['right', 'right-bottom'],
];
/** Beyond this width, the room goes to the pictures rather than to the tree. */
const WIDEST_TREE = 620;
const TOP_SHARE = 0.61;

let dock: DockviewApi | undefined;

const available = (): Panel[] => panelsFor(useStudio.getState());

function firstLayout({ width, height }: DockviewApi): SerializedDockview {
  const panels = available().filter(({ isOptional }) => !isOptional);
  const leaf = (area: Area, share: number) => {
    const views = panels.filter((panel) => panel.area === area).map(({ id }) => id);
    return views.length > 0
      ? [{ type: 'leaf', size: share * height, data: { id: area, views, activeView: views[0] } }]
      : [];
  };
  const left = Math.min(WIDEST_TREE, 0.31 * width);
  const widths = [left, 0.55 * (width - left), 0.45 * (width - left)];
  const columns = COLUMNS.map(([top, bottom], i) => ({
    type: 'branch',
    size: widths[i],
    data: [...leaf(top, TOP_SHARE), ...leaf(bottom, 1 - TOP_SHARE)],
  })).filter(({ data }) => data.length > 0);
  return {
    grid: { width, height, orientation: 'HORIZONTAL', root: { type: 'branch', data: columns } },
    panels: Object.fromEntries(panels.map(({ id, title }) => [id, { id, title, contentComponent: 'panel' }])),
    activeGroup: 'left',
  } as SerializedDockview;
}

/** Beside the others of its area, wherever the user has put them. */
function addPanel(api: DockviewApi, { id, title, area }: Panel, inactive: boolean): void {
  const neighbour = available().find((other) => other.area === area && api.getPanel(other.id));
  api.addPanel({
    id,
    title,
    inactive,
    component: 'panel',
    position: neighbour ? { referencePanel: neighbour.id } : { direction: 'right' },
  });
}

function restore(api: DockviewApi, { dock: saved, known }: { dock: unknown; known: string[] }): void {
  api.fromJSON(saved as SerializedDockview);
  const panels = available();
  for (const shown of api.panels) if (!panels.some(({ id }) => id === shown.id)) api.removePanel(shown);
  for (const panel of panels)
    if (!known.includes(panel.id) && !panel.isOptional && !api.getPanel(panel.id)) addPanel(api, panel, true);
}

export const resetLayout = (): void => dock?.fromJSON(firstLayout(dock));

export function toggleMaximised(): void {
  if (dock?.hasMaximizedGroup()) dock.exitMaximizedGroup();
  else dock?.activePanel?.api.maximize();
}

function show(api: DockviewApi, id: string): void {
  const panel = available().find((each) => each.id === id);
  if (panel && !api.getPanel(id)) addPanel(api, panel, false);
  const shown = api.getPanel(id);
  if (api.hasMaximizedGroup() && !shown?.api.isMaximized()) api.exitMaximizedGroup();
  shown?.api.setActive();
  // For keyboard users. The panel is drawn first, and may take the focus itself.
  setTimeout(() => {
    const element = document.querySelector(`[data-panel="${id}"]`);
    if (!element?.contains(document.activeElement) && !document.querySelector('dialog, .floating'))
      (element?.querySelector<HTMLElement>('[tabindex="0"]') ?? (element as HTMLElement | null))?.focus();
  }, 50);
}

/** Lays the dock out as it was last time, and keeps it remembered until the function that comes back is called. */
export function manageDock(api: DockviewApi, toolset: string): () => void {
  dock = api;
  const saved = useLayouts.getState()[toolset];
  try {
    if (saved) restore(api, saved);
  } catch {
    api.clear();
  }
  if (api.panels.length === 0) resetLayout();
  const known = available().map(({ id }) => id);
  const changes = api.onDidLayoutChange(() => useLayouts.setState({ [toolset]: { dock: api.toJSON(), known } }));
  const stopRequests = usePanelRequest.subscribe(({ request }) => request && show(api, request.id));
  return () => {
    changes.dispose();
    stopRequests();
    dock = undefined;
  };
}
