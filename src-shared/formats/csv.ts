import Papa from 'papaparse';

export type Cell = string | number | boolean | undefined;

/** Rows of CSV. Text that a spreadsheet would run as a formula gets a quote in front; numbers stay numbers. */
export const csvRows = (rows: Cell[][]): string =>
  rows.length > 0 ? `${Papa.unparse(rows, { escapeFormulae: /^[=+\-@\t\r]/, newline: '\n' })}\n` : '';
