import type { ComponentType } from 'react';
import type { View } from '@shared/atlas/view';
import type { SyntaxAddress } from '@shared/base/findings';
import type { TreeRow } from '@shared/inspect/syntax-tree';
import type { MenuName } from '@shared/protocol/desktop';
import type { OpenStream } from '@shared/protocol/session';
import type { MenuItem } from '../components/popover';
import type { Studio } from '../store/studio';

/** The places of the first layout: three columns of two. */
export type Area = 'left' | 'left-bottom' | 'centre' | 'centre-bottom' | 'right' | 'right-bottom';

export interface Panel {
  id: string;
  title: string;
  /** Mounted only while it is visible and a stream is open. It may be `lazy`. */
  component: ComponentType;
  area: Area;
  /** Among the tabs of its area; the lowest is in front. */
  order: number;
  /** Only for streams that have views. */
  needsViews?: boolean;
  /** Left out of the first layout; `showPanel` opens it. */
  isOptional?: boolean;
  /** Of the command that shows it. */
  shortcut?: string;
}

export interface Command {
  id: string;
  title: string;
  menu?: MenuName;
  /** Commands of one section stand together in their menu, and sections by name; those from `8` come last. */
  section?: string;
  /** As tinykeys writes it: `$mod+Shift+KeyE`. It rests while the user types in a field, unless it has `$mod`. */
  shortcut?: string;
  /** By default, whenever a stream is open. */
  isEnabled?(studio: Studio): boolean;
  /** A failure becomes a toast. */
  run(): unknown;
}

/** An entry in the context menu of a row of the Stream tree. */
export interface TreeAction {
  title: string;
  appliesTo(row: TreeRow): boolean;
  run(row: TreeRow): unknown;
}

/** What a folder in `panels/` adds to the window, as the default export of its `feature.ts` or `feature.tsx`. */
export interface Feature {
  panels?: Panel[];
  commands?: Command[];
  statusItems?: ComponentType[];
  /** For the help sheet: the keys and gestures that its panels handle themselves. */
  keyHelp?: { title: string; keys: (readonly [action: string, keys: string])[] };
  treeActions?: TreeAction[];
  /** Makes the values in the Stream tree editable. `text` is what the user typed. */
  valueEditor?: { canEdit(row: TreeRow): boolean; commit(row: TreeRow, text: string): Promise<unknown> };
  /** A second mode of the Text panel, for the selected unit. */
  textEditor?: ComponentType<{ address: SyntaxAddress }>;
  /** Makes the Views table editable. `changed` is the view with the value that the user typed. */
  editView?(changed: View, before: View): Promise<unknown>;
  /** Entries in the context menu of a stream's tab. */
  tabActions?(tab: OpenStream): MenuItem[];
  /** Asked before a tab or the window closes. `confirm` is about the tab that is shown, and gives whether to go on. */
  closeGuard?: { isUnsaved(tab: number): boolean; confirm(): Promise<boolean> };
  /** Called when a new engine has opened a tab's file again, after the one before it died. */
  onEngineRestart?(tab: number): unknown;
  /** Called once, when the engine is there. */
  setUp?(): void;
}

/** Filled at start-up. */
export const features: Feature[] = [];

/** What the features give for one key. */
export const contributions = <K extends keyof Feature>(key: K): NonNullable<Feature[K]>[] =>
  features.map((feature) => feature[key]).filter((each) => each !== undefined);
