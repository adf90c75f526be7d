import { largestOf } from '../base/math';

/** Aligned columns; those that hold numbers go to the right. */
export function table(rows: readonly (readonly (string | number)[])[]): string {
  const columns = (rows[0] ?? []).map((_, i) => ({
    width: largestOf(rows, (row) => String(row[i] ?? '').length),
    isNumeric: rows.some((row) => typeof row[i] === 'number'),
  }));
  const cell = (value: string | number, i: number): string =>
    String(value)[columns[i]!.isNumeric ? 'padStart' : 'padEnd'](columns[i]!.width);
  return rows.map((row) => `${row.map(cell).join('  ').trimEnd()}\n`).join('');
}
