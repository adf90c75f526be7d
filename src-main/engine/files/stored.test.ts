import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { scratchFolder } from '@test/scratch';
import { Stored } from './stored';

function storedWith(content?: string | Buffer) {
  const file = path.join(scratchFolder(), 'stored.json');
  if (content !== undefined) writeFileSync(file, content);
  return { file, stored: new Stored(file, z.array(z.string()), ['initial']) };
}

test('the last value saved is the one in the file, with its version', async () => {
  const { file, stored } = storedWith();
  await Promise.all([stored.save(['a']), stored.save(['b'])]);
  expect([stored.problem, JSON.parse(readFileSync(file, 'utf8'))]).toEqual([undefined, { version: 1, value: ['b'] }]);
});

test.each(['utf8', 'utf16le'] as const)(
  'a file that an editor saved as %s with a byte order mark is read',
  (encoding) => {
    expect(storedWith(Buffer.from('\ufeff{"version":1,\r\n"value":["é"]}', encoding)).stored.value).toEqual(['é']);
  },
);

test('a newer version is refused with a message, and never replaced', async () => {
  const content = '{"version":2,"value":["new"]}';
  const { file, stored } = storedWith(content);
  expect([stored.value, stored.problem]).toEqual([['initial'], expect.stringMatching(/newer V3C Studio \(format 2\)/)]);
  await stored.save(['old']);
  expect(readFileSync(file, 'utf8')).toBe(content);
});

test.each(['', '{"version":1', '{"version":1,"value":3}', '[]'])(
  '%j gives the initial value and a message',
  (content) => {
    const { stored } = storedWith(content);
    expect([stored.value, stored.problem]).toEqual([['initial'], expect.stringMatching(/cannot be used/)]);
  },
);
