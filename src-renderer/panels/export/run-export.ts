import type { z } from 'zod';
import { literalPattern, stemOf } from '@shared/formats/pattern';
import { exportService, type ExportResult } from '@shared/protocol/export';
import { confirm } from '../../components/dialog';
import { plural } from '../../components/format';
import { call } from '../../engine/client';
import { choosePath } from '../../host/choose';
import { addFindings } from '../../store/studio';
import { runTask } from '../../store/tasks';
import { toast } from '../../store/toasts';
import { KINDS } from './kinds';

export type ExportChoice = Omit<z.infer<typeof exportService.run.params>, 'target' | 'mayReplace'>;

export interface Destination {
  target: string;
  /** A dialog for saving has asked already. */
  mayReplace: boolean;
}

export async function chooseDestination(
  { kind, first, last }: ExportChoice,
  streamName: string,
  ending: string,
): Promise<Destination | undefined> {
  const { title, output } = KINDS[kind];
  const stem = stemOf(streamName);
  if (output === 'folder' || (output === 'series' && last > first)) {
    const folder = await choosePath({ kind: 'folder', title: `Export into a folder: ${title}` });
    if (folder === undefined) return undefined;
    const separator = folder.startsWith('/') ? '/' : '\\';
    return {
      target: output === 'folder' ? folder : `${literalPattern(folder)}${separator}${stem}_%04d${ending}`,
      mayReplace: false,
    };
  }
  const number = output === 'series' ? `_${String(first).padStart(4, '0')}` : '';
  const filters = [{ name: title, extensions: [ending.split('.').at(-1)!] }];
  const file = await choosePath({
    kind: 'save',
    title: `Export: ${title}`,
    defaultName: stem + number + ending,
    filters,
  });
  return file === undefined
    ? undefined
    : { target: output === 'series' || kind === 'cameras' ? literalPattern(file) : file, mayReplace: true };
}

function announce({ files, skipped, findings, notes }: ExportResult): void {
  addFindings(findings);
  const [file = ''] = files;
  const written = files.length === 1 ? file : `${plural(files.length, 'file')} to ${file.replace(/[/\\][^/\\]*$/, '')}`;
  if (files.length > 0) toast('success', `Exported ${written}`);
  if (skipped.length > 0)
    toast(
      'warning',
      `${plural(skipped.length, 'frame')} could not be exported: ${findings[0]?.message ?? 'there is no video'}.`,
    );
  else if (findings.some(({ severity }) => severity !== 'note'))
    toast('warning', 'The exported frames have faults. See Findings.');
  if (notes[0]) toast('warning', notes[0]);
}

/** Runs in the status bar, where it can be cancelled. */
export async function runExport(choice: ExportChoice, destination: Destination): Promise<void> {
  const result = await runTask('Exporting', (options) =>
    call(exportService.run, { ...choice, ...destination }, options),
  );
  if (!result) return;
  if (!('existing' in result)) return announce(result);
  const question = `${result.existing} is in that folder already. Replace it, and any other file that has the name of an exported one?`;
  if (await confirm('Replace files?', question, 'Replace'))
    await runExport(choice, { ...destination, mayReplace: true });
}
