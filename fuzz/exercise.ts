import type { ByteSource } from '@shared/base/byte-source';
import { isSameBytes } from '@shared/base/bytes';
import { InputError, StreamError } from '@shared/base/errors';
import { checkBitstream } from '@shared/check/checker';
import { buildFromText } from '@shared/document/build';
import { dumpStream } from '@shared/document/dump';
import { isV3cStream } from '@shared/formats/sniff';
import { reportFrame } from '@shared/inspect/atlas-report';
import { traceAsText } from '@shared/inspect/trace-report';
import { renderViewport } from '@shared/miv/render';
import { probe, reconstruct } from '@shared/reconstruction';
import { Bitstream } from '@shared/stream/bitstream';
import { summarise } from '@shared/stream/summary';
import type { Dice } from './mutate';
import { syntheticFrame } from './pictures';

/** Runs work that may refuse its input. Any other error is a fault of ours, and passes through. */
export function refusable<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError || error instanceof StreamError) return undefined;
    throw error;
  }
}

export const documentOf = (source: ByteSource): string => [...dumpStream(source)].join('');

function requireRewrite(source: ByteSource): void {
  const built = buildFromText(documentOf(source), 'dump').source;
  if (!isSameBytes(built.read(0, built.byteLength), source.read(0, source.byteLength)))
    throw new Error('dump and build changed the bytes');
}

function reconstructOne(bitstream: Bitstream, dice: Dice): void {
  const frame = syntheticFrame(bitstream, dice.below(bitstream.frameCount), dice);
  const options = { rec: dice.pick([undefined, 0, 1, 2] as const), origins: dice.chance(0.3) };
  const view = frame.metadata.common?.views[0];
  if (view && dice.chance(0.4)) renderViewport(frame, { ...view, width: 48, height: 32 });
  else if (dice.chance(0.2)) probe(frame, [{ atlas: 0, x: dice.below(64), y: dice.below(64) }], options);
  else reconstruct(frame, options);
}

/** Reads a stream, and puts a share of streams through each of the costlier steps, which it names. */
export function exerciseStream(source: ByteSource, dice: Dice, reconstructedShare: number): string[] {
  const steps = isV3cStream(source) ? ['stream'] : ['stream', 'not taken for V3C'];
  const step = (name: string, share: number, work: () => unknown): void => {
    if (!dice.chance(share)) return;
    steps.push(name);
    work();
  };
  // None of these may throw, whatever the bytes are.
  const bitstream = new Bitstream(source);
  bitstream.findings();
  summarise(bitstream);
  for (let frame = 0; frame < Math.min(bitstream.frameCount, 4); frame++)
    refusable(() => reportFrame(bitstream.frame(frame)));
  step('check', 0.15, () => checkBitstream(bitstream));
  step('trace', 0.05, () => [...traceAsText(bitstream)]);
  step('rewrite', steps.length === 1 ? 0.03 : 0, () => requireRewrite(source));
  step('reconstruction', bitstream.frameCount > 0 ? reconstructedShare : 0, () =>
    refusable(() => reconstructOne(bitstream, dice)),
  );
  return steps;
}
