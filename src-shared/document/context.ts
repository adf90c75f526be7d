import { AtlasDecoder, type ParameterSets } from '../atlas/decoder';
import type { Conventions } from '../atlas/frame';
import { read } from '../bits/read';
import { UnitType, type V3cUnitHeader } from '../syntax/v3c/unit';
import { v3c_parameter_set, type Vps } from '../syntax/v3c/vps';

export const holdsNals = ({ vuh_unit_type: type }: Partial<V3cUnitHeader>): boolean =>
  type === UnitType.AD || type === UnitType.CAD;

/** Where work begins in the middle of a stream. Common atlas data has no atlas ID. */
export interface ContextStart {
  vps?: Vps | undefined;
  lend?: (atlasId: number | undefined) => { sets: ParameterSets } | undefined;
  conventions?: Partial<Conventions> | undefined;
}

/** What the units so far say about the syntax of the next. Dumping and building both follow it, and so agree. */
export class StreamContext {
  private readonly byId = new Map<number, Vps>();
  private vps: Vps | undefined;
  private readonly decoders = new Map<number | undefined, AtlasDecoder>();
  private readonly lent = new Map<number | undefined, { sets: ParameterSets }>();

  constructor(private readonly start: ContextStart = {}) {
    this.vps = start.vps;
  }

  addVps(payload: Uint8Array): void {
    const { value, isComplete } = read(v3c_parameter_set, payload);
    if (isComplete) this.byId.set(value.vps_v3c_parameter_set_id, value);
    this.activate(isComplete ? value : undefined);
  }

  /** For a unit of atlas or common atlas data. Nothing without a usable VPS. */
  decoderFor({ vuh_v3c_parameter_set_id: id = 0, vuh_atlas_id: atlasId }: V3cUnitHeader): AtlasDecoder | undefined {
    const vps = this.byId.get(id) ?? this.vps;
    if (vps !== this.vps) this.activate(vps);
    if (vps && !this.decoders.has(atlasId)) {
      const lent = this.lent.get(atlasId);
      const previous = () => lent ?? this.start.lend?.(atlasId);
      this.decoders.set(atlasId, new AtlasDecoder({ vps, atlasId, previous, conventions: this.start.conventions }));
    }
    return this.decoders.get(atlasId);
  }

  private activate(vps: Vps | undefined): void {
    for (const [atlasId, { sets }] of this.decoders) this.lent.set(atlasId, { sets });
    this.decoders.clear();
    this.vps = vps;
  }
}
