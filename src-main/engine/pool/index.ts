import os from 'node:os';
import { Worker } from 'node:worker_threads';
import { onAbort, type Cancellable } from '../abort';
import { builtProgram } from '../programs';
import { fromFailure, type Job, type JobForecast, type JobReply, type JobRequest } from './job';

export { defineJob, type Job } from './job';

/** Each thread holds scratch memory for a whole frame, so there are no more of them than pay. */
export const THREAD_COUNT = Math.min(os.availableParallelism(), 12);

/** Left alone, a thread's space for new objects grows by some 25 MB in a long run, and gains it no time. */
const resourceLimits = { maxYoungGenerationSizeMb: 12 };

interface Task extends JobRequest {
  settle(reply: JobReply): void;
}

const script = builtProgram('worker');
const waiting: Task[] = [];
const idle: Thread[] = [];
let threadCount = 0;

class Thread {
  private readonly worker = new Worker(script!, { resourceLimits });
  private task: Task | undefined;

  constructor() {
    threadCount++;
    let cause: unknown = new Error('a worker thread ended');
    this.worker.on('error', (error) => (cause = error));
    this.worker.on('message', (reply: JobReply) => this.finish(reply));
    this.worker.on('exit', () => {
      threadCount--;
      if (idle.includes(this)) idle.splice(idle.indexOf(this), 1);
      this.task?.settle({ bug: cause });
      dispatch();
    });
    this.worker.unref();
  }

  expect(coming: string[]): void {
    this.worker.postMessage({ coming } satisfies JobForecast);
  }

  start(task: Task): void {
    this.task = task;
    this.worker.ref();
    try {
      this.worker.postMessage({ name: task.name, input: task.input });
    } catch (error) {
      this.finish({ bug: error });
    }
  }

  private finish(reply: JobReply): void {
    this.task?.settle(reply);
    this.task = undefined;
    this.worker.unref();
    idle.push(this);
    dispatch();
  }
}

function dispatch(): void {
  while (waiting.length > 0 && (idle.length > 0 || threadCount < THREAD_COUNT))
    (idle.pop() ?? new Thread()).start(waiting.shift()!);
}

/** Starts threads, and has them load the code of some jobs, while the stream is still being parsed and decoded. */
export function warmPool(count = 1, ...coming: Pick<Job<never, unknown>, 'name'>[]): void {
  if (!script) return;
  for (let more = Math.min(count, THREAD_COUNT) - threadCount; more > 0; more--) idle.push(new Thread());
  if (coming.length > 0) for (const thread of idle) thread.expect(coming.map(({ name }) => name));
}

/**
 * Runs a job on a worker thread. Aborting drops a job that has not begun. One that has is left to end before this
 * rejects, so that nothing reads a caller's pictures or writes a file afterwards.
 */
export async function runJob<I, O>(job: Job<I, O>, input: I, { signal }: Cancellable = {}): Promise<O> {
  signal?.throwIfAborted();
  if (!script) return job.run(input);
  const reply = await new Promise<JobReply>((settle) => {
    const drop = (): void => {
      if (waiting.includes(task)) waiting.splice(waiting.indexOf(task), 1)[0]!.settle({ bug: signal?.reason });
    };
    const task: Task = {
      name: job.name,
      input,
      settle(result) {
        stopListening();
        settle(result);
      },
    };
    const stopListening = onAbort(signal, drop);
    waiting.push(task);
    dispatch();
  });
  signal?.throwIfAborted();
  if ('output' in reply) return reply.output as O;
  throw fromFailure(reply);
}
