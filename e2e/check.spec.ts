import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { decode } from 'fast-png';
import { cli } from '../test-support/cli';
import { streams } from './support/streams';
import { desktopStudio } from './support/studio';
import { cellsOf } from './support/table';

const studio = desktopStudio(streams.vpcc);
const scratch = (name: string) => path.join(studio.folder, name);
const reportOf = (file: string, ...flags: string[]) => cli(['check', file, '--json', ...flags]).json().files[0];
const findings = () => studio.panel('findings');
const conformance = () => studio.panel('conformance');
const tab = (title: string) => studio.page.locator('.dv-tab', { hasText: title }).click();

async function showConformance(view: string) {
  await tab('Conformance');
  await conformance().getByRole('button', { name: view, exact: true }).click();
}

test.describe.configure({ mode: 'serial' });

test('the level table and the hashes are those of the command line, with the points once the video is checked', async () => {
  const { profiles, hashes } = reportOf(streams.vpcc);
  const points = profiles[0].limits.find(({ id }: any) => id === 'projectedPoints');
  await showConformance('Level');
  await expect(conformance().getByLabel('Profile')).toContainText(
    `Lowest level that fits${profiles[0].lowestLevel.main}`,
  );
  const table = conformance().getByRole('grid');
  const row = table.getByRole('row').filter({ hasText: points.name });
  expect(await cellsOf(table, row)).toMatchObject({ Worst: '–' });

  await conformance().getByRole('button', { name: 'Check video' }).click();
  await expect(conformance()).toContainText('Video checked', { timeout: 60_000 });
  expect(await cellsOf(table, row)).toMatchObject({
    Worst: points.worst.toLocaleString('en-US'),
    Allowed: points.limit.toLocaleString('en-US'),
  });
  await row.click();
  await expect(studio.page.getByRole('textbox', { name: 'Frame', exact: true })).toHaveValue(`${points.place.frame}`);
  await studio.screenshot('check-level');

  await showConformance('Hashes');
  await expect(table.locator('.list-row')).toHaveCount(hashes.length);
  expect(await cellsOf(table, table.locator('.list-row').first())).toMatchObject({
    Form: hashes[0].form,
    Matched: `${hashes[0].matched}`,
    Failed: '0',
  });
  await studio.screenshot('check-hashes');
});

test('a bit rate that is too low makes the buffer run dry, in the plot and in the findings', async () => {
  await showConformance('HRD');
  await expect(conformance().getByRole('status')).toContainText('No fault');
  await studio.screenshot('check-hrd-level');
  for (const [label, value] of [
    ['Initial delay', '0.1'],
    ['Size of the coded atlas buffer', '6000'],
    ['Bit rate', '20000'],
  ]) {
    await conformance().getByLabel(label).fill(value);
    await conformance().getByLabel(label).press('Enter');
  }
  const expected = reportOf(
    streams.vpcc,
    ...'--no-decode --hrd-delay 0.1 --hrd-cab-size 6000 --hrd-bit-rate 20000'.split(' '),
  );
  const { faultCount } = expected.profiles[0].hrd.find(({ type }: any) => type === 'II');
  expect(faultCount).toBeGreaterThan(1);
  await expect(conformance().getByRole('status')).toContainText(`${faultCount} faults`);
  const { data, channels } = decode(
    await conformance()
      .getByRole('img', { name: /fullness/ })
      .screenshot(),
  );
  let curvePixels = 0;
  for (let at = 0; at < data.length; at += channels)
    curvePixels += Number(data[at + 2] > 200 && data[at + 2] > data[at] + 90);
  expect(curvePixels).toBeGreaterThan(200);

  await tab('Findings');
  await expect(findings().getByRole('button', { name: `${expected.counts.error} errors` })).toBeVisible();
  await studio.screenshot('check-hrd');
  await conformance().getByRole('button', { name: 'Reset' }).click();
  await expect(findings().getByRole('button', { name: '0 errors', exact: true })).toBeVisible();
});

test('a finding leads to its patch; filters, the strict switch and the export follow the report', async () => {
  cli(['dump', streams.vpcc, '-o', scratch('a.json')]);
  let seen = 0;
  const text = readFileSync(scratch('a.json'), 'utf8').replaceAll(/("pdu_2d_pos_x": *)\d+/g, (all, name) =>
    ++seen === 3 ? `${name}500` : all,
  );
  writeFileSync(scratch('b.json'), text);
  cli(['build', scratch('b.json'), '-o', scratch('stray.bin')]);
  await studio.open(scratch('stray.bin'));
  await studio.goToFrame(1);
  await tab('Findings');
  const rows = findings().locator('.list-row');
  await findings().getByLabel('Filter the findings').fill('outside-tile');
  await expect(rows).toHaveCount(1);
  await rows.click();
  await expect(findings().getByLabel('Finding details')).toContainText('V3C 9.2.5.1');
  await expect(studio.page.getByRole('textbox', { name: 'Frame', exact: true })).toHaveValue('0');
  await expect(studio.page.getByRole('treeitem', { selected: true })).toContainText('patch_information_data[2]');
  await findings().getByLabel('Filter the findings').fill('');
  await findings()
    .getByRole('button', { name: /^\d+ errors$/ })
    .click();
  await expect(rows.getByRole('img', { name: 'error' })).toHaveCount(0);
  await findings()
    .getByRole('button', { name: /^\d+ errors$/ })
    .click();
  await studio.command('Switch Between Dark and Light');
  await showConformance('HRD');
  await studio.screenshot('check-findings-light');

  const strict = reportOf(scratch('stray.bin'), '--no-decode', '--strict');
  await findings().getByRole('button', { name: 'Strict' }).click();
  await expect(findings().getByRole('button', { name: '0 notes', exact: true })).toBeVisible();

  await studio.answerDialogs(scratch('report.json'));
  await findings().getByRole('button', { name: 'Export the report' }).click();
  await studio.page.getByRole('menuitem', { name: 'JSON…' }).click();
  await expect(studio.page.getByText('The report is in')).toBeVisible();
  expect(JSON.parse(readFileSync(scratch('report.json'), 'utf8')).files[0].findings).toEqual(strict.findings);
});
