import { invalid, surviving } from '../base/errors';
import type { Finding } from '../base/findings';
import type { Table } from '../bits/coder';
import { read } from '../bits/read';
import { nodeAt, type TraceNode } from '../bits/trace';
import type { Aaps } from '../syntax/atlas/aaps';
import type { Afps } from '../syntax/atlas/afps';
import type { Asps } from '../syntax/atlas/asps';
import { nal_unit, type NalContext, type NalUnit } from '../syntax/atlas/nal';
import { followsItsFrame, isSuffixSei, NalType, nalTypeName } from '../syntax/atlas/nal-types';
import type { TileLayer } from '../syntax/atlas/tile';
import type { ActiveSets } from '../syntax/atlas/tile-header';
import { tileIdsOf } from '../syntax/atlas/tile-information';
import type { Casps } from '../syntax/miv/casps';
import type { LocatedSei } from '../syntax/sei/message';
import { findSei } from '../syntax/sei/persistence';
import type { BufferingPeriod } from '../syntax/sei/timing';
import { describeAtlas, toolsetOf } from '../syntax/v3c/components';
import { AttributeType } from '../syntax/v3c/video-information';
import type { Vps } from '../syntax/v3c/vps';
import { inOutputOrder, lifetimesOf, type AccessUnit, type SeiStart } from './access-units';
import { CommonFrames } from './common-frames';
import type { NalPlace } from './nal-stream';
import type { TileState } from './patch-decoding';
import { usualReadings, type GivenReadings, type Readings } from './readings';
import { TileFrames } from './tile-frames';

export interface ParsedNal extends NalPlace {
  byteLength: number;
  type: number;
  typeName: string;
  /** Whole only if `isComplete`. */
  value: Partial<NalUnit>;
  isComplete: boolean;
  /** Empty unless asked for. */
  trace: TraceNode[];
  /** Of the frame whose access unit holds it. */
  decodeIndex?: number;
}

/** The parameter sets in force, by ID. An AFPS is kept with the ASPS that it was parsed under. */
export interface ParameterSets {
  asps: Map<number, Asps>;
  afps: Map<number, ActiveSets>;
  aaps: Map<number, Aaps>;
  casps: Map<number, Casps>;
}

/** What the groups so far leave to the next: parameter sets, and the SEI messages that last to the end of the bitstream. */
export interface Legacy {
  sets: ParameterSets;
  sei: readonly LocatedSei[];
}

/** An AFPS is read again when its ASPS is replaced, since its syntax depends on that. */
const afpsBytes = new WeakMap<Afps, Uint8Array>();

export interface DecoderOptions {
  vps: Vps;
  /** Absent for common atlas data. */
  atlasId?: number | undefined;
  /** By default those of the toolset's reference program. */
  readings?: GivenReadings | undefined;
  trace?: boolean | undefined;
  /** Leaves the patches unread. Enough to count frames. */
  headersOnly?: boolean;
  inherited?: Legacy | undefined;
}

/** Parses and decodes the NAL units of one atlas or common atlas sub-bitstream, one after the other. It never throws for a bad stream. */
export class AtlasDecoder {
  readonly nals: ParsedNal[] = [];
  readonly findings: Finding[] = [];
  readonly sets: ParameterSets;
  readonly readings: Readings;
  readonly tiles = new TileFrames();
  readonly common = new CommonFrames();
  /** The syntax of the next NAL unit. To write one, write with this table, then `push` the bytes. */
  readonly table: Table<NalUnit> = (s) => nal_unit(s, this.context);
  private readonly context: NalContext;
  private readonly stream: Omit<TileState, keyof ActiveSets | 'header'>;
  /** Of the tile being read: nothing until its header is whole, then the bits of each whole patch. */
  private patchBits: number[] | undefined;
  private current: AccessUnit | undefined;
  private waiting: ParsedNal[] = [];

  constructor(private readonly options: DecoderOptions) {
    const { vps, atlasId = vps.vps_atlas_id[0]!, inherited, headersOnly } = options;
    const { attributes, geometry } = describeAtlas(vps, atlasId);
    const textureBitDepth = attributes.find(({ type }) => type === AttributeType.TEXTURE)?.bitDepth ?? 10;
    const { asps, afps, aaps, casps } = inherited?.sets ?? {};
    this.sets = { asps: new Map(asps), afps: new Map(afps), aaps: new Map(aaps), casps: new Map(casps) };
    this.readings = usualReadings(toolsetOf(vps), options.readings);
    this.stream = { readings: this.readings, textureBitDepth };
    const setsOf = (id: number): ActiveSets => this.parameterSet('afps', id);
    this.context = {
      bitDepth3d: geometry?.bitDepth3d ?? 32,
      bufferingPeriod: findSei(inherited?.sei ?? [], 'buffering_period').at(-1)?.payload,
      roundsPartitionsUp: this.readings.partitions === 'round-up',
      aspsOf: (id) => this.parameterSet('asps', id),
      caspsOf: (id) => this.parameterSet('casps', id),
      setsOf,
      referenceSize: (header, ...rest) =>
        this.tiles.referencePatch(header, setsOf(header.ath_atlas_frame_parameter_set_id), ...rest),
      headerDone: () => {
        this.patchBits = [];
        return !headersOnly;
      },
      patchDone: (bitCount) => void this.patchBits?.push(bitCount),
    };
  }

