import type { ByteSource } from '@shared/base/byte-source';
import { StreamError } from '@shared/base/errors';
import { codedUnitsOf, type FeedOptions } from '@shared/video/feed';
import { checkPictureHash } from '@shared/video/hash';
import { cropInto, type PictureFormat } from '@shared/video/picture';
import type { VideoIndex, VideoSegment } from '@shared/video/types';
import { onAbort } from '../abort';
import { md5 } from '../jobs/hash-picture';
import { decoderFailed, type PictureReader, type VideoDecoder } from './decoder';
import { SharedPicture } from './shared-picture';

/** Decoding this many unwanted pictures is cheaper than starting a decoder. */
const MOST_SKIPPED_PICTURES = 4;

const endOf = (segment: VideoSegment): number => segment.firstPicture + segment.pictureCount;

export interface RunPlan extends Omit<FeedOptions, 'isForFfmpeg'> {
  decoder: VideoDecoder;
  source: ByteSource;
  index: VideoIndex;
  first: VideoSegment;
  /** Decodes the first segment alone, and goes on past its faults. Any other run ends at the first complaint. */
  isLenient: boolean;
  /** Is given each picture before anyone else. It must hold what it keeps. */
  onPicture(number: number, picture: SharedPicture): void;
  /** The decoder has found a fault in the data of this access unit. */
  onDamage(accessUnit: number, damage: string): void;
}

/** Why a run has no picture for someone: its decoder left the picture out, or `complaint` has ended it. */
export interface NoPicture {
  complaint: string | undefined;
}

interface Waiter {
  picture: number;
  resolve(result: SharedPicture | NoPicture): void;
  reject(error: unknown): void;
}

function segmentsOf({ index, first, isLenient }: RunPlan): VideoSegment[] {
  const following = index.segments.slice(index.segments.indexOf(first));
  const format = JSON.stringify(first.format);
  const change = following.findIndex(
    (segment) =>
      segment !== first && (isLenient || segment.needsFreshDecoder || JSON.stringify(segment.format) !== format),
  );
  return change < 0 ? following : following.slice(0, change);
}

/** One decoder at work, from the start of a segment onwards, only as far as pictures are asked for. */
export class DecoderRun {
  private readonly reader: PictureReader;
  /** Of what the decoder gives: uncropped if a hash needs that. */
  private readonly format: PictureFormat;
  /** By label: the access unit, and the label that must have come out before all is known of its references. */
  private readonly expected = new Map<number, { accessUnit: number; settledAt: number }>();
  /** Pictures that have come out, and wait for that. */
  private readonly unsettled: { number: number; picture: SharedPicture; settledAt: number }[] = [];
  private readonly waiters = new Set<Waiter>();
  private latestLabel = -1;
  private next: number;
  private end: number;
  private pumping: Promise<void> | undefined;

  constructor(private readonly plan: RunPlan) {
    const { decoder, source, index, first, isLenient, lastAccessUnit, without } = plan;
    const segments = segmentsOf(plan);
    const last = segments.at(-1)!;
    [this.next, this.end] = [first.firstPicture, endOf(last)];
    for (let accessUnit = first.accessUnit; accessUnit < last.accessUnit + last.accessUnitCount; accessUnit++) {
      const { rank, references } = index.accessUnits[accessUnit]!;
      if (rank === undefined) continue;
      // AVC has no hashes, and that a picture was concealed may be told only as it comes out.
      const awaited = index.codec === 'avc' ? references.map((other) => index.accessUnits[other]!.rank) : [];
      const settledAt = Math.max(rank, ...awaited.map((label) => this.expected.get(label ?? -1)?.settledAt ?? 0));
      this.expected.set(rank, { accessUnit, settledAt });
    }
    const hasHashes = index.pictures.slice(this.next, this.end).some(({ hash }) => hash);
    const isUncropped = Boolean(first.format.codedSize && decoder.givesUncropped && hasHashes);
    this.format = isUncropped ? { ...first.format, ...first.format.codedSize } : first.format;
    this.reader = decoder.open({
      codec: index.codec,
      format: this.format,
      isUncropped,
      isLenient,
      accessUnits: codedUnitsOf(source, index, segments, { lastAccessUnit, without, isForFfmpeg: decoder.isFfmpeg }),
    });
  }

