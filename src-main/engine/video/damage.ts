import type { ByteSource } from '@shared/base/byte-source';
import type { Finding } from '@shared/base/findings';
import { countFrom } from '@shared/base/math';
import { pictureFault } from '@shared/video/access-units';
import { codedUnitsOf } from '@shared/video/feed';
import type { HashVerdict } from '@shared/video/hash';
import type { VideoIndex, VideoSegment } from '@shared/video/types';
import hashPictureJob from '../jobs/hash-picture';
import parseSlicesJob from '../jobs/parse-slices';
import { runJob, type Job } from '../pool';
import type { VideoDecoder } from './decoder';
import { diagnose } from './diagnosis';
import type { SharedPicture } from './shared-picture';

/** Work on a smaller picture is done sooner than it is sent to a thread. */
const LEAST_SAMPLES_FOR_THREAD = 2 ** 18;

const NAL_REF_IDC = 0x60;

const perform = async <I, O>(job: Job<I, O>, input: I, { format }: VideoSegment): Promise<O> =>
  format.width * format.height < LEAST_SAMPLES_FOR_THREAD ? job.run(input) : runJob(job, input);

export function hashFault(index: VideoIndex, number: number, verdict: HashVerdict | undefined): Finding | undefined {
  if (verdict?.result !== 'mismatch') return undefined;
  const { method, nal: at } = index.pictures[number]!.hash!;
  const { unit, nal } = index.nals[at]!;
  const { plane, expected, found } = verdict;
  const message = `the ${method} of plane ${plane} of picture ${number} is coded as ${expected}, and the decoded samples give ${found}`;
  return {
    severity: 'error',
    rule: 'hash.picture',
    clause: 'H.274 8.8',
    message,
    unit,
    nal,
    found: expected,
    allowed: found,
  };
}

/** All that is known of the faults in one video, by access unit. It outlasts the decoders and their pictures. */
export class Damage {
  /** What decoding has shown. The index has what the headers show. */
  private readonly found = new Map<number, Finding>();
  /** The access units whose pictures have matched their hashes. */
  private readonly proven = new Set<number>();
  private readonly mismatched = new Set<number>();
  /** The segments in which a decoder has complained, each with the search for where. */
  private readonly suspects = new Map<VideoSegment, Promise<void>>();
  /** For each segment of HEVC, the first access unit whose slice data is still to be parsed, and the work before it. */
  private readonly parsing = new Map<VideoSegment, { next: number; done: Promise<unknown> }>();
  /** Damaged pictures that no other needs. A decoder is given one only when that picture itself is wanted. */
  readonly shunned = new Set<number>();
  /** For each access unit that may be spoilt by a damaged one only because it is decoded later, that one. */
  private readonly upset = new Map<number, number>();
  private isClosed = false;

  constructor(
    private readonly source: ByteSource,
    private readonly index: VideoIndex,
  ) {}

  isSuspect(segment: VideoSegment): boolean {
    return this.suspects.has(segment);
  }

  /** Finds where in a segment the decoder meets faults. */
  async suspect(segment: VideoSegment, decoder: VideoDecoder): Promise<void> {
    if (!this.isSuspect(segment)) this.suspects.set(segment, this.search(segment, decoder));
    await this.suspects.get(segment);
  }

  /** The decoder has met `fault` in the data of an access unit, or near it. */
  blame(accessUnit: number, fault: string, isCertain = true): void {
    this.note(accessUnit, `${isCertain ? 'is' : 'may be'} damaged (the decoder says: ${fault})`);
  }

  /** Gives a picture its verdict and its fault. A hash has the last word; without one, all else that can tell is asked. */
  async judge(
    shared: SharedPicture,
    number: number,
    segment: VideoSegment,
    decoder: VideoDecoder,
    takesHash: boolean,
  ): Promise<void> {
    const [accessUnit, { hash }] = [this.accessUnitOf(number), this.index.pictures[number]!];
    // Who declines the hash wants speed, and parsing the slices in its place would take as long.
    if (hash && !takesHash && !shared.hash) return void (shared.fault = this.firstFaultBehind(accessUnit));
    if (hash)
      shared.hash ??= await perform(hashPictureJob, { picture: shared.picture, hash, format: segment.format }, segment);
    if (shared.hash?.result === 'match') return void this.proven.add(accessUnit);
    const mismatch = hashFault(this.index, number, shared.hash);
    if (!decoder.missesNoFault || this.isSuspect(segment)) await this.examine(accessUnit, segment);
    const fault = this.firstFaultBehind(accessUnit, !mismatch);
    shared.fault =
      mismatch && fault ? { ...mismatch, message: `${mismatch.message}; ${fault.message}` } : (mismatch ?? fault);
    if (mismatch) this.mismatched.add(accessUnit);
  }

  /** Why the decoder has left a picture out. */
  async absenceOf(number: number, segment: VideoSegment, complaint: string | undefined): Promise<Finding> {
    const accessUnit = this.accessUnitOf(number);
    await this.examine(accessUnit, segment);
    const fault = this.firstFaultBehind(accessUnit);
    const cause = fault?.message ?? complaint;
    const place = this.note(accessUnit, 'was left out by the decoder');
    const message = `the decoder does not give picture ${number}${cause ? `: ${cause}` : ''}`;
    return { ...(fault ?? place), rule: 'video.decoder', message };
  }

