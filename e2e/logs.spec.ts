import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { fixtureFile } from '../test-support/corpus';
import { desktopStudio } from './support/studio';
import { cellsOf } from './support/table';

const studio = desktopStudio();

test('the Conformance panel names the frame and stage at which the logs beside a stream differ', async () => {
  const file = path.join(studio.folder, 'hash-md5.bin');
  copyFileSync(fixtureFile('corpus/vpcc/hash-md5.bin'), file);
  for (const log of readdirSync(fixtureFile('logs/vpcc')).filter((name) => name.startsWith('hash-md5'))) {
    const text = readFileSync(fixtureFile(`logs/vpcc/${log}`), 'utf8');
    writeFileSync(
      path.join(studio.folder, log),
      log.includes('rec_pcframe') ? text.replace(/\w{32}\s*$/, 'bad') : text,
    );
  }
  await studio.open(file);
  await studio.command('Show Conformance');
  const panel = studio.panel('conformance');
  await panel.getByRole('button', { name: 'Logs', exact: true }).click();
  const verdict = panel.getByRole('status', { name: 'Logs' });
  await expect(verdict).toContainText('No value that was compared differs');

  await panel.getByRole('button', { name: 'Check video' }).click();
  await expect(verdict).toContainText('first differ at frame 1, final points: MD5checksum is bad', { timeout: 60_000 });
  const table = panel.getByRole('grid');
  const row = table.getByRole('row').filter({ hasText: 'rec_pcframe' });
  expect(await cellsOf(table, row)).toMatchObject({ Matched: '3', Failed: '1', Unchecked: '0' });
  await row.click();
  await expect(studio.page.getByRole('textbox', { name: 'Frame', exact: true })).toHaveValue('1');
  await studio.screenshot('check-logs');
});
