import { Child, type ChildInput } from './child';
import { outputOf } from './child-output';
import { decoderFailed, type DecodedPicture, type PictureReader } from './decoder';

/** What a line on a decoder's standard error means. Most mean nothing. */
export interface Said {
  /** Announces the next picture that it prints. */
  picture?: DecodedPicture | undefined;
  complaint?: string | undefined;
}

/** A picture is announced before it is printed, so only a program that never does so takes this long. */
const MOST_WAIT_MS = 30_000;

/** Takes pictures from what a program prints. */
export function pipedPictures(
  program: string,
  args: readonly string[],
  input: ChildInput,
  understand: (line: string) => Said,
): PictureReader {
  const announced: DecodedPicture[] = [];
  let complaint: string | undefined;
  let wake = (): void => {};
  const onLine = (line: string): void => {
    const said = understand(line);
    complaint ??= said.complaint;
    if (said.picture && announced.push(said.picture)) wake();
  };
  const started = outputOf((output) => new Child(program, args, input, output, onLine));
  started.then(({ child }) => child.ended.then(() => wake())).catch(() => {});

  async function announcement(child: Child): Promise<DecodedPicture> {
    let timer: NodeJS.Timeout | undefined;
    if (announced.length === 0 && !child.hasEnded)
      await new Promise<void>((resolve) => (timer = setTimeout((wake = resolve), MOST_WAIT_MS)));
    clearTimeout(timer);
    const picture = announced.shift();
    if (!picture) throw decoderFailed('the decoder does not say which picture it gives');
    return picture;
  }

  return {
    async next(target) {
      const { child, fill } = await started;
      child.setWanted(true);
      const filled = await fill(target);
      if (filled === target.length) return announcement(child).finally(() => child.setWanted(false));
      const failure = await child.ended;
      // After a complaint, its status says no more than that.
      if (failure && !complaint) throw decoderFailed(failure);
      if (filled > 0) throw decoderFailed('the decoder gave pictures of another size than the stream signals');
      return undefined;
    },
    complaint: () => complaint,
    async close() {
      const running = await started.catch(() => undefined);
      running?.close();
      await running?.child.stop();
    },
  };
}
