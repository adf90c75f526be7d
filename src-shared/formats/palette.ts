/** Okabe and Ito's colours, which stay apart under each kind of colour blindness, with purple and grey for their yellow and black. */
export const CATEGORY_COLOURS = [
  '#56b4e9',
  '#e69f00',
  '#009e73',
  '#cc79a7',
  '#0072b2',
  '#d55e00',
  '#aa4499',
  '#999999',
] as const;

export const categoryColour = (index: number): string => CATEGORY_COLOURS[index % CATEGORY_COLOURS.length]!;
