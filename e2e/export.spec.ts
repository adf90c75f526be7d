import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { decode } from 'fast-png';
import Papa from 'papaparse';
import { cli } from '../test-support/cli';
import { atlasOf, streams } from './support/streams';
import { desktopStudio } from './support/studio';

const studio = desktopStudio(streams.vpcc);
const dialog = () => studio.page.getByRole('dialog', { name: 'Export' });

async function choose(what: string) {
  await studio.command('Export…');
  await dialog().getByLabel('What').selectOption({ label: what });
}

async function exportTo(name: string, { isFolder = false } = {}) {
  const target = path.join(studio.folder, name);
  if (isFolder) mkdirSync(target, { recursive: true });
  await studio.answerDialogs(target);
  await dialog().getByRole('button', { name: 'Export…' }).click();
  return target;
}

const exported = (target: string) =>
  expect(studio.page.getByText(/^Exported/).filter({ hasText: target })).toBeVisible({ timeout: 90_000 });

test('a range of clouds is what the command line writes, and is replaced only after asking', async () => {
  await choose('Point clouds (PLY)');
  await dialog().getByLabel('Frames', { exact: true }).selectOption('range');
  await dialog().getByLabel('Last frame').fill('1');
  await dialog().getByLabel('Patch index').check();
  await studio.screenshot('export');
  const folder = await exportTo('100% clouds', { isFolder: true });
  await exported(folder);

  const expected = path.join(studio.folder, 'expected.ply');
  cli(['export', streams.vpcc, '--frames', '1', '--ply', expected, '--patch-index']);
  const names = readdirSync(folder).sort();
  expect(names.map((name) => name.slice(-8))).toEqual(['0000.ply', '0001.ply']);
  expect(readFileSync(path.join(folder, names[1])).equals(readFileSync(expected))).toBe(true);

  await choose('Point clouds (PLY)');
  await dialog().getByLabel('Frames', { exact: true }).selectOption('all');
  await exportTo('100% clouds');
  const question = studio.page.getByRole('dialog', { name: 'Replace files?' });
  await expect(question).toContainText(names[0]);
  await question.getByRole('button', { name: 'Cancel' }).click();
  expect(readdirSync(folder).sort()).toEqual(names);
});

test("the patch table and the pictures are the current frame's", async () => {
  await studio.goToFrame(2);
  const [{ patches, width, height }] = atlasOf(streams.vpcc, 2).atlases;
  await choose('Patch table (CSV)');
  await dialog().getByLabel('Frames', { exact: true }).selectOption('one');
  const table = await exportTo('patches.csv');
  await exported(table);
  const rows = Papa.parse(readFileSync(table, 'utf8').trim(), { header: true, dynamicTyping: true }).data;
  expect(rows).toMatchObject(patches.map(({ x, y, w, h }) => ({ frame: 2, x, y, w, h })));

  await choose('Pictures (PNG)');
  const folder = await exportTo('pictures', { isFolder: true });
  await exported(folder);
  const depth = readdirSync(folder).find((name) => name.endsWith('geometry_0002.png'))!;
  expect(decode(readFileSync(path.join(folder, depth)))).toMatchObject({ width, height, depth: 16 });
});

test("a movie has the Scene's camera, and a cancelled one leaves no file", async () => {
  await choose('Movie (MP4)');
  await dialog().getByLabel('Frames', { exact: true }).selectOption('one');
  await dialog().getByLabel('Camera').selectOption({ label: 'As in the Scene' });
  const still = await exportTo('still.mp4');
  await exported(still);
  expect(readFileSync(still).toString('latin1')).toMatch(/^.{4}ftyp.*avc1/s);

  await choose('Movie (MP4)');
  await dialog().getByLabel('Camera').selectOption('plain');
  await dialog().getByLabel('Turn').fill('3600');
  await dialog().getByLabel('Turn').blur();
  await studio.screenshot('export-movie');
  const long = await exportTo('long.mp4');
  const isWriting = () => readdirSync(studio.folder).some((name) => name.startsWith('.v3c-studio-'));
  await expect.poll(isWriting, { timeout: 60_000 }).toBe(true);
  await studio.page.getByRole('button', { name: /^Cancel/ }).click();
  await expect.poll(isWriting, { timeout: 60_000 }).toBe(false);
  expect(existsSync(long)).toBe(false);
});
