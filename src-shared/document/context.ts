import { AtlasDecoder, type Legacy } from '../atlas/decoder';
import type { GivenReadings } from '../atlas/readings';
import { read } from '../bits/read';
import { UnitType, type V3cUnitHeader } from '../syntax/v3c/unit';
import { v3c_parameter_set, type Vps } from '../syntax/v3c/vps';

export const holdsNals = ({ vuh_unit_type: type }: Partial<V3cUnitHeader>): boolean =>
  type === UnitType.AD || type === UnitType.CAD;

/** Where work begins in the middle of a stream. Common atlas data has no atlas ID. */
export interface ContextStart {
  vps?: Vps | undefined;
  lend?: (atlasId: number | undefined) => Legacy | undefined;
  readings?: GivenReadings | undefined;
}

/** What the units so far say about the syntax of the next. Dumping and building both follow it, and so agree. */
export class StreamContext {
  private readonly byId = new Map<number, Vps>();
  private vps: Vps | undefined;
  /** For a unit that names a parameter set which is not there. */
  private latest: Vps | undefined;
  private readonly decoders = new Map<number | undefined, AtlasDecoder>();
  private readonly lent = new Map<number | undefined, Legacy>();

  constructor(private readonly start: ContextStart = {}) {
    this.vps = this.latest = start.vps;
  }

  addVps(payload: Uint8Array): void {
    const { value, isComplete } = read(v3c_parameter_set, payload);
    this.latest = undefined;
    if (!isComplete) return;
    const known = this.byId.get(value.vps_v3c_parameter_set_id);
    // One that is only repeated stays active, with the reference frames of its atlases.
    if (JSON.stringify(known) !== JSON.stringify(value)) this.byId.set(value.vps_v3c_parameter_set_id, value);
    this.latest = this.byId.get(value.vps_v3c_parameter_set_id);
  }

  /** For a unit of atlas or common atlas data. Nothing without a usable VPS. */
  decoderFor({ vuh_v3c_parameter_set_id: id = 0, vuh_atlas_id: atlasId }: V3cUnitHeader): AtlasDecoder | undefined {
    const vps = this.byId.get(id) ?? this.latest;
    if (vps !== this.vps) this.activate(vps);
    if (vps && !this.decoders.has(atlasId)) {
      const inherited = this.lent.get(atlasId) ?? this.start.lend?.(atlasId);
      this.decoders.set(atlasId, new AtlasDecoder({ vps, atlasId, inherited, readings: this.start.readings }));
    }
    return this.decoders.get(atlasId);
  }

  private activate(vps: Vps | undefined): void {
    for (const [atlasId, decoder] of this.decoders) this.lent.set(atlasId, decoder.legacy);
    this.decoders.clear();
    this.vps = vps;
  }
}
