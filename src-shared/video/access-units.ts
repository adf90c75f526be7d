import { StreamError } from '../base/errors';
import type { Finding } from '../base/findings';
import { sumOf } from '../base/math';
import type { SyntaxValues } from '../bits/field';
import { numberAt, structAt } from '../syntax/video/elements';
import { nalRole, type NalHeader } from '../syntax/video/nal-types';
import { formatOf } from './format';
import { discardsPriorPictures, NalTypeOrder, sliceTypeOf, type PictureOrder, type Placing, type Slice } from './order';
import { AvcOrder } from './order-avc';
import type { ParsedVideoNal, VideoReader } from './reader';
import { NamedReferences, type ReferenceTracker, type SliceReferences } from './references';
import { AvcReferences } from './references-avc';
import { coverageFault, qpOf } from './slices';
import { toolsOf } from './tools';
import type { CodedPicture, VideoFormat, VideoIndex, VideoNal } from './types';

/** A coded picture with the NAL units round it, in decoding order. */
export interface AccessUnit extends Placing {
  /** In decoding order. */
  number: number;
  sequence: number;
  type: CodedPicture['type'];
  format: VideoFormat;
  sps: { index: number; body: SyntaxValues };
  discardsPriorPictures: boolean;
  qps: number[];
  referenceLists?: SliceReferences['lists'];
  /** By number. */
  references: Set<number>;
  /** The earliest picture that stays for reference with it. */
  keepsFrom: number;
  /** In HEVC, whether it is a trailing picture of the lowest sub-layer. */
  isTrailing: boolean;
  fault?: Finding;
  /** These four are indices of NAL units. */
  firstSlice: number;
  slices: number[];
  nals: number[];
  /** The parameter sets that a decoder must have for it. */
  needs: Set<number>;
}

const TYPE_RANK = 'IPB';

const placeOf = ({ unit, nal, byteOffset }: VideoNal): Partial<Finding> => ({ unit, nal, bitOffset: byteOffset * 8 });

/** `fault` goes on from "the picture". */
export const pictureFault = (slice: VideoNal, { orderCount }: { orderCount: number }, fault: string): Finding => ({
  severity: 'error',
  rule: 'video.damaged',
  message: `the picture with order count ${orderCount} ${fault}`,
  ...placeOf(slice),
});

/** Sorts NAL units into access units. Slices that cannot be placed, and higher layers, enter none. */
export class AccessUnitBuilder {
  readonly accessUnits: AccessUnit[] = [];
  /** For each layer above the lowest, the index of its first NAL unit. */
  readonly higherLayers = new Map<number, number>();
  /** By name. */
  readonly tools = new Map<string, VideoIndex['tools'][number]>();
  private readonly order: PictureOrder;
  private readonly tracker: ReferenceTracker;
  /** The latest picture, until it is known to have all its slices. */
  private open: { accessUnit: AccessUnit; nal: VideoNal; slices: Slice[] } | undefined;
  /** The pictures of the latest sequence, by order count. */
  private readonly inSequence = new Map<number, [AccessUnit, VideoNal]>();
  /** What has come since the last slice and may open the next access unit. */
  private pending: number[] = [];
  private last: { slice: Slice; accessUnit: AccessUnit | undefined } | undefined;
  private layer: number | undefined;

  constructor(
    private readonly reader: VideoReader,
    private readonly report: (finding: Finding) => void,
  ) {
    this.order = reader.codec === 'avc' ? new AvcOrder() : new NalTypeOrder();
    this.tracker = reader.codec === 'avc' ? new AvcReferences() : new NamedReferences(reader.codec);
    if (reader.codec === 'hevc') this.layer = 0;
  }

  add(nal: VideoNal, index: number, { layer }: NalHeader, isCut: boolean): void {
    const role = nalRole(this.reader.codec, nal.type);
    if (!role) return;
    if (role === 'SPS') this.layer ??= layer;
    const isHigher = layer > (this.layer ?? layer);
    // H.264 gives the slices of all further views and layers one type.
    if ((isHigher || nal.typeName === 'SLICE_EXTENSION') && !this.higherLayers.has(layer || 1))
      this.higherLayers.set(layer || 1, index);
    if (isHigher) return void (nal.isInHigherLayer = true);
    if (role === 'slice') return this.addSlice(nal, index, isCut);
    if (role === 'end') {
      this.order.endSequence();
      this.last = undefined;
    }
    if (role === 'VPS' || role === 'SPS' || role === 'PPS' || role === 'APS' || role === 'PH') {
      if (!this.take(nal, this.reader.keep(role, nal, index)).body) return;
    }
    const trails = role === 'trailer' || role === 'end' || nal.typeName.startsWith('SUFFIX');
    // What trails a picture that was left out goes with it.
    if (role === 'suffix SEI' && !this.last?.accessUnit) return;
    (trails && this.pending.length === 0 ? (this.accessUnits.at(-1)?.nals ?? this.pending) : this.pending).push(index);
  }

  /** Follows the last NAL unit of a picture. */
  endPicture(): void {
    const { open } = this;
    this.open = undefined;
    const fault = open && coverageFault(this.reader.codec, open.slices);
    if (fault) this.blame(open.accessUnit, open.nal, fault);
  }

  private blame(accessUnit: AccessUnit, nal: VideoNal, fault: string): void {
    if (accessUnit.fault || accessUnit.isSkipped) return;
    accessUnit.fault = pictureFault(nal, accessUnit, fault);
    this.report(accessUnit.fault);
  }

