import type { Locator } from '@playwright/test';

/** The cells of a table's row, by the titles of their columns. */
export async function cellsOf(table: Locator, row: Locator) {
  const [titles, cells] = await Promise.all([
    table.getByRole('columnheader').allTextContents(),
    row.getByRole('gridcell').allTextContents(),
  ]);
  return Object.fromEntries(titles.map((title, i) => [title, cells[i]]));
}
