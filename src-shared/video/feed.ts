import type { ByteSource } from '../base/byte-source';
import { concatBytes } from '../base/bytes';
import type { SyntaxValues } from '../bits/field';
import { codedValues } from '../bits/trace';
import { presets } from '../bits/write';
import { numberAt, structAt } from '../syntax/video/elements';
import { nalRole } from '../syntax/video/nal-types';
import { bodyIn } from '../syntax/video/nal-unit';
import { START_CODE } from './annexb';
import { traceVideoNal, writeVideoNal } from './trace';
import type { VideoIndex, VideoSegment } from './types';

/** An access unit as a decoder is given it. */
export interface CodedUnit {
  /** An Annex B byte stream. */
  bytes: Uint8Array;
  /** What its picture is known by when it comes out. Labels rise in output order. */
  label: number;
  /** False for a picture that is only there to be predicted from. */
  isOutput: boolean;
}

export interface FeedOptions {
  /** Nothing is given beyond this access unit. */
  lastAccessUnit?: number | undefined;
  /** The access units whose slices are left out. */
  without?: ReadonlySet<number> | undefined;
  /** Leaves out SEI messages, where samples cannot depend on them, and states the true depth of reordering. */
  isForFfmpeg?: boolean;
}

/** No codec lets more pictures wait for output. */
const MOST_WAITING = 16;

/** The most pictures that come before any one in decoding order and after it in output order. */
export function reorderDepthOf({ accessUnits }: VideoIndex): number {
  let [depth, latest] = [0, [] as number[]];
  for (const { rank } of accessUnits) {
    if (rank === undefined) continue;
    depth = Math.max(depth, latest.filter((other) => other > rank).length);
    latest = [...latest, rank].sort((a, b) => b - a).slice(0, MOST_WAITING);
  }
  return depth;
}

/** Gives whether the SPS had to be changed. */
function allowReordering(sps: SyntaxValues, depth: number): boolean {
  if ('profile_idc' in sps) {
    const vui = structAt(sps, 'vui_parameters');
    if (numberAt(vui, 'max_num_reorder_frames') >= depth) return false;
    const max_dec_frame_buffering = Math.max(depth, numberAt(sps, 'max_num_ref_frames'));
    const stated = { bitstream_restriction_flag: 1, max_num_reorder_frames: depth, max_dec_frame_buffering };
    Object.assign(sps, { vui_parameters_present_flag: 1, vui_parameters: { ...vui, ...stated } });
    return true;
  }
  const [limits, prefix] = sps.dpb_parameters ? [sps.dpb_parameters as SyntaxValues, 'dpb'] : [sps, 'sps'];
  const [waiting, held] = ['num_reorder_pics', 'dec_pic_buffering_minus1'].map(
    (name) => limits[`${prefix}_max_${name}`] as number[] | undefined,
  );
  if (!waiting || !held || waiting.at(-1)! >= depth) return false;
  held[held.length - 1] = MOST_WAITING - 1;
  waiting[waiting.length - 1] = Math.min(depth, MOST_WAITING - 1);
  return true;
}

/**
 * Where an AVC SPS does not say how far pictures are reordered, FFmpeg guesses and drops those that prove it wrong.
 * Where any SPS says too little, it gives them out of order.
 */
function spsForFfmpeg(source: ByteSource, index: VideoIndex, nal: number, depth: number): Uint8Array | undefined {
  const values = codedValues(traceVideoNal(source, index, nal).trace) as SyntaxValues;
  const sps = bodyIn(index.codec, values);
  return sps && allowReordering(sps, depth)
    ? writeVideoNal(source, index, nal, values, { fill: presets }).bytes
    : undefined;
}

/** The access units of some segments, in decoding order. Each holds a picture, with the parameter sets before it. */
export function* codedUnitsOf(
  source: ByteSource,
  index: VideoIndex,
  segments: readonly VideoSegment[],
  { lastAccessUnit = Infinity, without, isForFfmpeg = false }: FeedOptions = {},
): Generator<CodedUnit> {
  const depth = isForFfmpeg ? reorderDepthOf(index) : 0;
  let parts: Uint8Array[] = [];
  let current: number | undefined;
  function* flush(): Generator<CodedUnit> {
    if (current === undefined) return;
    const { rank, picture } = index.accessUnits[current]!;
    yield { bytes: concatBytes(parts), label: rank!, isOutput: picture !== undefined };
    [parts, current] = [[], undefined];
  }
  for (const segment of segments) {
    for (const number of segment.nals) {
      const { byteOffset, byteLength, accessUnit, type } = index.nals[number]!;
      if (accessUnit > (current ?? Infinity)) yield* flush();
      if (accessUnit > lastAccessUnit) return;
      const role = nalRole(index.codec, type);
      if (role === 'slice' && without?.has(accessUnit)) continue;
      if (role === 'slice') current = accessUnit;
      // AVC's messages say where decoding may begin, and which x264 made the stream.
      if (isForFfmpeg && index.codec !== 'avc' && role?.endsWith('SEI')) continue;
      const changed = depth > 0 && role === 'SPS' ? spsForFfmpeg(source, index, number, depth) : undefined;
      parts.push(START_CODE, changed ?? source.read(byteOffset, byteLength));
    }
    yield* flush();
    parts = [];
  }
}
