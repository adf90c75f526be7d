import type { DockviewApi, IDockviewPanel, SerializedDockview } from 'dockview-react';
import { z } from 'zod';
import { sumOf } from '@shared/base/math';
import type { Toolset } from '@shared/toolsets';
import { panelsFor } from '../features/commands';
import type { Panel } from '../features/feature';
import { usePanelRequest, type PanelRequest } from '../store/layout';
import { remembered } from '../store/preferences';
import { useStudio } from '../store/studio';
import { LAYOUTS, OVERVIEW, suits, type Layout, type Slot } from './layouts';

/** For each toolset and layout: the dock's own description, and the panels that there were when it was saved. */
const useLayouts = remembered(
  'layouts',
  z.record(z.string(), z.object({ dock: z.unknown(), known: z.array(z.string()) })),
  {},
);
export const useLayoutChoice = remembered('layout', z.object({ id: z.string() }), { id: OVERVIEW.id });

export const layoutFor = (id: string, toolset: Toolset | undefined): Layout =>
  LAYOUTS.find((layout) => layout.id === id && suits(layout, toolset)) ?? OVERVIEW;

let managed: { api: DockviewApi; toolset: Toolset; layout: Layout } | undefined;
/** The panels that `bringForward` has covered. */
const covered = new Set<string>();

const available = (): Panel[] => panelsFor(useStudio.getState());

/** A version that had only one layout stored it under the toolset's name. */
const keyOf = (toolset: Toolset, layout: Layout): string => (layout === OVERVIEW ? toolset : `${toolset} ${layout.id}`);

const panelsIn = ({ panels }: Slot): Panel[] =>
  typeof panels === 'string'
    ? available().filter(({ area, isOptional }) => area === panels && !isOptional)
    : panels.flatMap((wanted) => available().filter(({ id }) => id === wanted));

const panelsOf = ({ columns }: Layout): Panel[] => columns.flatMap(({ slots }) => slots.flatMap(panelsIn));

function describe(layout: Layout, { width, height }: DockviewApi): SerializedDockview {
  const bounded = layout.columns.map(({ share, widest = Infinity }) => Math.min(widest, share * width));
  const freeShare = sumOf(layout.columns, ({ share, widest }) => (widest ? 0 : share));
  const spare = width - sumOf(bounded);
  const columns = layout.columns.map(({ share, widest, slots }, i) => ({
    type: 'branch',
    size: bounded[i]! + (widest ? 0 : (spare * share) / freeShare),
    data: slots.flatMap((slot, j) => {
      const views = panelsIn(slot).map(({ id }) => id);
      const data = { id: `slot-${i}-${j}`, views, activeView: views[0] };
      return views.length > 0 ? [{ type: 'leaf', size: slot.share * height, data }] : [];
    }),
  }));
  const root = { type: 'branch', data: columns.filter(({ data }) => data.length > 0) };
  const panels = panelsOf(layout).map(({ id, title }) => [id, { id, title, contentComponent: 'panel' }]);
  return {
    grid: { width, height, orientation: 'HORIZONTAL', root },
    panels: Object.fromEntries(panels),
    activeGroup: 'slot-0-0',
  } as SerializedDockview;
}

/** Beside the others of its area, wherever the user has put them; else a picture where there is most room. */
function addPanel(api: DockviewApi, { id, title, area }: Panel, inactive: boolean): void {
  const neighbour = available().find((other) => other.area === area && api.getPanel(other.id));
  const bySize = [...api.groups].sort((a, b) => b.width * b.height - a.width * a.height);
  const group = api.getPanel(neighbour?.id ?? '')?.group ?? bySize.at(/^(centre|right)$/.test(area) ? 0 : -1);
  api.addPanel({ id, title, inactive, component: 'panel', ...(group && { position: { referenceGroup: group } }) });
}

function arrange(isFresh: boolean): void {
  if (!managed) return;
  const { api, toolset, layout } = managed;
  const saved = isFresh ? undefined : useLayouts.getState()[keyOf(toolset, layout)];
  covered.clear();
  try {
    if (saved) {
      api.fromJSON(saved.dock as SerializedDockview);
      const panels = available();
      for (const shown of api.panels) if (!panels.some(({ id }) => id === shown.id)) api.removePanel(shown);
      for (const panel of panelsOf(layout))
        if (!saved.known.includes(panel.id) && !api.getPanel(panel.id)) addPanel(api, panel, true);
    }
  } catch {
    api.clear();
  }
  if (!saved || api.panels.length === 0) api.fromJSON(describe(layout, api));
}

