import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { cli } from '../test-support/cli';
import { infoOf, streams } from './support/streams';
import { desktopStudio } from './support/studio';

const studio = desktopStudio(streams.vpcc, [1280, 720]);

const dialog = () => studio.page.getByRole('dialog');
const inFolder = (name: string) => path.join(studio.folder, name);

async function write(action: string, name: string) {
  await studio.answerDialogs(inFolder(name));
  await dialog().getByRole('button', { name: action }).click();
  await expect(studio.page.getByText(`Wrote ${name}.`)).toBeVisible();
  return inFolder(name);
}

test('an extract leaves out the attribute, and a start that cannot be is explained', async () => {
  await studio.command('Extract…');
  const first = dialog().getByLabel('First frame');
  await first.fill('1');
  await first.blur();
  await expect(dialog().getByRole('status')).toContainText('cannot start at frame 1');
  await studio.screenshot('cut-extract');
  await first.fill('0');
  await dialog().getByLabel('0: texture').uncheck();
  const { videos } = infoOf(await write('Extract…', 'bare.bin'));
  expect(videos.map(({ component }: any) => component)).not.toContain('attribute');
  expect(videos.map(({ component }: any) => component)).toContain('geometry');
});

test('a stream is joined to itself, and split again', async () => {
  await studio.command('Join Streams…');
  await studio.answerDialogs(streams.vpcc);
  await dialog().getByRole('button', { name: 'Add a stream…' }).click();
  await expect(dialog().getByRole('listitem')).toHaveCount(2);
  await studio.screenshot('cut-join');
  const twice = await write('Join…', 'twice.bin');
  expect(infoOf(twice).frameCount).toBe(2 * infoOf(streams.vpcc).frameCount);

  await studio.open(twice);
  mkdirSync(inFolder('parts'));
  await studio.command('Split…');
  await studio.screenshot('cut-split');
  await studio.answerDialogs(inFolder('parts'));
  await dialog().getByRole('button', { name: 'Split…' }).click();
  await expect(studio.page.getByText(`Wrote ${infoOf(twice).groupCount} parts`)).toBeVisible();
  cli(['join', inFolder('parts'), '-o', inFolder('again.bin')]);
  expect(readFileSync(inFolder('again.bin')).equals(readFileSync(twice))).toBe(true);
});

test('a video is replaced', async () => {
  await studio.open(streams.vpcc);
  cli(['export', streams.vpcc, '--video', inFolder('video')]);
  const geometry = readdirSync(inFolder('video')).find((name) => /geometry\.\w+$/.test(name))!;
  await studio.command('Replace or Add Video (Mux)…');
  await studio.answerDialogs(inFolder(`video/${geometry}`));
  await dialog().getByRole('group', { name: 'atlas0_attribute0', exact: true }).getByRole('button').click();
  await expect(dialog().first()).toContainText(geometry);
  await studio.screenshot('cut-mux');
  const { videos } = infoOf(await write('Write…', 'grey.bin'));
  const sizeOf = (component: string) =>
    videos.find((video: any) => video.component === component && !video.aux).byteLength;
  expect(sizeOf('attribute')).toBe(sizeOf('geometry'));
});
