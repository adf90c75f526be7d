import type { MessagePort } from 'node:worker_threads';
import { toFailure, type Job, type JobForecast, type JobRequest } from './job';

const jobs = import.meta.glob<Job<unknown, unknown>>(['../jobs/*.ts', '!**/*.test.ts'], { import: 'default' });

/** Smaller buffers are copied: that is as quick, and Node's own small buffers share memory that must not be moved. */
const LEAST_MOVED_BYTES = 65_536;

function collectBuffers(value: unknown, found: Set<ArrayBuffer>, seen = new Set<object>()): Set<ArrayBuffer> {
  if (typeof value !== 'object' || value === null || seen.has(value)) return found;
  seen.add(value);
  if (!ArrayBuffer.isView(value)) for (const member of Object.values(value)) collectBuffers(member, found, seen);
  else if (value.buffer instanceof ArrayBuffer && value.buffer.byteLength >= LEAST_MOVED_BYTES) found.add(value.buffer);
  return found;
}

/** The life of a worker thread: one job at a time. */
export function serveJobs(port: MessagePort): void {
  port.on('message', async (message: JobRequest | JobForecast) => {
    // A job that cannot be loaded fails when it is asked for.
    if ('coming' in message)
      return void Promise.allSettled(message.coming.map((name) => jobs[`../jobs/${name}.ts`]!()));
    const { name, input } = message;
    try {
      const job = await jobs[`../jobs/${name}.ts`]!();
      const output = await job.run(input);
      port.postMessage({ output }, [...collectBuffers(output, new Set())]);
    } catch (error) {
      port.postMessage(toFailure(error));
    }
  });
}
