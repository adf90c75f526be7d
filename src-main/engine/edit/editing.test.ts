import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { writeStream } from '@shared/document/compose';
import { scratchFolder } from '@test/scratch';
import { bitstreamOf, vpccUnits } from '@test/streams';
import { loadUserData } from '../host/user-data';
import editHandlers from '../services/edit';
import { Session } from '../session';

const original = Buffer.from(writeStream(vpccUnits()));
const moveTo = (x: number) => ({ edit: { kind: 'patch', frame: 0, atlas: 0, patch: 0, box: { x } } });
const xIn = (bitstream: any) => bitstream.frame(0).atlases[0].patches[0].box.x;

function workspace() {
  const [folder, home] = [scratchFolder(), scratchFolder()];
  const file = path.join(folder, 'a.bin');
  writeFileSync(file, original);
  /** Each call is a new run of the program. */
  async function start() {
    const session = new Session({ folders: [folder], grants: [], settings: {} }, loadUserData(home));
    onTestFinished(() => session.dispose());
    await session.open({ path: file });
    const ask = async (name: string, params = {}): Promise<any> => {
      const { method, run } = editHandlers.find((each) => each.method.name === `edit.${name}`)!;
      return run(method.params.parse(params), { session, signal: new AbortController().signal, progress() {} });
    };
    return { session, ask };
  }
  const journals = () => readdirSync(path.join(home, 'recovery')).map((name) => path.join(home, 'recovery', name));
  return { folder, file, start, journals };
}

test('edits are shown at once, saved under another name, and undone past the save', async () => {
  const { folder, file, start, journals } = workspace();
  const { session, ask } = await start();
  await ask('apply', moveTo(64));
  expect([xIn(session.stream.bitstream), journals().length]).toEqual([64, 1]);
  const copy = path.join(folder, 'b.bin');
  expect(await ask('save', { path: copy })).toMatchObject({ isUnsaved: false });
  expect([xIn(bitstreamOf(readFileSync(copy))), readFileSync(file), journals()]).toEqual([64, original, []]);
  await ask('goTo', { position: 0 });
  expect(session.summary!.isEdited).toBe(false);
  expect((await ask('apply', moveTo(32))).history).toMatchObject({ position: 1, isUnsaved: true });
});

test('the original is replaced only when that is asked for, and nothing outside the allowed folder', async () => {
  const { file, start } = workspace();
  const { session, ask } = await start();
  await ask('apply', moveTo(64));
  expect([await ask('save', { path: file }), readFileSync(file)]).toEqual(['is-original', original]);
  await expect(ask('save', { path: path.join(scratchFolder(), 'b.bin') })).rejects.toThrow(/outside the folders/);
  expect(await ask('save', { path: file, replacesOriginal: true })).toMatchObject({ steps: [] });
  expect([xIn(bitstreamOf(readFileSync(file))), xIn(session.stream.bitstream)]).toEqual([64, 64]);
});

test('a later run recovers the edits with what was undone, but not on a file that has changed', async () => {
  const { file, start } = workspace();
  const first = await start();
  for (const x of [64, 96]) await first.ask('apply', moveTo(x));
  const journal = await first.ask('goTo', { position: 1 });
  const { session, ask } = await start();
  expect(await ask('history')).toMatchObject({ recoverable: 1, steps: [] });
  expect([(await ask('restore')).steps.length, xIn(session.stream.bitstream)]).toEqual([2, 64]);
  writeFileSync(file, writeStream(vpccUnits({ asps: { asps_frame_width: 512 } })));
  const last = await start();
  expect((await last.ask('history')).recoverable).toBe(0);
  await expect(last.ask('restore', { journal })).rejects.toThrow(/has changed/);
});

test('a recovery file of a newer version is refused, and kept', async () => {
  const { start, journals } = workspace();
  await (await start()).ask('apply', moveTo(64));
  writeFileSync(journals()[0]!, '{"version":2,"value":{}}');
  const { ask } = await start();
  expect(await ask('history')).toMatchObject({ recoverable: 0, problem: expect.stringMatching(/newer/) });
  await ask('forget');
  expect(journals()).toHaveLength(1);
});
