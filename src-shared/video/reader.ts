import type { ByteSource } from '../base/byte-source';
import type { Finding } from '../base/findings';
import { lastAtOrBelow } from '../base/math';
import type { SyntaxValues } from '../bits/field';
import { read } from '../bits/read';
import { walkTrace, type TraceNode } from '../bits/trace';
import type { Codec } from '../syntax/video/codec';
import { numberAt } from '../syntax/video/elements';
import { unescapeNal } from '../syntax/video/emulation';
import { nalRole } from '../syntax/video/nal-types';
import { bodyIn, videoNalUnit, type NalContext } from '../syntax/video/nal-unit';
import type { SetKind } from '../syntax/video/parameter-sets';
import type { VideoNal } from './types';

export interface ParsedVideoNal {
  value: SyntaxValues;
  /** The structure behind the NAL unit header, if it could be read to its end. */
  body: SyntaxValues | undefined;
  trace: TraceNode[];
  findings: Finding[];
  /** The NAL units, by index, whose values it was read with. */
  needs: number[];
  /** Where in the file reading stopped. */
  endBit: number;
}

/** Nearly every slice header fits in the first; the second is for those with long tables of weights. */
const SLICE_BYTES = [64, 2 ** 13];

/** Of any other NAL unit, no more than this is taken apart. */
export const MOST_PARSED_BYTES = 2 ** 22;

function keyOf(kind: SetKind, body: SyntaxValues): string {
  const ids: Record<SetKind, number> = {
    VPS: numberAt(body, 'vps_video_parameter_set_id'),
    SPS: numberAt(body, 'sps_seq_parameter_set_id') + numberAt(body, 'seq_parameter_set_id'),
    PPS: numberAt(body, 'pps_pic_parameter_set_id') + numberAt(body, 'pic_parameter_set_id'),
    APS: numberAt(body, 'aps_params_type') * 32 + numberAt(body, 'aps_adaptation_parameter_set_id'),
    PH: 0,
  };
  return `${kind} ${ids[kind]}`;
}

/** Parses the NAL units of one sub-bitstream in decoding order, and remembers the parameter sets in force. */
export class VideoReader {
  private readonly sets = new Map<string, { index: number; body: SyntaxValues }>();

  constructor(
    private readonly source: ByteSource,
    readonly codec: Codec,
  ) {}

  find(kind: SetKind, id: number): { index: number; body: SyntaxValues } | undefined {
    return this.sets.get(`${kind} ${id}`);
  }

  /** The NAL units, by index, of all sets of a kind that are in force. */
  all(kind: SetKind): number[] {
    return [...this.sets].flatMap(([key, { index }]) => (key.startsWith(kind) ? index : []));
  }

  /** Reads a parameter set or picture header and puts it in force. */
  keep(kind: SetKind, nal: VideoNal, index: number): ParsedVideoNal {
    const parsed = this.parse(nal);
    if (kind === 'PH') this.sets.delete('PH 0');
    if (parsed.body) this.sets.set(keyOf(kind, parsed.body), { index, body: parsed.body });
    return parsed;
  }

  /** For a reader that holds just the sets that one NAL unit needs. */
  get context(): NalContext {
    const sps = [...this.sets].find(([key]) => key.startsWith('SPS'))?.[1].body;
    return { codec: this.codec, sets: (kind, id) => this.find(kind, id)?.body, sps };
  }

  parse(nal: VideoNal, options: { trace?: boolean; sps?: SyntaxValues | undefined } = {}): ParsedVideoNal {
    const role = nalRole(this.codec, nal.type);
    const isWhole = role && !['slice', 'trailer', 'opener'].includes(role);
    const [first, second] = isWhole ? [MOST_PARSED_BYTES] : SLICE_BYTES;
    const parsed = this.parseStart(nal, first!, options);
    return !parsed.body && second && nal.byteLength > first! ? this.parseStart(nal, second, options) : parsed;
  }

  private parseStart(
    nal: VideoNal,
    most: number,
    { trace, sps }: { trace?: boolean; sps?: SyntaxValues | undefined },
  ): ParsedVideoNal {
    const { codec } = this;
    const { bytes, removedAt } = unescapeNal(this.source.read(nal.byteOffset, Math.min(nal.byteLength, most)));
    const needs = new Set<number>();
    const sets: NalContext['sets'] = (kind, id) => {
      const set = this.find(kind, id);
      if (set) needs.add(set.index);
      return set?.body;
    };
    const result = read(videoNalUnit({ codec, sets, sps }), withoutPadding(bytes, nal.byteLength <= most), { trace });
    const inFile = (bit: number): number => {
      const removed = removedAt[0]! <= bit / 8 ? lastAtOrBelow(removedAt, bit / 8) + 1 : 0;
      return (nal.byteOffset + removed) * 8 + bit;
    };
    const relocate = (span: { bitOffset?: number; bitCount?: number }): void => {
      const start = span.bitOffset ?? 0;
      span.bitOffset = inFile(start);
      if (span.bitCount) span.bitCount = inFile(start + span.bitCount - 1) + 1 - span.bitOffset;
    };
    walkTrace(result.trace, relocate);
    const findings = result.findings.map((finding) => ({ ...finding, unit: nal.unit, nal: nal.nal }));
    findings.forEach(relocate);
    const body = result.isComplete ? bodyIn(codec, result.value) : undefined;
    return {
      value: result.value,
      body,
      trace: result.trace,
      findings,
      needs: [...needs],
      endBit: inFile(result.bitCount),
    };
  }
}

/** A muxer that starts from a byte stream may leave the zeros that stood before the next start code. */
function withoutPadding(bytes: Uint8Array, isWhole: boolean): Uint8Array {
  let end = bytes.length;
  while (isWhole && end > 2 && bytes[end - 1] === 0) end--;
  return bytes.subarray(0, end);
}
