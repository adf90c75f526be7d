import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { memorySource } from '@shared/base/byte-source';
import { InputError } from '@shared/base/errors';
import { writeStream } from '@shared/document/compose';
import { editService } from '@shared/protocol/edit';
import { sessionService, streamChanged } from '@shared/protocol/session';
import { streamService } from '@shared/protocol/stream';
import { syntaxService } from '@shared/protocol/syntax';
import { scratchFolder } from '@test/scratch';
import { idrTile, intra, vpccUnits } from '@test/streams';
import { attachEngine, call, detachEngine, onEngineEvent } from '../../src-renderer/engine/client';
import { connectWindow } from './host/connect';
import { loadUserData } from './host/user-data';
import { Session, sessionState } from './session';

const streamWith = (x: number) => writeStream(vpccUnits({ nals: [idrTile([intra(x, 0, 1, 1)])] }));
const patchX = async () => (await call(streamService.patches, { frame: 0 }))[0]!.box.x;

/** The window's client, joined to an engine in this process that has a stream open. */
async function connected() {
  const folder = scratchFolder();
  const file = path.join(folder, 'a.bin');
  writeFileSync(file, streamWith(1));
  const session = new Session(
    { folders: [folder], grants: [], settings: {} },
    loadUserData(path.join(folder, '.home')),
  );
  const ends: any[] = [];
  const channel = (own: number) => ({
    post: (bytes: any) => queueMicrotask(() => ends[1 - own](bytes)),
    on: (listener: any) => void (ends[own] = listener),
  });
  connectWindow(session, channel(0));
  attachEngine(channel(1));
  onTestFinished(() => session.dispose());
  await call(sessionService.open, { path: file });
  return { session, folder, file };
}

test('errors keep their kind, and parameters are validated', async () => {
  await connected();
  await expect(call(streamService.patches, { frame: 5 })).rejects.toEqual(
    new InputError('There is no frame 5: the stream has frames 0 to 0.'),
  );
  await expect(call(streamService.patches, { frame: -1 })).rejects.toThrow(/cannot use its parameters/);
  await expect(call(syntaxService.bytes, { byteOffset: 0, byteLength: 2 ** 31 })).rejects.toThrow(
    /cannot use its parameters/,
  );
});

test('a call is cancelled by its signal, and by the loss of the engine', async () => {
  await connected();
  const controller = new AbortController();
  const onProgress = vi.fn();
  const search = call(syntaxService.search, { query: 'pdu', most: 1 }, { signal: controller.signal, onProgress });
  controller.abort();
  await expect(search).rejects.toMatchObject({ name: 'AbortError' });
  expect(onProgress).not.toHaveBeenCalled();
  const found = await call(syntaxService.search, { query: 'pdu_2d_pos', most: 1 }, { onProgress });
  expect([found.count, found.rows.length, onProgress.mock.calls[0]]).toEqual([2, 1, [{ done: 0, total: 2 }]]);
  const pending = patchX();
  detachEngine();
  await expect(pending).rejects.toMatchObject({ name: 'AbortError' });
});

test('an edited source is a new revision of the same file, and states end with their lifetime', async () => {
  const { session } = await connected();
  const [told, ended]: any[][] = [[], []];
  onTestFinished(
    onEngineEvent(streamChanged, (stream) => told!.push([stream?.id, stream?.revision, stream?.isEdited])),
  );
  for (const lifetime of ['revision', 'file', 'session'] as const)
    sessionState(
      lifetime,
      () => lifetime,
      (state) => ended!.push(state),
    )(session);
  await session.replaceSource(memorySource(streamWith(3)));
  expect([await patchX(), ended]).toEqual([48, ['revision']]);
  await call(sessionService.configure, { conventions: { patchOrigin: 'atlas' } });
  expect(await patchX()).toBe(48);
  await session.replaceSource(undefined);
  expect(await patchX()).toBe(16);
  await call(sessionService.close, {});
  await vi.waitFor(() => expect(ended).toEqual(['revision', 'file']));
  expect(told).toEqual([
    [0, 2, true],
    [0, 3, true],
    [0, 4, false],
    [undefined, undefined, undefined],
  ]);
});

test('a stream that is replaced stays readable for a call that began before', async () => {
  const { session } = await connected();
  const { source } = session.stream.bitstream;
  let finish = () => {};
  const running = session.during(new Promise<void>((resolve) => (finish = resolve)));
  await session.closeStream();
  expect(source.read(0, 2 ** 20)).toEqual(streamWith(1));
  const closed = vi.spyOn(source as any, 'close');
  finish();
  await running;
  await vi.waitFor(() => expect(closed).toHaveBeenCalled());
});

test('a file that cannot be opened leaves the one before it open', async () => {
  const { folder } = await connected();
  writeFileSync(path.join(folder, 'notes.txt'), 'These are not the bits.');
  await expect(call(sessionService.open, { path: path.join(folder, 'notes.txt') })).rejects.toBeInstanceOf(InputError);
  expect(await patchX()).toBe(16);
});

test('each tab has its own stream and edits, and one that is not shown gives up what is large', async () => {
  const { session, folder, file } = await connected();
  const other = path.join(folder, 'b.bin');
  writeFileSync(other, streamWith(2));
  await call(sessionService.open, { path: other }, { tab: 7 });
  const xIn = async (tab: number) => (await call(streamService.patches, { frame: 0 }, { tab }))[0]!.box.x;
  await call(editService.apply, { edit: { kind: 'patch', frame: 0, atlas: 0, patch: 0, box: { x: 64 } } }, { tab: 7 });
  expect([await xIn(0), await xIn(7)]).toEqual([16, 64]);
  expect((await call(editService.history, {}, { tab: 7 })).steps).toMatchObject([{ frame: 0, before: 'x 32' }]);
  await expect(call(editService.save, { path: file }, { tab: 7 })).rejects.toThrow(/input/);

  const ended = vi.fn();
  await call(sessionService.show, {});
  sessionState('shown', () => 'large', ended)(session);
  await call(sessionService.show, {}, { tab: 7 });
  expect(ended).toHaveBeenCalledWith('large');
  await call(sessionService.close, {}, { tab: 7 });
  expect((await call(sessionService.greet, {})).streams).toMatchObject([{ id: 0, name: 'a.bin' }]);
});
