import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { memorySource } from '@shared/base/byte-source';
import { scratchFolder } from '@test/scratch';
import { Bookmarks } from './bookmarks';

const mark = { picked: { patch: { atlas: 0, index: 2 } }, frame: 3, place: 'patch 2' };
const opened = (folder: string, file: string, byte: number) =>
  new Bookmarks(memorySource(Uint8Array.of(byte)), file, folder);

test('bookmarks go with a file that is moved or rewritten, and with no other', async () => {
  const folder = scratchFolder();
  const id = await opened(folder, 'a.bin', 1).add(mark, Uint8Array.of(9));
  await opened(folder, 'a.bin', 1).annotate(id, 'a hole');
  expect(opened(folder, 'moved.bin', 1).all).toEqual([
    { ...mark, id, note: 'a hole', hasPicture: true, isOutdated: false },
  ]);
  expect(opened(folder, 'a.bin', 2).all).toMatchObject([{ note: 'a hole', isOutdated: true }]);
  expect(opened(folder, 'b.bin', 2).all).toEqual([]);
  expect([...opened(folder, 'a.bin', 1).pictureOf(id)!]).toEqual([9]);
  await opened(folder, 'a.bin', 1).remove(id);
  expect([opened(folder, 'a.bin', 1).all, opened(folder, 'a.bin', 1).pictureOf(id)]).toEqual([[], undefined]);
});

test.each([
  ['{"version":2,"value":"later"}', /newer V3C Studio/],
  ['{"version":1,"value":[{"note":"cut', /cannot be used/],
])('a file that cannot be read is left as it is: %s', async (text, message) => {
  const folder = scratchFolder();
  writeFileSync(path.join(folder, 'bookmarks.json'), text);
  await expect(opened(folder, 'a.bin', 1).add(mark, undefined)).rejects.toThrow(message);
  expect(readFileSync(path.join(folder, 'bookmarks.json'), 'utf8')).toBe(text);
});
