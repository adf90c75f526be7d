import { traitsOf, type Toolset } from '@shared/toolsets';
import type { Area } from '../features/feature';

/** Panels that share a place, by their IDs or as all of an area; the first is in front. `share` is of the height. */
export interface Slot {
  share: number;
  panels: string[] | Area;
}

export interface Layout {
  id: string;
  title: string;
  hint: string;
  needsViews?: boolean;
  /** `share` is of the width. A column gives what is beyond `widest` pixels to those that have no such bound. */
  columns: { share: number; widest?: number; slots: Slot[] }[];
}

const whole = (...panels: string[]): Slot[] => [{ share: 1, panels }];
const split = (share: number, top: Slot['panels'], bottom: Slot['panels']): Slot[] => [
  { share, panels: top },
  { share: 1 - share, panels: bottom },
];

/** The Inspector's steps need the whole height. */
const BESIDE_PICTURES = { share: 0.3, widest: 470, slots: whole('inspector', 'patches', 'stream', 'findings') };

export const OVERVIEW: Layout = {
  id: 'overview',
  title: 'Overview',
  hint: 'All sides of a selection at once',
  columns: [
    { share: 0.31, widest: 620, slots: split(0.61, 'left', 'left-bottom') },
    { share: 0.38, slots: split(0.61, 'centre', 'centre-bottom') },
    { share: 0.31, slots: split(0.61, 'right', 'right-bottom') },
  ],
};

/** In the order of their keys. */
export const LAYOUTS: Layout[] = [
  OVERVIEW,
  {
    id: 'syntax',
    title: 'Syntax',
    hint: 'The tree at full height, with the bits and the findings',
    columns: [
      { share: 0.4, slots: whole('stream') },
      { share: 0.33, slots: split(0.5, ['hex', 'text'], ['findings', 'patches', 'views', 'bookmarks']) },
      { share: 0.27, widest: 470, slots: whole('inspector') },
    ],
  },
  {
    id: 'atlas',
    title: 'Atlas',
    hint: 'The decoded pictures, large',
    columns: [{ share: 0.7, slots: whole('atlas', 'pruned-views', 'statistics') }, BESIDE_PICTURES],
  },
  {
    id: '3d',
    title: '3D',
    hint: 'The reconstruction, large',
    columns: [{ share: 0.7, slots: whole('scene', 'viewport') }, BESIDE_PICTURES],
  },
  {
    id: 'views',
    title: 'Views',
    hint: 'The cameras of a MIV stream, and what they see',
    needsViews: true,
    columns: [
      { share: 0.64, slots: split(0.7, ['viewport', 'pruned-views', 'atlas'], ['views', 'patches']) },
      { share: 0.36, widest: 560, slots: split(0.45, ['scene'], ['inspector', 'stream']) },
    ],
  },
  {
    id: 'compare',
    title: 'Compare',
    hint: 'This stream against another',
    columns: [
      { share: 0.74, slots: whole('compare', 'rd') },
      { share: 0.26, widest: 440, slots: whole('inspector', 'stream', 'patches') },
    ],
  },
  {
    id: 'edit',
    title: 'Edit',
    hint: 'What can be changed, and the list of changes',
    columns: [
      { share: 0.3, widest: 560, slots: split(0.55, ['stream'], ['text', 'hex']) },
      { share: 0.45, slots: split(0.7, ['atlas', 'scene'], ['edits', 'patches', 'views', 'findings']) },
      { share: 0.25, widest: 440, slots: whole('inspector') },
    ],
  },
];

export const layoutShortcut = (layout: Layout): string => `Alt+Digit${LAYOUTS.indexOf(layout)}`;

export const suits = ({ needsViews }: Layout, toolset: Toolset | undefined): boolean =>
  !needsViews || traitsOf(toolset).hasViews;
