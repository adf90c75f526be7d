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
import type { CodedPicture, VideoFormat, VideoNal } from './types';

/** A coded picture with the NAL units round it, in decoding order. */
export interface AccessUnit extends Placing {
  sequence: number;
  type: CodedPicture['type'];
  format: VideoFormat;
  sps: { index: number; body: SyntaxValues };
  discardsPriorPictures: boolean;
  /** These three are indices of NAL units. */
  firstSlice: number;
  nals: number[];
  /** The parameter sets that a decoder must have for it. */
  needs: Set<number>;
}

const TYPE_RANK = 'IPB';

/** Sorts NAL units into access units. Slices that cannot be placed, and higher layers, enter none. */
export class AccessUnitBuilder {
  readonly accessUnits: AccessUnit[] = [];
  private readonly order: PictureOrder;
  /** What has come since the last slice and may open the next access unit. */
  private pending: number[] = [];
  private last: { slice: Slice; accessUnit: AccessUnit | undefined } | undefined;
  private layer: number | undefined;

  constructor(
    private readonly reader: VideoReader,
    private readonly report: (finding: Finding) => void,
  ) {
    this.order = reader.codec === 'avc' ? new AvcOrder() : new NalTypeOrder();
    if (reader.codec === 'hevc') this.layer = 0;
  }

  add(nal: VideoNal, index: number, { layer }: NalHeader): void {
    const role = nalRole(this.reader.codec, nal.type);
    if (!role) return;
    if (role === 'SPS') this.layer ??= layer;
    if (layer > (this.layer ?? layer)) return;
    if (role === 'slice') return this.addSlice(nal, index);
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

  private take(nal: VideoNal, parsed: ParsedVideoNal): ParsedVideoNal {
    if (parsed.needs.length > 0) nal.needs = parsed.needs;
    parsed.findings.forEach(this.report);
    return parsed;
  }

  private addSlice(nal: VideoNal, index: number): void {
    const { reader, last } = this;
    const { body: header, value, needs } = this.take(nal, reader.parse(nal));
    if (!header) return;
    const pictureHeader =
      reader.codec === 'vvc' ? (structAt(header, 'picture_header_structure') ?? reader.find('PH', 0)!.body) : header;
    const idIn = (values: SyntaxValues, name: string, prefixes: string[]): number =>
      sumOf(prefixes, (prefix) => numberAt(values, `${prefix}${name}_parameter_set_id`));
    const pps = reader.find('PPS', idIn(pictureHeader, 'pic', ['', 'slice_', 'ph_']))!.body;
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
    this.last = { slice, accessUnit };
    if (!accessUnit) return void (this.pending = []);
    for (const waiting of this.pending.splice(0)) accessUnit.nals.push(waiting);
    accessUnit.nals.push(index);
    const vps = reader.find('VPS', numberAt(sps.body, 'sps_video_parameter_set_id'));
    for (const set of [...needs, ...(vps ? [vps.index] : []), ...reader.all('APS')]) accessUnit.needs.add(set);
    const type = sliceTypeOf(reader.codec, slice);
    if (TYPE_RANK.indexOf(type) > TYPE_RANK.indexOf(accessUnit.type)) accessUnit.type = type;
  }

  private begin(slice: Slice, nal: VideoNal, firstSlice: number, sps: AccessUnit['sps']): AccessUnit | undefined {
    const place = { unit: nal.unit, nal: nal.nal, bitOffset: nal.byteOffset * 8 };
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
    const discards = discardsPriorPictures(slice);
    this.accessUnits.push({
      ...placing,
      sequence: previous ? previous.sequence + Number(placing.startsSequence) : 0,
      type: 'I',
      format,
      sps,
      discardsPriorPictures: discards,
      firstSlice,
      nals: [],
      needs: new Set(),
    });
    return this.accessUnits.at(-1);
  }
}