  private take(nal: VideoNal, parsed: ParsedVideoNal): ParsedVideoNal {
    if (parsed.needs.length > 0) nal.needs = parsed.needs;
    parsed.findings.forEach(this.report);
    return parsed;
  }

  private addSlice(nal: VideoNal, index: number, isCut: boolean): void {
    const { reader, last } = this;
    const { body: header, value, needs } = this.take(nal, reader.parse(nal));
    if (!header) return;
    const pictureHeader =
      reader.codec === 'vvc' ? (structAt(header, 'picture_header_structure') ?? reader.find('PH', 0)!.body) : header;
    const idIn = (values: SyntaxValues, name: string, prefixes: string[]): number =>
      sumOf(prefixes, (prefix) => numberAt(values, `${prefix}${name}_parameter_set_id`));
    const { body: pps, index: ppsIndex } = reader.find('PPS', idIn(pictureHeader, 'pic', ['', 'slice_', 'ph_']))!;
    const sps = reader.find('SPS', idIn(pps, 'seq', ['', 'pps_']))!;
    const slice = {
      typeName: nal.typeName,
      nalHeader: structAt(value, 'nal_unit_header')!,
      header,
      pictureHeader,
      sps: sps.body,
      pps,
    };
    const accessUnit =
      !last || this.order.startsPicture(slice, last.slice) ? this.begin(slice, nal, index, sps) : last.accessUnit;
    const isDependent = header.dependent_slice_segment_flag === 1;
    this.last = { slice: isDependent && last ? last.slice : slice, accessUnit };
    if (!accessUnit) return void (this.pending = []);
    for (const waiting of this.pending.splice(0)) accessUnit.nals.push(waiting);
    accessUnit.nals.push(index);
    const vps = reader.find('VPS', numberAt(sps.body, 'sps_video_parameter_set_id'));
    for (const set of [...needs, ...(vps ? [vps.index] : []), ...reader.all('APS')]) accessUnit.needs.add(set);
    for (const tool of toolsOf(reader.codec, slice).filter(({ name }) => !this.tools.has(name)))
      this.tools.set(tool.name, { ...tool, nal: { SPS: sps.index, PPS: ppsIndex, slice: index }[tool.from] });
    accessUnit.slices.push(index);
    this.open?.slices.push(slice);
    if (isCut) this.blame(accessUnit, nal, 'has a slice that is cut short');
    if (!isDependent && !header.redundant_pic_cnt) this.noteSlice(slice, nal, accessUnit);
  }

  private noteSlice(slice: Slice, nal: VideoNal, accessUnit: AccessUnit): void {
    const type = sliceTypeOf(this.reader.codec, slice);
    const { lists, pictures, lost, keepsFrom = 0 } = this.tracker.add(slice, accessUnit);
    accessUnit.keepsFrom = keepsFrom;
    if (type !== 'I' && accessUnit.type === 'I') accessUnit.referenceLists = lists;
    if (TYPE_RANK.indexOf(type) > TYPE_RANK.indexOf(accessUnit.type)) accessUnit.type = type;
    accessUnit.qps.push(qpOf(this.reader.codec, slice));
    for (const number of pictures) accessUnit.references.add(number);
    if (lost && !accessUnit.isRecovering)
      this.blame(accessUnit, nal, `is predicted from ${lost}, which the stream lacks`);
  }

  private begin(slice: Slice, nal: VideoNal, firstSlice: number, sps: AccessUnit['sps']): AccessUnit | undefined {
    this.endPicture();
    const place = placeOf(nal);
    let format: VideoFormat;
    try {
      format = formatOf(this.reader.codec, slice.sps, slice.pps);
    } catch (error) {
      if (!(error instanceof StreamError)) throw error;
      return void this.report({ ...error.finding, ...place });
    }
    const placing = this.order.place(slice);
    if (!placing) {
      const message = 'the picture is left out, since no random access picture comes before it';
      return void this.report({ severity: 'error', rule: 'video.no-random-access', message, ...place });
    }
    const previous = this.accessUnits.at(-1);
    if (placing.isSecondField && previous) {
      previous.orderCount = Math.min(previous.orderCount, placing.orderCount);
      return previous;
    }
    const accessUnit: AccessUnit = {
      ...placing,
      number: this.accessUnits.length,
      sequence: previous ? previous.sequence + Number(placing.startsSequence) : 0,
      type: 'I',
      format,
      sps,
      discardsPriorPictures: discardsPriorPictures(slice),
      qps: [],
      references: new Set(),
      keepsFrom: 0,
      isTrailing: /^TRAIL_[NR]$/.test(slice.typeName) && slice.nalHeader.nuh_temporal_id_plus1 === 1,
      firstSlice,
      slices: [],
      nals: [],
      needs: new Set(),
    };
    this.accessUnits.push(accessUnit);
    this.open = { accessUnit, nal, slices: [] };
    if (placing.startsSequence) this.inSequence.clear();
    const [twin, own] = [this.inSequence.get(placing.orderCount), [accessUnit, nal] as [AccessUnit, VideoNal]];
    for (const picture of twin ? [twin, own] : []) this.blame(...picture, 'is one of two with that count');
    this.inSequence.set(placing.orderCount, own);
    return accessUnit;
  }
}
