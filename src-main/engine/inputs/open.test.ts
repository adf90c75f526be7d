import { mkdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, onTestFinished, test } from 'vitest';
import { InputError } from '@shared/base/errors';
import { writeStream } from '@shared/document/compose';
import { cli } from '@test/cli';
import { corpusFile, hasCorpus } from '@test/corpus';
import { scratchFolder } from '@test/scratch';
import { bitstreamOf, idrTile, intra, mivUnits, vpccUnits } from '@test/streams';
import { lengthPrefixedToAnnexB } from '@test/video';
import { openStream } from '../stream';

/** One frame whose only patch lies `x` blocks from the left, with size fields of `precision` bytes. */
function chunk(x: number, precision = 2) {
  const stream = bitstreamOf(writeStream(vpccUnits({ nals: [idrTile([intra(x, 0, 1, 1)])] })));
  const units = stream.units.map(({ index, byteLength }) => [
    ...Array(precision - 1).fill(0),
    byteLength,
    ...stream.unitBytes(index),
  ]);
  return Uint8Array.from([(precision - 1) << 5, ...units.flat()]);
}

function folderOf(files: Record<string, Uint8Array | string>) {
  const folder = scratchFolder();
  for (const [name, bytes] of Object.entries(files)) writeFileSync(path.join(folder, name), bytes);
  return folder;
}

const fileOf = (bytes: Uint8Array | string, name = 'a.bin') => path.join(folderOf({ [name]: bytes }), name);

async function open(file: string) {
  const stream = await openStream(file);
  onTestFinished(() => stream.close());
  return stream;
}

const columnsOf = (stream: any) =>
  Array.from({ length: stream.frameCount }, (_, i) => stream.metadata(i).atlases[0].patches[0].box.x / 16);
const messagesOf = (stream: any) => stream.bitstream.findings().map(({ message }: any) => message);

