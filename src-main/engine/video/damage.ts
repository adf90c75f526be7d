import type { ByteSource } from '@shared/base/byte-source';
import type { Finding } from '@shared/base/findings';
import { pictureFault } from '@shared/video/access-units';
import { codedUnitsOf } from '@shared/video/feed';
import type { HashVerdict } from '@shared/video/hash';
import type { VideoIndex, VideoSegment } from '@shared/video/types';
import hashPictureJob from '../jobs/hash-picture';
import { runJob } from '../pool';
import type { VideoDecoder } from './decoder';
import { diagnose } from './diagnosis';
import type { SharedPicture } from './shared-picture';

/** A smaller picture is hashed sooner than it is sent to a thread. */
const LEAST_BYTES_FOR_THREAD = 2 ** 19;

export function hashFault(index: VideoIndex, number: number, verdict: HashVerdict | undefined): Finding | undefined {
  if (verdict?.result !== 'mismatch') return undefined;
  const { method, nal: at } = index.pictures[number]!.hash!;
  const { unit, nal } = index.nals[at]!;
  const { plane, expected, found } = verdict;
  const message = `the ${method} of plane ${plane} of picture ${number} is coded as ${expected}, and the decoded samples give ${found}`;
  return { severity: 'error', rule: 'hash.picture', clause: 'H.274 8.8', message, unit, nal, found: expected, allowed: found };
}

/** All that is known of the faults in one video, by access unit. It outlasts the decoders and their pictures. */
export class Damage {
  /** What decoding has shown. The index has what the headers show. */
  private readonly found = new Map<number, Finding>();
  /** The access units whose pictures have matched their hashes. */
  private readonly proven = new Set<number>();
  /** The segments in which a decoder has complained, each with the search for where. */
  private readonly suspects = new Map<VideoSegment, Promise<void> | undefined>();
  private isClosed = false;

  constructor(
    private readonly source: ByteSource,
    private readonly index: VideoIndex,
  ) {}

  isSuspect(segment: VideoSegment): boolean {
    return this.suspects.has(segment);
  }

  suspect(segment: VideoSegment): void {
    if (!this.isSuspect(segment)) this.suspects.set(segment, undefined);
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
    if (hash && takesHash && !shared.hash) {
      const input = { picture: shared.picture, hash, format: segment.format };
      shared.hash = await (shared.bytes.length < LEAST_BYTES_FOR_THREAD
        ? hashPictureJob.run(input)
        : runJob(hashPictureJob, input));
    }
    if (shared.hash?.result === 'match') return void this.proven.add(accessUnit);
    shared.fault = hashFault(this.index, number, shared.hash);
    if (shared.fault) this.note(accessUnit, 'does not match its hash');
    else shared.fault = await this.faultOf(accessUnit, segment, decoder);
  }

  /** Why the decoder has left a picture out. */
  async absenceOf(number: number, segment: VideoSegment, decoder: VideoDecoder, complaint?: string): Promise<Finding> {
    const accessUnit = this.accessUnitOf(number);
    const fault = await this.faultOf(accessUnit, segment, decoder);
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

  private note(number: number, fault: string): Finding {
    const accessUnit = this.index.accessUnits[number]!;
    const finding = pictureFault(this.index.nals[accessUnit.slices[0]!]!, accessUnit, fault);
    if (!this.found.has(number)) this.found.set(number, finding);
    return finding;
  }

  private async faultOf(accessUnit: number, segment: VideoSegment, decoder: VideoDecoder): Promise<Finding | undefined> {
    if (this.isSuspect(segment)) {
      this.suspects.set(segment, this.suspects.get(segment) ?? this.search(segment, decoder));
      await this.suspects.get(segment);
    }
    return this.firstFaultBehind(accessUnit);
  }

  private async search(segment: VideoSegment, decoder: VideoDecoder): Promise<void> {
    const { source, index } = this;
    const faultsUpTo = async (lastAccessUnit: number): Promise<string[]> => {
      if (this.isClosed) throw new DOMException('The stream was closed.', 'AbortError');
      const accessUnits = codedUnitsOf(source, index, [segment], { lastAccessUnit, isForFfmpeg: true });
      return (await decoder.faultsIn?.({ codec: index.codec, format: segment.format, accessUnits })) ?? [];
    };
    const blamed = await diagnose(segment.accessUnit, segment.accessUnit + segment.accessUnitCount - 1, faultsUpTo);
    for (const [accessUnit, { fault, isCertain }] of blamed) this.blame(accessUnit, fault, isCertain);
  }

  /** Its own fault, or else the earliest among the pictures that it is predicted from, directly or through others. */
  private firstFaultBehind(number: number): Finding | undefined {
    const { accessUnits, findings } = this.index;
    if (this.found.size === 0 && findings.length === 0) return undefined;
    const own = (at: number): Finding | undefined => accessUnits[at]!.fault ?? this.found.get(at);
    if (own(number)) return own(number);
    const behind = new Set([number]);
    for (const at of behind) for (const other of accessUnits[at]!.references) if (!this.proven.has(other)) behind.add(other);
    const culprit = [...behind].sort((a, b) => a - b).find(own);
    if (culprit === undefined) return undefined;
    const fault = own(culprit)!;
    const message = `the picture with order count ${accessUnits[number]!.orderCount} may be wrong, since it depends on a damaged one: ${fault.message}`;
    return { ...fault, message };
  }
}