  get isIdle(): boolean {
    return this.waiters.size === 0;
  }

  get isOver(): boolean {
    return this.next >= this.end;
  }

  /** Whether going on is a better way to a picture of `segment` than starting again there. */
  reaches(picture: number, segment: VideoSegment): boolean {
    const farthest = Math.max(this.next, ...[...this.waiters].map((waiter) => waiter.picture));
    return picture >= this.next && picture < this.end && segment.firstPicture <= farthest + MOST_SKIPPED_PICTURES;
  }

  /** The caller releases the picture. */
  take(picture: number, signal?: AbortSignal): Promise<SharedPicture | NoPicture> {
    let giveUp = (): void => {};
    const taken = new Promise<SharedPicture | NoPicture>((resolve, reject) => {
      const waiter = { picture, resolve, reject };
      giveUp = () => this.waiters.delete(waiter) && reject(signal?.reason);
      this.waiters.add(waiter);
    });
    const stopListening = onAbort(signal, giveUp);
    this.pumping ??= this.pump();
    return taken.finally(stopListening);
  }

  async close(): Promise<void> {
    this.stop((waiter) => waiter.reject(new DOMException('The stream was closed.', 'AbortError')));
    await this.reader.close();
    await this.pumping;
  }

  private stop(answer: (waiter: Waiter) => void): void {
    this.end = this.next;
    this.waiters.forEach(answer);
    this.waiters.clear();
    for (const { picture } of this.unsettled.splice(0)) picture.release();
  }

  private async pump(): Promise<void> {
    try {
      do {
        if ((this.unsettled[0]?.settledAt ?? Infinity) <= this.latestLabel) this.handOut();
        else await this.decodeOne();
        // `take` must have noted this pump before it can end.
        await undefined;
      } while (!this.isIdle);
    } catch (error) {
      // Whatever fault of the stream a decoder stops at, to its user it has failed.
      const isFault = error instanceof StreamError && error.finding.severity === 'error';
      this.stop((waiter) => waiter.reject(isFault ? decoderFailed(error.message) : error));
    }
    this.pumping = undefined;
    if (this.isOver) await this.reader.close();
  }

  private handOut(): void {
    const { number, picture } = this.unsettled.shift()!;
    this.next = Math.max(this.next, number + 1);
    this.plan.onPicture(number, picture);
    for (const waiter of this.waiters) {
      if (waiter.picture > number) continue;
      this.waiters.delete(waiter);
      waiter.resolve(waiter.picture === number ? picture.hold() : { complaint: undefined });
    }
    picture.release();
  }

  private async decodeOne(): Promise<void> {
    const { index, isLenient, onDamage } = this.plan;
    const shared = new SharedPicture(this.format);
    try {
      const decoded = await this.reader.next(shared.bytes);
      const complaint = this.reader.complaint?.();
      if (this.isOver || (complaint && !isLenient) || (!decoded && this.unsettled.length === 0))
        return this.stop((waiter) => waiter.resolve({ complaint }));
      this.latestLabel = Math.max(this.latestLabel, decoded?.label ?? Number.MAX_SAFE_INTEGER);
      const expected = decoded && this.expected.get(decoded.label);
      if (!expected) return;
      if (decoded.damage) onDamage(expected.accessUnit, decoded.damage);
      const number = index.accessUnits[expected.accessUnit]!.picture;
      if (number !== undefined)
        this.unsettled.push({ number, picture: this.cropped(shared, number), settledAt: expected.settledAt });
    } finally {
      shared.release();
    }
  }

  /** The hash is taken here, since what is cropped away is not kept. */
  private cropped(whole: SharedPicture, number: number): SharedPicture {
    const { format } = this.plan.first;
    if (this.format === format) return whole.hold();
    const { hash } = this.plan.index.pictures[number]!;
    const shared = new SharedPicture(format);
    cropInto(shared.picture, whole.picture, format.cropOffset!);
    shared.hash = hash && checkPictureHash(whole.picture, hash, format, md5);
    return shared;
  }
}
