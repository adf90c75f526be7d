import type { AtlasDecoder } from '../../atlas/decoder';
import { memorySource } from '../../base/byte-source';
import { isSameBytes } from '../../base/bytes';
import { InputError, located } from '../../base/errors';
import type { Finding } from '../../base/findings';
import { presets } from '../../bits/write';
import { holdsNals, StreamContext } from '../../document/context';
import { StreamDumper } from '../../document/dump';
import type { NalDocument, UnitDocument } from '../../document/types';
import { StreamWriter, type WrittenUnit } from '../../document/writer';
import type { Group } from '../../stream/group';
import { NalType } from '../../syntax/atlas/nal-types';
import { UnitType, type UnitEntry } from '../../syntax/v3c/unit';
import type { Changes, Subject } from './edits';

const dataIn = (group: Group | undefined, atlasId: number | undefined) =>
  atlasId === undefined ? group?.common : group?.atlases.get(atlasId);

function borrowsParameterSets(group: Group | undefined, atlasId: number | undefined): boolean {
  const types = dataIn(group, atlasId)?.nals.map(({ type }) => type);
  const needed = atlasId === undefined ? [NalType.CASPS] : [NalType.ASPS, NalType.AFPS];
  return types !== undefined && needed.some((type) => !types.includes(type));
}

/** A fault in what a NAL unit refers to, rather than in one of its own values. */
export const isFaultOfContext = ({ rule }: Finding): boolean => !/^(write|document)\./.test(rule);

/**
 * The documents of a parameter set or atlas unit, and of the units whose syntax depends on it. Change them, and
 * `write`. To change a NAL unit, put a new document in its place.
 */
export class Draft {
  readonly units = new Map<number, UnitDocument>();
  /** It has decoded the unit's sub-bitstream, as it was, to the end of the group. */
  readonly decoder: AtlasDecoder | undefined;
  private readonly dumper: StreamDumper;
  private readonly newContext: () => StreamContext;

  /** `changesSets` takes in later groups, as far as they go on using this one's parameter sets. */
  constructor(
    private readonly subject: Subject,
    readonly unit: number,
    { changesSets }: { changesSets: boolean },
  ) {
    const { bitstream } = subject;
    const group = bitstream.groupOfUnit(unit);
    const { header } = bitstream.units[unit]!;
    const atlasId = header.vuh_atlas_id;
    // Of all NAL units, only a CASPS takes a width from the VPS.
    const type = holdsNals(header) ? header.vuh_unit_type : UnitType.CAD;
    const isInvolved = ({ header: other }: UnitEntry): boolean =>
      other.vuh_unit_type === UnitType.VPS || (other.vuh_unit_type === type && other.vuh_atlas_id === atlasId);
    const lend = (id: number | undefined) => group.inherited(id);
    this.newContext = () => new StreamContext({ vps: group.vps, lend, readings: group.readings });
    this.dumper = new StreamDumper(this.newContext());
    let next = group.index;
    do {
      for (const entry of bitstream.groups[next]!.units.filter(isInvolved)) {
        this.units.set(entry.index, this.dumper.dump(bitstream.source, entry));
        if (entry.index === unit && holdsNals(header)) this.decoder = this.dumper.context.decoderFor(header);
      }
    } while (changesSets && borrowsParameterSets(bitstream.groups[++next], atlasId));
  }

  get document(): UnitDocument {
    return this.units.get(this.unit)!;
  }

  nalsOf(unit = this.unit): NalDocument[] {
    const nals = this.units.get(unit)?.nal_units;
    if (!nals) throw new InputError(`Unit ${unit} has no NAL units that can be read.`);
    return nals;
  }

  /**
   * Gives the units whose bytes have changed. A NAL unit that was not touched, and has lost a parameter set or frame
   * that it needs, keeps its bytes: breaking a stream may be what the user is after.
   */
  write({ trace = false } = {}): { changes: Changes; written: WrittenUnit } {
    const fallBack = (nal: NalDocument, fault: Finding) =>
      isFaultOfContext(fault) ? this.dumper.originals.get(nal) : undefined;
    const writer = new StreamWriter({ fill: presets, trace, fallBack }, this.newContext());
    const changes: Changes = new Map();
    let own: WrittenUnit | undefined;
    for (const [unit, document] of this.units) {
      try {
        const written = writer.write(document);
        if (unit === this.unit) own = written;
        if (!isSameBytes(written.bytes, this.subject.bitstream.unitBytes(unit)))
          changes.set(unit, memorySource(written.bytes));
      } catch (error) {
        throw located(error, { unit });
      }
    }
    return { changes, written: own! };
  }
}