  push(
    bytes: Uint8Array,
    place: NalPlace = { unit: 0, nal: this.nals.length, byteOffset: 0, sizePrecision: 0 },
  ): ParsedNal {
    const { unit, nal, byteOffset, sizePrecision } = place;
    this.patchBits = undefined;
    const { value, trace, findings, isComplete } = read(this.table, bytes, {
      trace: this.options.trace,
      bitOffset: byteOffset * 8,
    });
    const type = value.nal_unit_header?.nal_unit_type ?? -1;
    const parsed: ParsedNal = {
      unit,
      nal,
      byteOffset,
      sizePrecision,
      byteLength: bytes.length,
      type,
      typeName: nalTypeName(type),
      value,
      isComplete,
      trace,
    };
    this.nals.push(parsed);
    // Without its references, the length of a patch's PLR data is not known, so what was read means nothing.
    if (this.patchBits && this.tiles.isUndecodable(type)) findings.length = 0;
    const parseFindingCount = findings.length;
    const before = this.current;
    const isFrameData = value.atlas_tile_layer_rbsp !== undefined || value.common_atlas_frame_rbsp !== undefined;
    surviving(findings, () => this.decode(parsed, bytes));
    if (value.atlas_tile_layer_rbsp && isComplete && !this.tiles.isUndecodable(type))
      findings.push(...this.unannouncedPatches(value.atlas_tile_layer_rbsp));
    for (const finding of findings.slice(parseFindingCount)) this.locate(finding, bytes, byteOffset);
    for (const finding of findings) this.findings.push({ unit, nal, atlas: this.options.atlasId, ...finding });

    this.waiting.push(parsed);
    if (this.current !== before || isFrameData || followsItsFrame(type))
      this.attach(followsItsFrame(type) ? [this.waiting.pop()!] : this.waiting.splice(0));
    return parsed;
  }

  /** What the NAL units so far leave to the next group. */
  get legacy(): Legacy {
    const frames = inOutputOrder<AccessUnit>([...this.tiles.frames, ...this.common.frames]);
    return { sets: this.sets, sei: lifetimesOf(frames, this.seiStart).lasting };
  }

  get seiStart(): SeiStart {
    return { filterLifetime: this.readings.filterLifetime, inherited: this.options.inherited?.sei ?? [] };
  }

  /** Ends the sub-bitstream. TMIV's SEI inserters put prefix messages behind the last frame, which then gets them. */
  end(): void {
    this.attach(this.waiting.splice(0));
  }

  private attach(nals: readonly ParsedNal[]): void {
    const frame = this.current;
    if (!frame) return void this.waiting.push(...nals);
    for (const parsed of nals) {
      parsed.decodeIndex = frame.decodeIndex;
      frame.byteLength += parsed.byteLength + parsed.sizePrecision;
      for (const sei of seiOf(parsed)) frame.sei.push(sei);
    }
  }

  private parameterSet<K extends keyof ParameterSets>(
    kind: K,
    id: number,
  ): ParameterSets[K] extends Map<number, infer Set> ? Set : never {
    const found = this.sets[kind].get(id);
    if (!found)
      throw invalid('atlas.parameter-set', `no usable ${kind.toUpperCase()} with ID ${id} comes before this NAL unit`, {
        clause: 'V3C 8.4.5.3.2',
        found: id,
      });
    return found as never;
  }

  private decode({ value, isComplete, type, unit, nal }: ParsedNal, bytes: Uint8Array): void {
    if (value.atlas_tile_layer_rbsp && this.patchBits)
      return this.decodeTile(value as NalUnit, value.atlas_tile_layer_rbsp, this.patchBits, unit, nal);
    if (!isComplete) return;
    const {
      atlas_sequence_parameter_set_rbsp: asps,
      atlas_frame_parameter_set_rbsp: afps,
      atlas_adaptation_parameter_set_rbsp: aaps,
    } = value;
    const { common_atlas_sequence_parameter_set_rbsp: casps, common_atlas_frame_rbsp: caf } = value;
    if (asps) this.replaceAsps(asps);
    if (afps) this.keepAfps(afps, Uint8Array.from(bytes));
    if (aaps) this.sets.aaps.set(aaps.aaps_atlas_adaptation_parameter_set_id, aaps);
    if (casps) this.sets.casps.set(casps.casps_common_atlas_sequence_parameter_set_id, casps);
    if (type === NalType.EOS || type === NalType.EOB) this.tiles.endSequence();
    for (const { buffering_period: period } of value.sei_rbsp?.sei_message ?? []) {
      if (period) this.context.bufferingPeriod = period as unknown as BufferingPeriod;
    }
    if (caf) {
      const frame = this.common.begin(
        value.nal_unit_header!,
        caf,
        this.context.caspsOf(caf.caf_common_atlas_sequence_parameter_set_id),
      );
      this.current = frame;
      this.common.decode(frame, caf, { unit, nal });
    }
  }

