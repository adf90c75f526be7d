import { splitNals } from '../atlas/nal-stream';
import type { ByteSource } from '../base/byte-source';
import { isSameBytes } from '../base/bytes';
import type { Finding } from '../base/findings';
import { read } from '../bits/read';
import { isCra, isIrap, isTile, NalType } from '../syntax/atlas/nal-types';
import { UNIT_HEADER_BYTES, UnitType, type UnitEntry } from '../syntax/v3c/unit';
import { v3c_parameter_set, type Vps } from '../syntax/v3c/vps';
import type { Codec } from '../syntax/video/codec';
import { nalRole } from '../syntax/video/nal-types';
import { nalsOfUnit } from '../video/nals';
import { videoIdOf } from './sub-bitstreams';
import { payloadOf } from './units';

interface UnitRun {
  units: UnitEntry[];
  vps: Vps | undefined;
}

const isData = ({ header }: UnitEntry): boolean => header.vuh_unit_type !== UnitType.VPS;

const subBitstreamOf = ({ header }: UnitEntry): string => JSON.stringify(header);

/** Parameter sets and SEI messages in front of the first tile or slice seldom take more. */
const [PEEKED_BYTES, PEEKED_NALS] = [2 ** 16, 64];

function startsWithIdr(source: ByteSource, unit: UnitEntry, codec: Codec): boolean {
  const roles = new Set<string | undefined>();
  for (const [{ type, typeName, nal }] of nalsOfUnit(source, unit, codec, () => {})) {
    if (nalRole(codec, type) === 'slice') return roles.has('SPS') && roles.has('PPS') && /^(IDR|BLA)/.test(typeName);
    if (nal >= PEEKED_NALS) break;
    roles.add(nalRole(codec, type));
  }
  return false;
}

/** Whether nothing in a unit refers to a frame or picture before it. The headers of video read so under one codec at most. */
function startsAfresh(source: ByteSource, unit: UnitEntry): boolean {
  if (videoIdOf(unit.header))
    return (['hevc', 'vvc', 'avc'] as const).some((codec) => startsWithIdr(source, unit, codec));
  const payload = source.read(
    unit.byteOffset + UNIT_HEADER_BYTES,
    Math.min(PEEKED_BYTES, unit.byteLength - UNIT_HEADER_BYTES),
  );
  const type = splitNals({ unit: unit.index, bitOffset: 0, payload })
    .nals.map(({ bytes }) => bytes[0]! >> 1)
    .find((one) => isTile(one) || one === NalType.CAF_IDR || one === NalType.CAF_TRAIL);
  return type === NalType.CAF_IDR || (type !== undefined && isIrap(type) && !isCra(type));
}

/** Adds each run to the one before it, if that has the same parameter set and `belongs` says so. */
function merged(runs: readonly UnitRun[], belongs: (run: UnitRun, before: UnitRun) => boolean): UnitRun[] {
  const result: UnitRun[] = [];
  for (const run of runs) {
    const before = result.at(-1);
    if (before?.vps && before.vps === run.vps && belongs(run, before))
      for (const unit of run.units) before.units.push(unit);
    else result.push(run);
  }
  return result;
}

/**
 * A parameter set that is only repeated starts no sequence (23090-5, 8.4.2.5.2). It still starts a group where all
 * sub-bitstreams start afresh, as in streams that were joined, since small groups keep opening lazy.
 */
function withoutFalseStarts(source: ByteSource, runs: readonly UnitRun[]): UnitRun[] {
  const known = new Map<UnitRun, { names: Set<string>; counted: number }>();
  const namesIn = (run: UnitRun): Set<string> => {
    const entry = known.get(run) ?? known.set(run, { names: new Set(), counted: 0 }).get(run)!;
    for (const unit of run.units.slice(entry.counted))
      if (isData(unit) && !unit.header.vuh_auxiliary_video_flag) entry.names.add(subBitstreamOf(unit));
    entry.counted = run.units.length;
    return entry.names;
  };
  const lacksAny = (run: UnitRun, other: UnitRun): boolean =>
    [...namesIn(other)].some((name) => !namesIn(run).has(name));
  const whole = merged(runs, (run, before) => lacksAny(before, run));
  return merged(whole, (run, before) => {
    const firsts = new Map(
      run.units
        .filter(isData)
        .toReversed()
        .map((unit) => [subBitstreamOf(unit), unit]),
    );
    return lacksAny(run, before) || [...firsts.values()].some((unit) => !startsAfresh(source, unit));
  });
}

/**
 * A group starts where units turn to another V3C parameter set, and takes in the parameter sets just before that.
 * Several may stand at the head of a stream, to be taken up one after the other.
 */
export function splitIntoGroups(
  source: ByteSource,
  units: readonly UnitEntry[],
  { isReadable = true } = {},
): { groups: UnitRun[]; findings: Finding[] } {
  const runs: UnitRun[] = [];
  const findings: Finding[] = [];
  const byId = new Map<number, { vps: Vps; payload: Uint8Array }>();
  let hasData = false;
  const begin = (vps: Vps | undefined): void => {
    runs.push({ units: [], vps });
    hasData = false;
  };

  for (const unit of units) {
    const { vuh_v3c_parameter_set_id: id } = unit.header;
    if (!isReadable) {
      if (runs.length === 0 || !isData(unit)) begin(undefined);
    } else if (!isData(unit)) {
      const { payload, bitOffset } = payloadOf(source, unit);
      const { value, isComplete, findings: faults } = read(v3c_parameter_set, payload, { bitOffset });
      for (const finding of faults)
        findings.push({ ...finding, unit: unit.index, path: ['v3c_parameter_set', ...(finding.path ?? [])] });
      const earlier = isComplete ? byId.get(value.vps_v3c_parameter_set_id) : undefined;
      if (isComplete && !(earlier && isSameBytes(earlier.payload, payload)))
        byId.set(value.vps_v3c_parameter_set_id, { vps: value, payload: Uint8Array.from(payload) });
      if (hasData || runs.length === 0) begin(undefined);
      runs.at(-1)!.vps = isComplete ? byId.get(value.vps_v3c_parameter_set_id)!.vps : undefined;
    } else {
      const named = id === undefined ? undefined : byId.get(id)?.vps;
      if (runs.length === 0 || (hasData && named && named !== runs.at(-1)!.vps)) begin(named);
      // A unit that names a parameter set which is not there is most likely meant for the one before it.
      if (named) runs.at(-1)!.vps = named;
      else if (id !== undefined) findings.push(missingVps(unit, id));
      hasData = true;
    }
    runs.at(-1)!.units.push(unit);
  }
  return { groups: withoutFalseStarts(source, runs), findings };
}

const missingVps = (unit: UnitEntry, id: number): Finding => ({
  severity: 'error',
  rule: 'stream.no-vps',
  clause: 'V3C 8.4.2.2',
  message: `the unit refers to V3C parameter set ${id}, and no usable one of that ID comes before it`,
  unit: unit.index,
  path: ['v3c_unit_header', 'vuh_v3c_parameter_set_id'],
  element: 'vuh_v3c_parameter_set_id',
  bitOffset: unit.byteOffset * 8 + 5,
  bitCount: 4,
  found: id,
});
