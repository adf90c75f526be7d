import { parentPort } from 'node:worker_threads';
import { toFailure } from '../engine/pool/job';
import { startSession, type Step } from '../engine/video/builtin-session';

const perform = startSession();

parentPort?.on('message', (step: Step) => {
  try {
    parentPort!.postMessage({ output: perform(step) });
  } catch (error) {
    parentPort!.postMessage(toFailure(error));
  }
});
