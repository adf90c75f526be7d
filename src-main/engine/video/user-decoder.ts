import { existsSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '@shared/base/errors';
import { pictureByteLength } from '@shared/video/picture';
import { writeWhole } from '../files/atomic';
import { FileSource } from '../files/file-source';
import { temporaryFolder } from '../files/temporary';
import { Child } from './child';
import { EXAMPLE, programAndArguments, splitCommand } from './command';
import { decoderFailed, type CodedVideo, type PictureReader, type VideoDecoder } from './decoder';

function decodeThroughFiles([program, ...args]: string[], { codec, format, accessUnits }: CodedVideo): PictureReader {
  const folder = temporaryFolder();
  const [input, output] = [path.join(folder.path, `in.${codec}`), path.join(folder.path, 'out.yuv')];
  let child: Child | undefined;
  let isClosed = false;
  let complaint: string | undefined;
  let given = 0;
  const labels: number[] = [];

  async function* coded(): AsyncGenerator<Uint8Array> {
    for await (const { bytes, label, isOutput } of accessUnits) {
      if (isOutput) labels.push(label);
      yield bytes;
    }
    labels.sort((a, b) => a - b);
  }

  const decoded = (async (): Promise<FileSource> => {
    await writeWhole(input, coded());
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
      // A file does not say which its pictures are. Only if all are there does their order tell.
      const count = file.byteLength / target.length;
      if (count !== labels.length) complaint = `${program} wrote ${count} of ${labels.length} pictures`;
      if (complaint || given === count) return undefined;
      file.readInto(target, given * target.length);
      return { label: labels[given++]! };
    },
    complaint: () => complaint,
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
export function userDecoder(command: string): VideoDecoder {
  const words = programAndArguments(splitCommand(command));
  const missing = ['{in}', '{out}'].find((mark) => !words.slice(1).some((word) => word.includes(mark)));
  if (missing) throw new InputError(`The decoder command needs ${missing}, as in ${EXAMPLE}.`);
  return { description: path.basename(words[0]!), isFfmpeg: false, open: (video) => decodeThroughFiles(words, video) };
}
