import type { ByteSource } from '../../base/byte-source';
import { InputError } from '../../base/errors';
import type { Bitstream } from '../../stream/bitstream';
import { cutPointsOf } from './access-points';
import { streamOf, unitAt } from './units';

/**
 * Ranges of frames for `extract`: one for each group of frames, or, with `leastFrames`, from one random access point
 * to the first that lies at least so many frames later.
 */
export function splitRanges(bitstream: Bitstream, leastFrames?: number): { first: number; last: number }[] {
  const groups = bitstream.groups.filter(({ frameCount }) => frameCount > 0);
  if (groups.length === 0) throw new InputError('The stream has no frames.');
  const points = groups.flatMap((group) => (leastFrames === undefined ? group.firstFrame : cutPointsOf(group).starts));
  const firsts = [0];
  for (const point of points) if (point >= firsts.at(-1)! + Math.max(1, leastFrames ?? 1)) firsts.push(point);
  return firsts.map((first, i) => ({ first, last: (firsts[i + 1] ?? bitstream.frameCount) - 1 }));
}

/** One stream after the other. Each opens with its own parameter set, so their units stay as they are. */
export function join(parts: readonly { name: string; bitstream: Bitstream }[]): ByteSource {
  const [first] = parts;
  if (!first) throw new InputError('There is nothing to join.');
  for (const { name, bitstream } of parts) {
    const fault = bitstream.containerFindings.find(({ rule }) => !rule.startsWith('syntax.'));
    if (fault) throw new InputError(`${name} cannot be joined: ${fault.message}.`);
    if (bitstream.toolset !== first.bitstream.toolset)
      throw new InputError(`${first.name} and ${name} cannot be joined: V-PCC and MIV do not mix in one stream.`);
  }
  const units = parts.flatMap(({ bitstream: { source, units: entries } }) =>
    entries.map((entry) => unitAt(source, entry)),
  );
  return streamOf(
    units,
    parts.reduce((most, { bitstream }) => Math.max(most, bitstream.sizePrecision), 1),
  );
}
