import { Worker } from 'node:worker_threads';
import type { CodedUnit } from '@shared/video/feed';
import { fromFailure, type JobReply } from '../pool/job';
import { builtProgram } from '../programs';
import { startSession, type Step, type StepResult } from './builtin-session';
import type { CodedVideo, PictureReader, VideoDecoder } from './decoder';

interface Session {
  /** One step at a time. */
  perform(step: Step): Promise<StepResult>;
  close(): Promise<unknown>;
}

/** The decoder holds its references between steps, so it has a thread of its own and not one of the pool. */
function sessionOnThread(script: string): Session {
  const worker = new Worker(script, { resourceLimits: { maxYoungGenerationSizeMb: 12 } });
  let settle: ((reply: JobReply) => void) | undefined;
  let ending: JobReply | undefined;
  worker.on('message', (reply: JobReply) => settle?.(reply));
  worker.on('error', (bug) => (ending = { bug }));
  worker.on('exit', () => {
    ending ??= { bug: new DOMException('The decoder was closed.', 'AbortError') };
    settle?.(ending);
  });
  worker.unref();
  return {
    async perform(step) {
      worker.ref();
      const reply =
        ending ??
        (await new Promise<JobReply>((resolve) => {
          settle = resolve;
          worker.postMessage(step);
        }));
      worker.unref();
      if ('output' in reply) return reply.output as StepResult;
      throw fromFailure(reply);
    },
    close: () => worker.terminate(),
  };
}

function sessionHere(): Session {
  const perform = startSession();
  return { perform: async (step) => perform(step), close: async () => {} };
}

async function* inTurn(units: CodedVideo['accessUnits']): AsyncGenerator<CodedUnit, undefined> {
  yield* units;
}

function open({ format, accessUnits }: CodedVideo): PictureReader {
  const script = builtProgram('hevc-worker');
  const session = script ? sessionOnThread(script) : sessionHere();
  const units = inTurn(accessUnits);
  let hasEnded = false;
  let complaint: string | undefined;

  async function perform(step: Step): Promise<StepResult> {
    const result = await session.perform(step);
    complaint = result.firstDamage;
    return result;
  }

  /** Gives whether a picture is ready. */
  async function advance(hasPicture: boolean): Promise<boolean> {
    while (!hasPicture && !hasEnded) {
      const { value: unit } = await units.next();
      hasEnded = !unit;
      ({ hasPicture } = await perform({ unit }));
    }
    return hasPicture;
  }

  let ready: Promise<boolean> | undefined;
  return {
    async next(target) {
      if (!(await (ready ?? advance(false)))) return undefined;
      const { taken, hasPicture } = await perform({ target, format });
      // The next picture is decoded while the caller works on this one. A failure waits for the next call.
      ready = advance(hasPicture);
      ready.catch(() => {});
      return taken;
    },
    complaint: () => complaint,
    async close() {
      hasEnded = true;
      await session.close();
    },
  };
}

/** Our own HEVC decoder. On a thread it needs targets in shared memory. */
export const builtinDecoder: VideoDecoder = {
  description: 'the built-in HEVC decoder',
  isFfmpeg: false,
  givesUncropped: true,
  missesNoFault: true,
  open,
};
