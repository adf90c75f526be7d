import { activityOf } from '../../atlas/activity';
import { AtlasDecoder } from '../../atlas/decoder';
import { memorySource, type ByteSource } from '../../base/byte-source';
import { InputError } from '../../base/errors';
import type { Finding } from '../../base/findings';
import { countFrom } from '../../base/math';
import { presets, write } from '../../bits/write';
import { checkBitstream } from '../../check/checker';
import { aapsNal } from '../../document/compose';
import { Bitstream } from '../../stream/bitstream';
import type { Group } from '../../stream/group';
import { sampleStream } from '../../stream/sample-stream';
import { findSei } from '../../syntax/sei/persistence';
import { UnitType } from '../../syntax/v3c/unit';
import { atlasDataOf, cutPointsOf, unmarkedAt } from './access-points';
import { withSplicedTiming } from './hrd-splice';
import { requireCurrent, streamOf, unitAt, type Unit } from './units';

interface Part {
  name: string;
  bitstream: Bitstream;
}

/**
 * Ranges of frames for `extract`: one for each group of frames, or, with `leastFrames`, from one random access point
 * to the first that lies at least so many frames later.
 */
export function splitRanges(bitstream: Bitstream, leastFrames?: number): { first: number; last: number }[] {
  requireCurrent(bitstream);
  const groups = bitstream.groups.filter(({ frameCount }) => frameCount > 0);
  if (groups.length === 0) throw new InputError('The stream has no frames.');
  const points = groups.flatMap((group) => (leastFrames === undefined ? group.firstFrame : cutPointsOf(group).starts));
  const firsts = [0];
  for (const point of points) if (point >= firsts.at(-1)! + Math.max(1, leastFrames ?? 1)) firsts.push(point);
  return firsts.map((first, i) => ({ first, last: (firsts[i + 1] ?? bitstream.frameCount) - 1 }));
}

/** Says why `splitRanges` gives a stream back whole. */
export function noCut(bitstream: Bitstream, leastFrames: number | undefined): Finding {
  const group = bitstream.groupOfFrame(0);
  const points = bitstream.groups.flatMap((each) => cutPointsOf(each).starts).filter((frame) => frame > 0);
  const unmarked = countFrom(1, Math.min(64, group.frameCount - 1)).find((frame) => unmarkedAt(group, frame));
  const reason =
    points.length === 0
      ? `no later frame is a random access point${unmarked ? ` (at frame ${unmarked}, ${unmarkedAt(group, unmarked)})` : ''}`
      : leastFrames === undefined
        ? `it is one group of frames; --min-frames cuts at its random access points, the first of which is frame ${points[0]}`
        : `its last random access point is frame ${points.at(-1)}`;
  return { severity: 'warning', rule: 'split.no-cut', message: `the stream stays in one part, since ${reason}` };
}

const firstGroupOf = ({ bitstream }: Part): Group | undefined => bitstream.groups.find(({ vps }) => vps);

function hasTiming(part: Part): boolean {
  const group = firstGroupOf(part);
  const data = group ? atlasDataOf(group) : [];
  return data.some(({ frames }) => findSei(frames[0]?.activeSei ?? [], 'buffering_period').length > 0);
}

/** By atlas, the IDs of the AAPSs with an extension, such as a camera, that a part leaves to the next. */
function noteAaps({ bitstream }: Part, left: Map<number, Set<number>>): void {
  for (const [atlas, { sets }] of bitstream.groups.at(-1)?.atlases ?? []) {
    const ids = left.get(atlas) ?? left.set(atlas, new Set()).get(atlas)!;
    for (const [id, aaps] of sets.aaps) ids[aaps.aaps_extension_present_flag ? 'add' : 'delete'](id);
  }
}

/** The units of a part. If it has no AAPS of its own, an empty one keeps that of an earlier part from moving its points. */
function unitsOf(part: Part, left: Map<number, Set<number>>): Unit[] {
  const { source, units: entries } = part.bitstream;
  const group = firstGroupOf(part);
  return entries.flatMap((entry) => {
    const { vuh_unit_type, vuh_atlas_id: atlas = -1 } = entry.header;
    const ids = vuh_unit_type === UnitType.AD ? [...(left.get(atlas) ?? [])] : [];
    if (ids.length === 0 || !group) return unitAt(source, entry);
    left.delete(atlas);
    if (group.atlases.get(atlas)?.frames[0]?.aaps) return unitAt(source, entry);
    const { table } = new AtlasDecoder({ vps: group.vps! });
    const nals = ids.map((id) => {
      const given: object = aapsNal({ aaps_atlas_adaptation_parameter_set_id: id });
      return { source: memorySource(write(table, given, { fill: presets }).bytes) };
    });
    return [{ header: entry.header, payload: sampleStream(nals, {}) }, unitAt(source, entry)];
  });
}

/** One stream after the other, each with the meaning that it had. Only buffering periods change, so that time runs on. */
export function join(parts: readonly Part[]): ByteSource {
  const [first] = parts;
  if (!first) throw new InputError('There is nothing to join.');
  for (const { name, bitstream } of parts) {
    requireCurrent(bitstream);
    const fault = bitstream.containerFindings.find(({ rule }) => !rule.startsWith('syntax.'));
    if (fault) throw new InputError(`${name} cannot be joined: ${fault.message}.`);
    if (bitstream.toolset !== first.bitstream.toolset)
      throw new InputError(`${first.name} and ${name} cannot be joined: V-PCC and MIV do not mix in one stream.`);
  }
  const left = new Map<number, Set<number>>();
  const unitsByPart = parts.map((part, i) => {
    if (i > 0) noteAaps(parts[i - 1]!, left);
    return unitsOf(part, left);
  });
  const joined = streamOf(
    unitsByPart.flat(),
    parts.reduce((most, { bitstream }) => Math.max(most, bitstream.sizePrecision), 1),
  );
  let count = 0;
  const firstUnits = unitsByPart.slice(0, -1).map(({ length }) => (count += length));
  return parts.every(hasTiming) ? withSplicedTiming(new Bitstream(joined), firstUnits) : joined;
}

const hrdErrorOf = (bitstream: Bitstream): Finding | undefined =>
  checkBitstream(bitstream).findings.find(({ rule, severity }) => rule.startsWith('hrd.') && severity === 'error');

/** Warnings of what joining could not keep as it was in the parts. */
export function joinWarnings(parts: readonly Part[], source: ByteSource): Finding[] {
  const joined = new Bitstream(source);
  const warnings: Finding[] = [];
  const fault = parts.some(hasTiming) ? hrdErrorOf(joined) : undefined;
  if (fault && !parts.some(({ bitstream }) => hrdErrorOf(bitstream)))
    warnings.push({
      ...fault,
      severity: 'warning',
      message: `the timing of the parts does not run on: ${fault.message}`,
    });
  let frame = 0;
  for (const { name, bitstream } of parts.filter((part) => part.bitstream.frameCount > 0)) {
    const activity = (stream: Bitstream, at: number): string => {
      const metadata = stream.frame(at);
      return JSON.stringify(metadata.atlases.map(({ atlasId }) => activityOf(metadata, atlasId)));
    };
    if (frame > 0 && frame < joined.frameCount && activity(joined, frame) !== activity(bitstream, 0)) {
      const message = `an earlier part switches sub-bitstreams off with an SEI message, which now holds for ${name} too`;
      warnings.push({ severity: 'warning', rule: 'join.lasting-sei', clause: 'V3C F.3.10', message, frame });
    }
    frame += bitstream.frameCount;
  }
  return warnings;
}