function remember(): void {
  if (managed?.toolset !== (useStudio.getState().stream?.toolset ?? 'unknown')) return;
  const { api, toolset, layout } = managed;
  useLayouts.setState({ [keyOf(toolset, layout)]: { dock: api.toJSON(), known: available().map(({ id }) => id) } });
}

export const resetLayout = (): void => arrange(true);

const elementOf = (id: string): HTMLElement | null => document.querySelector(`[data-panel="${id}"]`);

/** For keyboard users. The panel is drawn first, and may take the focus itself. */
function focusPanel(id: string, tries = 20): void {
  setTimeout(() => {
    const [element, focused] = [elementOf(id), document.activeElement];
    if (managed?.api.activePanel?.id !== id || document.querySelector('dialog, .floating')) return;
    if (focused !== element && element?.contains(focused)) return;
    if (tries < 20 && focused !== element && focused !== document.body) return;
    const inner = element?.querySelector<HTMLElement>(
      '[tabindex="0"], .monaco-editor :is(textarea, .native-edit-context)',
    );
    (inner ?? element)?.focus();
    if (!inner && tries > 0) focusPanel(id, tries - 1);
  }, 50);
}

/** After the panels have been made anew, which drops the focus. */
export function focusActivePanel(): void {
  setTimeout(() => managed?.api.activePanel && focusPanel(managed.api.activePanel.id));
}

export function switchLayout(id: string): void {
  useLayoutChoice.setState({ id });
  if (!managed || managed.layout.id === id) return;
  remember();
  managed.layout = layoutFor(id, managed.toolset);
  arrange(false);
  focusActivePanel();
}

export function toggleMaximised(): void {
  if (managed?.api.hasMaximizedGroup()) managed.api.exitMaximizedGroup();
  else managed?.api.activePanel?.api.maximize();
}

/** Moves the focus to the next of the panels that are in front. */
export function focusNextPanel(step: number): void {
  const shown = managed?.api.groups.flatMap(({ activePanel }) => (activePanel?.api.isVisible ? activePanel : [])) ?? [];
  const next = shown.at((shown.findIndex((panel) => panel === managed?.api.activePanel) + step) % shown.length);
  next?.api.setActive();
  if (next) focusPanel(next.id);
}

function show(api: DockviewApi, id: string): void {
  const panel = available().find((each) => each.id === id);
  if (panel && !api.getPanel(id)) addPanel(api, panel, false);
  const shown = api.getPanel(id);
  if (api.hasMaximizedGroup() && !shown?.api.isMaximized()) api.exitMaximizedGroup();
  shown?.api.setActive();
  focusPanel(id);
}

function uncover(panel: IDockviewPanel | undefined): void {
  const front = panel?.group.activePanel;
  if (!panel || !front || front === panel) return;
  const element = elementOf(front.id);
  const target = window.event?.target;
  const isInUse = target instanceof Node ? element?.contains(target) : element?.contains(document.activeElement);
  // What is chosen from a menu was asked for in the panel below it.
  const isOfMenu = panel.group.api.isActive && document.querySelector('.floating, dialog');
  if (isInUse || isOfMenu) return;
  covered.delete(panel.id);
  covered.add(front.id);
  panel.group.model.openPanel(panel, { skipSetGroupActive: true });
}

function answer(api: DockviewApi, { id, kind }: PanelRequest): void {
  if (kind === 'show') show(api, id);
  else if (kind === 'forward' || covered.has(id)) uncover(api.getPanel(id));
}

/** Lays the dock out as it was last time, and keeps it remembered until the function that comes back is called. */
export function manageDock(api: DockviewApi, toolset: Toolset): () => void {
  const own = (managed = { api, toolset, layout: layoutFor(useLayoutChoice.getState().id, toolset) });
  arrange(false);
  const changes = api.onDidLayoutChange(remember);
  const stopRequests = usePanelRequest.subscribe(({ request }) => request && answer(api, request));
  return () => {
    changes.dispose();
    stopRequests();
    if (managed === own) managed = undefined;
  };
}
