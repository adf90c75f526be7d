import { existsSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '@shared/base/errors';
import type { Codec } from '@shared/syntax/video/codec';
import { pictureByteLength } from '@shared/video/picture';
import { writeWhole } from '../files/atomic';
import { FileSource } from '../files/file-source';
import { temporaryFolder } from '../files/temporary';
import { Child } from './child';
import { decoderFailed, type CodedVideo, type PictureReader, type VideoDecoder } from './decoder';

/** Splits at spaces outside quotes. Nothing else is special, since no shell sees it. */
export function splitCommand(command: string): string[] {
  if (/["']/.test(command.replaceAll(/"[^"]*"|'[^']*'/g, '')))
    throw new InputError(`A quote is not closed in the decoder command: ${command}`);
  const words = command.match(/(?:[^\s"']+|"[^"]*"|'[^']*')+/g) ?? [];
  return words.map((word) => word.replaceAll(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

function decodeThroughFiles([program, ...args]: string[], { codec, format, accessUnits }: CodedVideo): PictureReader {
  const folder = temporaryFolder();
  const [input, output] = [path.join(folder.path, `in.${codec}`), path.join(folder.path, 'out.yuv')];
  let child: Child | undefined;
  let isClosed = false;
  let byteOffset = 0;

  const decoded = (async (): Promise<FileSource> => {
    await writeWhole(input, accessUnits);
    if (isClosed) throw decoderFailed('decoding was stopped');
    const filled = args.map((arg) => arg.replaceAll('{in}', () => input).replaceAll('{out}', () => output));
    child = new Child(program!, filled, [], 'ignore');
    const failure = await child.ended;
    if (failure) throw decoderFailed(failure);
    if (!existsSync(output)) throw decoderFailed(`${program} wrote nothing to {out}`);
    return new FileSource(output);
  })();
  decoded.catch(() => {});

  return {
    async next(target) {
      const file = await decoded;
      if (file.byteLength % pictureByteLength(format) !== 0) {
        const wanted = `${format.width}x${format.height}, ${format.bitDepth} bits, ${format.chroma}`;
        throw decoderFailed(
          `${program} wrote ${file.byteLength} bytes, which is no whole number of planar pictures of ${wanted}`,
        );
      }
      if (byteOffset >= file.byteLength) return false;
      byteOffset += file.readInto(target, byteOffset).length;
      return true;
    },
    complaint: () => undefined,
    async close() {
      isClosed = true;
      await child?.stop();
      await decoded.then(
        (file) => file.close(),
        () => {},
      );
      folder.remove();
    },
  };
}

/** A decoder of the user's, such as `TAppDecoder -b {in} -o {out}`: Annex B in, planar YUV at the coded depth out. */
export function userDecoder(codec: Codec, command: string): VideoDecoder {
  const words = splitCommand(command);
  const missing = ['{in}', '{out}'].find((mark) => !words.slice(1).some((word) => word.includes(mark)));
  if (missing)
    throw new InputError(`The decoder command needs ${missing}, as in: ${codec}='TAppDecoder -b {in} -o {out}'.`);
  return { description: path.basename(words[0]!), isFfmpeg: false, open: (video) => decodeThroughFiles(words, video) };
}
