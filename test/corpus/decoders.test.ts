import { createRequire } from 'node:module';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { corpusFile, corpusStreams, expectedOf } from '@test/corpus';

const { checkStream, openStream } = createRequire(import.meta.url)(path.resolve('out/main/library.cjs'));

// node-av is the usual decoder, with which all other tests run.
describe.each([
  ['the ffmpeg executable', { ffmpeg: 'ffmpeg' }, /ffmpeg/],
  ['our own HEVC decoder', { decoder: { hevc: 'builtin' } }, /built-in/i],
])('with %s', (_, options, description) => {
  test.each([...corpusStreams('vpcc'), ...corpusStreams('miv')])(
    "%s has the reference's samples, and no error",
    async (name) => {
      const stream = await openStream(corpusFile(name), options);
      onTestFinished(() => stream.close());
      const md5sOf = ({ videos }) => videos.map(({ md5 }) => md5).sort();
      expect(md5sOf(await stream.info({ md5: true }))).toEqual(md5sOf(expectedOf(name)));
      expect((await checkStream(stream)).findings.filter(({ severity }) => severity === 'error')).toEqual([]);
      if (name.includes('hash-md5')) expect((await stream.decoders())[0].description).toMatch(description);
    },
  );
});