async function refusal(file: string) {
  const error = await openStream(file).then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

const LFS = 'version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 12\n';

describe('a file that is no stream gets its own sentence', () => {
  test.each([
    ['', 'a.bin is empty.'],
    [LFS, 'Git LFS pointer'],
    [Buffer.from('\0\0\0\x18ftypisom\0\0\0\0isomiso2'), 'MP4'],
    ['ply\r\nformat ascii 1.0\r\n', 'PLY point cloud'],
    [Buffer.from('015f499d000000010000000000000000', 'hex'), 'old draft'],
    [Buffer.from('9d495f01010000000000000000000000', 'hex'), 'old draft'],
    [Buffer.from('1f8b0800000000000003', 'hex'), 'packed with gzip'],
    ['{ "units": [] }', 'is JSON'],
    [new Uint8Array(5000), 'nothing but zeros'],
    [chunk(0).subarray(0, 1), 'still being written'],
    [chunk(0).subarray(0, 12), 'still being written'],
    ['Some notes on a stream, which are long enough to be taken for something else.', 'a.bin is not a V3C stream.'],
  ])('%#', async (bytes, words) => {
    expect(await refusal(fileOf(bytes))).toContain(words);
  });

  test.skipIf(!hasCorpus).each([
    ['avc', 'AVC'],
    ['ai-rec0-plain', 'HEVC'],
    ['vvc', 'VVC'],
  ])('the video of %s', async (name, codec) => {
    const payload = bitstreamOf(readFileSync(corpusFile(`vpcc/${name}.bin`)))
      .unitBytes(3)
      .subarray(4);
    for (const bytes of [payload, lengthPrefixedToAnnexB(payload)])
      expect(await refusal(fileOf(bytes))).toContain(`plain ${codec} video`);
  });

  test('a file that is not there', async () => {
    expect(await refusal(path.join(scratchFolder(), 'none.bin'))).toContain('no such file');
  });
});

describe('a stream opens', () => {
  test('whatever its extension', async () => {
    expect(columnsOf(await open(fileOf(chunk(3), 'a.mp4')))).toEqual([3]);
  });

  test('when it is still being written, and says so', async () => {
    expect(messagesOf(await open(fileOf(chunk(3).subarray(0, -2)))).join()).toContain('still being written');
  });

  test('when its first bytes are damaged', async () => {
    const twice = Uint8Array.from([...chunk(1), ...chunk(2).subarray(1)]);
    twice[0]! |= 1;
    expect(columnsOf(await open(fileOf(twice)))).toEqual([1, 2]);
  });

  test('with a note when its VPS has another syntax', async () => {
    const bytes = Uint8Array.from([0, 9, 0, 0, 0, 0, 1, 0, 0, 0, 30]);
    expect(messagesOf(await open(fileOf(bytes)))[0]).toContain('old draft');
  });

  test.each(['two words.bin', '点云 żółw.bin', '-dash.bin', '100%d.bin'])('under the name %s', (name) => {
    const result = cli(['atlas', '--json', '--', name], { cwd: folderOf({ [name]: chunk(3) }) });
    expect(result.json().frames[0].atlases[0].patches[0].x).toBe(48);
  });

  test('and stays readable once it is removed', async () => {
    const file = fileOf(
      Uint8Array.from([...chunk(1), ...Array.from({ length: 200 }, () => [...chunk(2).subarray(1)]).flat()]),
    );
    const stream = await open(file);
    rmSync(file);
    expect(columnsOf(stream).slice(0, 2)).toEqual([1, 2]);
  });

  test('and says so once it has been shortened', async () => {
    const unit = [...chunk(2).subarray(1)];
    const file = fileOf(Uint8Array.from([chunk(1)[0]!, ...Array.from({ length: 200 }, () => unit).flat()]));
    const stream = await open(file);
    truncateSync(file, 10);
    expect(() => stream.metadata(0)).toThrow('has become shorter');
  });
});

describe('chunks', () => {
  const series = {
    'S41R05_9.bin': chunk(1, 1),
    'S41R05_10.bin': chunk(2, 5),
    'S41R05_11.bin': chunk(3),
    'library.json': '{}',
  };

  test.each(['', 'S41R05_%d.bin', 'S41R05_%i.bin'])(
    'join in the order of their numbers, from "%s"',
    async (pattern) => {
      const stream = await open(path.join(folderOf(series), pattern));
      expect([columnsOf(stream), messagesOf(stream), stream.paths.length]).toEqual([[1, 2, 3], [], 3]);
    },
  );

  test('that are missing are named', async () => {
    const stream = await open(folderOf({ 'b-0000.bit': chunk(1), 'b-0002.bit': chunk(2), 'b-0006.bit': chunk(3) }));
    expect(columnsOf(stream)).toEqual([1, 2, 3]);
    expect(messagesOf(stream).join()).toMatch(
      /chunk b-0001.bit is missing.*chunks b-0003.bit to b-0005.bit are missing/,
    );
  });

  test('go on behind one that is cut short', async () => {
    const stream = await open(folderOf({ 'b1.bit': chunk(1).subarray(0, -1), 'b2.bit': chunk(2) }));
    expect(columnsOf(stream).at(-1)).toBe(2);
    expect(messagesOf(stream)[0]).toMatch(/^chunk b1.bit: .*cut short/);
  });

  test('that cannot be used are refused by name', async () => {
    expect(await refusal(folderOf({ 'b1.bit': chunk(1), 'b2.bit': LFS }))).toMatch(/^b2.bit is a Git LFS pointer/);
    expect(await refusal(folderOf({ 'cat.bit': chunk(1), 'dog.bit': chunk(2) }))).toContain(
      'several streams (cat.bit, dog.bit)',
    );
    expect(await refusal(folderOf({ 'a.txt': 'text' }))).toContain('holds no V3C stream');
    expect(await refusal(path.join(folderOf(series), 'c%04d.bin'))).toContain('No file is named as in the pattern');
  });

  test('are not looked for in folders below', async () => {
    const folder = folderOf({ 'a.bin': chunk(4) });
    mkdirSync(path.join(folder, 'a1.bin'));
    expect(columnsOf(await open(folder))).toEqual([4]);
  });
});

describe('a bare atlas sub-bitstream', () => {
  test.each([0, 4])('opens from byte %d of its unit', async (start) => {
    const stream = await open(fileOf(bitstreamOf(chunk(5)).unitBytes(1).subarray(start)));
    expect([stream.bitstream.toolset, columnsOf(stream)]).toEqual(['vpcc', [5]]);
    expect(stream.bitstream.findings().map(({ rule }) => rule)).toEqual(['input.bare-atlas']);
  });

  test.skipIf(!hasCorpus).each(['vpcc/ra-inter-gpa.bin', 'vpcc/lossless-aux.bin', 'miv/one-view.bit'])(
    'of %s has the same patches',
    async (name) => {
      const whole = bitstreamOf(readFileSync(corpusFile(name)));
      const unit = whole.units.findIndex(({ header }) => header.vuh_unit_type === 1);
      const bare = await open(fileOf(whole.unitBytes(unit).subarray(4)));
      const boxes = ({ atlases }: any) => atlases[0].patches.map(({ box }: any) => box);
      expect(boxes(bare.metadata(0))).toEqual(boxes(whole.frame(0)));
      expect(bare.bitstream.toolset).toBe(whole.toolset);
    },
  );

  test('of common atlas data is refused', async () => {
    expect(await refusal(fileOf(bitstreamOf(writeStream(mivUnits())).unitBytes(1).subarray(4)))).toContain(
      'bare common atlas data',
    );
  });
});

describe('a zip', () => {
  const text = new TextEncoder().encode('a log');
  const zipped = () => Buffer.from(zipSync({ 'CB01/CB01.bit': chunk(6) }));
  const inDirectory = (zip: Buffer) => zip.indexOf('PK\x01\x02', 0, 'latin1');

  test.each([0, 9] as const)('gives the stream that it holds, packed at level %d', async (level) => {
    const zip = zipSync(
      { 'CB01/log.txt': text, 'CB01/CB01.bit': chunk(6), '__MACOSX/._CB01.bit': chunk(1) },
      { level },
    );
    expect(columnsOf(await open(fileOf(zip)))).toEqual([6]);
  });

  test('gives a series of chunks', async () => {
    expect(columnsOf(await open(fileOf(zipSync({ 'd/c2.bin': chunk(2), 'd/c1.bin': chunk(1) }))))).toEqual([1, 2]);
  });

  test('that would expand past the limit is refused', async () => {
    const zip = zipped();
    zip.writeUInt32LE(2 ** 32 - 2, inDirectory(zip) + 24);
    expect(await refusal(fileOf(zip))).toContain('past the limit on bytes unpacked from a zip');
  });

  test('that is damaged, cut short, encrypted or without a stream says so', async () => {
    const changed = (at: number, value: number) => {
      const zip = zipped();
      zip[inDirectory(zip) + at]! ^= value;
      return fileOf(zip);
    };
    expect(await refusal(changed(16, 1))).toContain('damaged zip');
    expect(await refusal(changed(8, 1))).toContain('encrypted');
    expect(await refusal(fileOf(zipped().subarray(0, -30)))).toContain('cut short');
    expect(await refusal(fileOf(zipSync({ 'log.txt': text })))).toContain('holds no V3C stream');
  });
});
