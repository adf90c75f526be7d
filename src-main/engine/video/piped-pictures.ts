import type { Child } from './child';
import { decoderFailed, type PictureReader } from './decoder';

/** Takes pictures from what a program prints. The pipe holds the program back until they are asked for. */
export function pipedPictures(child: Child): PictureReader {
  const chunks = child.stdout[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  let rest: Uint8Array = new Uint8Array();
  return {
    async next(target) {
      child.setWanted(true);
      for (let filled = 0; filled < target.length;) {
        if (rest.length === 0) {
          const { value } = await chunks.next().catch(() => ({ value: undefined }));
          if (!value) {
            const failure = await child.ended;
            if (failure) throw decoderFailed(failure);
            if (filled > 0) throw decoderFailed('the decoder gave pictures of another size than the stream signals');
            return false;
          }
          rest = value;
        }
        const taken = rest.subarray(0, target.length - filled);
        target.set(taken, filled);
        filled += taken.length;
        rest = rest.subarray(taken.length);
      }
      child.setWanted(false);
      return true;
    },
    complaint: () => child.lastError,
    close: () => child.stop(),
  };
}
