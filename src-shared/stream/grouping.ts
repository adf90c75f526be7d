import type { ByteSource } from '../base/byte-source';
import type { Finding } from '../base/findings';
import { read } from '../bits/read';
import { UnitType, type UnitEntry } from '../syntax/v3c/unit';
import { v3c_parameter_set, type Vps } from '../syntax/v3c/vps';
import { payloadOf } from './units';

interface UnitRun {
  units: UnitEntry[];
  vps: Vps | undefined;
}

/**
 * A group starts at a V3C parameter set that follows other units, and wherever units turn to another parameter set.
 * Several parameter sets may stand at the head of a stream, to be taken up one after the other.
 */
export function splitIntoGroups(
  source: ByteSource,
  units: readonly UnitEntry[],
): { groups: UnitRun[]; findings: Finding[] } {
  const groups: UnitRun[] = [];
  const findings: Finding[] = [];
  const byId = new Map<number, Vps>();
  let hasData = false;
  const begin = (vps: Vps | undefined): void => {
    groups.push({ units: [], vps });
    hasData = false;
  };

  for (const unit of units) {
    const { vuh_unit_type: type, vuh_v3c_parameter_set_id: id } = unit.header;
    if (type === UnitType.VPS) {
      const { payload, bitOffset } = payloadOf(source, unit);
      const result = read(v3c_parameter_set, payload, { bitOffset });
      for (const finding of result.findings)
        findings.push({ ...finding, unit: unit.index, path: ['v3c_parameter_set', ...(finding.path ?? [])] });
      if (result.isComplete) byId.set(result.value.vps_v3c_parameter_set_id, result.value);
      if (hasData || groups.length === 0) begin(undefined);
      groups.at(-1)!.vps = result.isComplete ? result.value : undefined;
    } else {
      const named = id === undefined ? undefined : byId.get(id);
      if (groups.length === 0 || (hasData && named && named !== groups.at(-1)!.vps)) begin(named);
      // A unit that names a parameter set which is not there is most likely meant for the one before it.
      if (named) groups.at(-1)!.vps = named;
      else if (id !== undefined) findings.push(missingVps(unit, id));
      hasData = true;
    }
    groups.at(-1)!.units.push(unit);
  }
  return { groups, findings };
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