  private replaceAsps(asps: Asps): void {
    const id = asps.asps_atlas_sequence_parameter_set_id;
    this.sets.asps.set(id, asps);
    for (const { afps } of this.sets.afps.values()) {
      if (afps.afps_atlas_sequence_parameter_set_id !== id) continue;
      const bytes = afpsBytes.get(afps)!;
      const { value, isComplete } = read(this.table, bytes);
      this.keepAfps(isComplete ? value.atlas_frame_parameter_set_rbsp! : { ...afps }, bytes);
    }
  }

  private keepAfps(afps: Afps, bytes: Uint8Array): void {
    const asps = this.context.aspsOf(afps.afps_atlas_sequence_parameter_set_id);
    afpsBytes.set(afps, bytes);
    this.sets.afps.set(afps.afps_atlas_frame_parameter_set_id, { afps, asps });
  }

  /** RAW and EOM patches in an atlas whose ASPS says that its videos hold no such points. */
  private unannouncedPatches({ atlas_tile_header: header, atlas_tile_data_unit: data }: TileLayer): Finding[] {
    const { asps } = this.context.setsOf(header.ath_atlas_frame_parameter_set_id);
    return (['raw', 'eom'] as const).flatMap((kind) => {
      const flag = `asps_${kind}_patch_enabled_flag` as const;
      const p = asps[flag]
        ? -1
        : (data?.patch_information_data?.findIndex((one) => one[`${kind}_patch_data_unit`]) ?? -1);
      if (p < 0) return [];
      return {
        severity: 'error',
        rule: 'atlas.patch-type',
        clause: 'V3C 8.4.6.1.1',
        message: `the tile has ${kind === 'raw' ? 'a RAW' : 'an EOM'} patch although ${flag} is 0; it gives no points`,
        path: ['atlas_tile_layer_rbsp', 'atlas_tile_data_unit', 'atdu_patch_mode', p],
        element: `atdu_patch_mode[${p}]`,
      };
    });
  }

  private decodeTile(
    { nal_unit_header }: NalUnit,
    layer: TileLayer,
    patchBits: number[],
    unit: number,
    nal: number,
  ): void {
    const header = layer.atlas_tile_header;
    const sets = this.context.setsOf(header.ath_atlas_frame_parameter_set_id);
    const address = { unit, nal, path: ['atlas_tile_layer_rbsp'] };
    const patches = patchBits.map((bitCount, p) => ({
      data: layer.atlas_tile_data_unit.patch_information_data![p]!,
      bitCount,
    }));
    const aaps = this.sets.aaps.get(header.ath_atlas_adaptation_parameter_set_id);
    const tile = { ...this.stream, ...sets, header, nal: nal_unit_header, aaps, address, patches };
    const frame = this.tiles.begin(tile);
    this.current = frame;
    if (!tileIdsOf(frame.afps.atlas_frame_tile_information).includes(header.ath_id)) {
      const place = {
        path: [...address.path, 'atlas_tile_header', 'ath_id'],
        element: 'ath_id',
        clause: 'V3C 8.4.6.11',
        found: header.ath_id,
      };
      throw invalid('atlas.tile-id', `the AFPS has no tile with ID ${header.ath_id}`, place);
    }
    this.tiles.decode(frame, tile);
  }

  /** Decoding knows a fault's path but not its bits. Faults are rare, so the NAL unit is read once more for them. */
  private locate(finding: Finding, bytes: Uint8Array, byteOffset: number): void {
    const node =
      finding.path && nodeAt(read(this.table, bytes, { trace: true, bitOffset: byteOffset * 8 }).trace, finding.path);
    Object.assign(finding, { bitOffset: node?.bitOffset ?? byteOffset * 8, bitCount: node?.bitCount });
  }
}

const seiOf = ({ value, type, unit, nal }: ParsedNal): LocatedSei[] =>
  (value.sei_rbsp?.sei_message ?? []).flatMap((message, i) =>
    message.payloadSize === undefined
      ? []
      : { message, isSuffix: isSuffixSei(type), address: { unit, nal, path: ['sei_rbsp', 'sei_message', i] } },
  );
