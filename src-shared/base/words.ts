/** A few of many names, for a message. */
export const someOf = (names: readonly string[]): string =>
  names.slice(0, 3).join(', ') + (names.length > 3 ? ` and ${names.length - 3} more` : '');

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
