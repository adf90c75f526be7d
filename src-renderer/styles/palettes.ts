export { CATEGORY_COLOURS, categoryColour } from '@shared/formats/palette';

/** The same in the tree, the timeline and the statistics. */
export const COMPONENT_COLOURS = {
  atlas: '#e69f00',
  occupancy: '#cc79a7',
  geometry: '#009e73',
  attribute: '#56b4e9',
  packed: '#0072b2',
} as const;

/** The value of a token such as `--accent`, for drawing on a canvas. Read it again when the theme changes. */
export const themeColour = (token: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(token).trim();
