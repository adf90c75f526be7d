import { toast } from '../store/toasts';

/** `what` names it for the user, as in `the table`. */
export async function copyText(text: string, what: string): Promise<void> {
  await navigator.clipboard.writeText(text);
  toast('success', `Copied ${what}.`);
}

/** Takes a PNG. Call it within the user's click or key, with a promise if the picture is not there yet. */
export async function copyImage(png: Blob | Promise<Blob>, what = 'the picture'): Promise<void> {
  await navigator.clipboard.write([new ClipboardItem({ 'image/png': png })]);
  toast('success', `Copied ${what}.`);
}

/** Rows with tabs between their cells, as a spreadsheet takes them. Text that it would run as a formula gets a quote. */
export function tabbed(rows: readonly (readonly (string | number | undefined)[])[]): string {
  const cell = (value: string | number = ''): string => {
    const text = String(value).replaceAll(/[\t\r\n]+/g, ' ');
    return /^[=+\-@]./.test(text) && Number.isNaN(Number(text)) ? `'${text}` : text;
  };
  return rows.map((row) => `${row.map((value) => cell(value)).join('\t')}\n`).join('');
}
