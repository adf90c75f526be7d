import { createBirpc } from 'birpc';
import { z } from 'zod';
import { InputError } from '@shared/base/errors';
import { decodeMessage, encodeMessage } from '@shared/protocol/encoding';
import { toFailure, type Channel, type EngineSide, type WindowSide } from '@shared/protocol/wire';
import type { Session } from '../session';
import type { Implementation } from './implement';

const services = import.meta.glob<Implementation[]>(['../services/*.ts', '!**/*.test.ts'], {
  eager: true,
  import: 'default',
});
const methods = new Map(Object.values(services).flatMap((service) => service.map((each) => [each.method.name, each])));

const PROGRESS_INTERVAL_MS = 50;

/** Answers one window. The function that comes back cancels all that it still waits for. */
export function connectWindow({ tabs }: Session, channel: Channel): () => void {
  const running = new Map<number, AbortController>();

  async function run(
    session: Session,
    id: number,
    name: string,
    params: unknown,
    signal: AbortSignal,
  ): Promise<unknown> {
    const implementation = methods.get(name);
    if (!implementation) throw new Error(`the engine has no method ${name}`);
    const parsed = implementation.method.params.safeParse(params);
    if (!parsed.success) throw new InputError(`${name} cannot use its parameters: ${z.prettifyError(parsed.error)}`);
    // A cancellation that is already on its way saves the work.
    await new Promise(setImmediate);
    if (!session.summary) await session.settled;
    signal.throwIfAborted();
    let toldAt = 0;
    const progress = (done: number, total: number): void => {
      if (Date.now() - toldAt < PROGRESS_INTERVAL_MS && done < total) return;
      toldAt = Date.now();
      void remote.progress(id, { done, total });
    };
    const result = await implementation.run(parsed.data, { session, signal, progress });
    signal.throwIfAborted();
    return result;
  }

  const local: EngineSide = {
    async call(id, name, params, tab) {
      const session = tabs.get(Number.isInteger(tab) ? tab : 0);
      const controller = new AbortController();
      running.set(id, controller);
      try {
        return { result: await session.during(run(session, id, name, params, controller.signal)) };
      } catch (error) {
        const failure = toFailure(controller.signal.aborted ? controller.signal.reason : error);
        if (failure.kind === 'bug') console.error(error);
        return { failure };
      } finally {
        running.delete(id);
      }
    },
    cancel: (id) => running.get(id)?.abort(),
  };

  const remote = createBirpc<WindowSide, EngineSide>(local, {
    ...channel,
    serialize: encodeMessage,
    deserialize: decodeMessage,
    eventNames: ['progress', 'event'],
    onGeneralError: () => true,
  });
  const stopListening = tabs.first.listen((name, payload, { tab }) => void remote.event(name, payload, tab));

  return () => {
    stopListening();
    for (const controller of running.values()) controller.abort();
  };
}