  /** Ends the searches after the decoding that is under way. */
  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.allSettled(this.suspects.values());
  }

  private accessUnitOf(picture: number): number {
    return this.index.nals[this.index.pictures[picture]!.firstSlice]!.accessUnit;
  }

  private describe(number: number, fault: string): Finding {
    const accessUnit = this.index.accessUnits[number]!;
    return pictureFault(this.index.nals[accessUnit.slices[0]!]!, accessUnit, fault);
  }

  private note(number: number, fault: string): Finding {
    if (!this.found.has(number)) this.found.set(number, this.describe(number, fault));
    return this.found.get(number)!;
  }

  private async examine(accessUnit: number, segment: VideoSegment): Promise<void> {
    await this.suspects.get(segment);
    if (this.index.codec === 'hevc') await this.parseUpTo(accessUnit, segment);
  }

  /** FFmpeg reads on past the end of an HEVC slice without a word, so our own parser is asked. */
  private parseUpTo(last: number, segment: VideoSegment): Promise<unknown> {
    const { next, done } = this.parsing.get(segment) ?? { next: segment.accessUnit, done: Promise.resolve() };
    if (last < next) return done;
    const all = done.then(() => this.parse(countFrom(next, last + 1 - next), segment));
    this.parsing.set(segment, { next: last + 1, done: all });
    return all;
  }

  private async parse(numbers: number[], segment: VideoSegment): Promise<void> {
    const { accessUnits, nals } = this.index;
    const wanted = numbers.filter((number) => accessUnits[number]!.rank !== undefined && !this.proven.has(number));
    const parts = wanted.map((number) => {
      const { slices } = accessUnits[number]!;
      const sets = [...new Set(slices.flatMap((slice) => nals[slice]!.needs ?? []))];
      return [...sets.sort((a, b) => nals[a]!.type - nals[b]!.type), ...slices].map((nal) => nals[nal]!);
    });
    const input = parts.map((part) =>
      part.map((nal) => new Uint8Array(this.source.read(nal.byteOffset, nal.byteLength))),
    );
    (await perform(parseSlicesJob, input, segment)).forEach((fault, i) => {
      if (!fault) return;
      const nal = parts[i]![fault.nal]!;
      const finding = pictureFault(nal, accessUnits[wanted[i]!]!, `is damaged: ${fault.message}`);
      this.found.set(wanted[i]!, { ...finding, bitOffset: 8 * nal.byteOffset + fault.bit });
    });
  }

  private async search(segment: VideoSegment, decoder: VideoDecoder): Promise<void> {
    const { source, index } = this;
    const faultsUpTo = async (lastAccessUnit: number): Promise<string[]> => {
      if (this.isClosed) throw new DOMException('The stream was closed.', 'AbortError');
      const accessUnits = codedUnitsOf(source, index, [segment], { lastAccessUnit, isForFfmpeg: true });
      return (await decoder.faultsIn?.({ codec: index.codec, format: segment.format, accessUnits })) ?? [];
    };
    const last = segment.accessUnit + segment.accessUnitCount - 1;
    const blamed = await diagnose(segment.accessUnit, last, faultsUpTo);
    for (const [accessUnit, { fault, isCertain }] of blamed) this.blame(accessUnit, fault, isCertain);
    if (index.codec === 'avc') this.containFaults([...blamed.keys()], last);
  }

  /** What FFmpeg had read of an AVC macroblock when it failed is added to a macroblock of some later picture. */
  private containFaults(blamed: number[], last: number): void {
    const isReference = (number: number): boolean => {
      const { byteOffset } = this.index.nals[this.index.accessUnits[number]!.slices[0]!]!;
      return (this.source.read(byteOffset, 1)[0]! & NAL_REF_IDC) !== 0;
    };
    for (const number of blamed) if (!isReference(number)) this.shunned.add(number);
    const first = blamed.find(isReference) ?? last;
    for (let number = first + 1; number <= last; number++) this.upset.set(number, first);
  }

  /**
   * Its own fault, or else the earliest among the pictures that it is predicted from, directly or through others.
   * Which of their hashes have failed so far depends on what was asked for, so it counts only where nothing else tells.
   */
  private firstFaultBehind(number: number, countsHashes = true): Finding | undefined {
    const { accessUnits, findings } = this.index;
    if (this.found.size + this.mismatched.size + findings.length === 0) return undefined;
    const own = (at: number): Finding | undefined =>
      accessUnits[at]!.fault ??
      this.found.get(at) ??
      (countsHashes && this.mismatched.has(at) ? this.describe(at, 'does not match its hash') : undefined);
    if (own(number)) return own(number);
    const behind = new Set([number]);
    for (const at of behind)
      for (const other of accessUnits[at]!.references) if (!this.proven.has(other)) behind.add(other);
    const culprit = [...behind].sort((a, b) => a - b).find(own);
    const fault = own(culprit ?? this.upset.get(number) ?? number);
    const link = culprit === undefined ? 'is decoded after' : 'depends on';
    const subject = `the picture with order count ${accessUnits[number]!.orderCount}`;
    return fault && { ...fault, message: `${subject} may be wrong, since it ${link} a damaged one: ${fault.message}` };
  }
}
