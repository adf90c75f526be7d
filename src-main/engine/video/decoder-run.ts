import type { ByteSource } from '@shared/base/byte-source';
import { concatBytes } from '@shared/base/bytes';
import { START_CODE } from '@shared/video/annexb';
import type { VideoIndex, VideoSegment } from '@shared/video/types';
import { onAbort } from '../abort';
import { decoderFailed, type PictureReader, type VideoDecoder } from './decoder';
import { SharedPicture } from './shared-picture';

/** Decoding this many unwanted pictures is cheaper than starting a decoder. */
const MOST_SKIPPED_PICTURES = 4;

const endOf = (segment: VideoSegment): number => segment.firstPicture + segment.pictureCount;

function* accessUnitsOf(
  source: ByteSource,
  index: VideoIndex,
  segments: readonly VideoSegment[],
): Generator<Uint8Array> {
  for (const segment of segments) {
    // Parameter sets from before the segment travel with its first picture.
    let current = segment.accessUnit;
    let parts: Uint8Array[] = [];
    for (const { byteOffset, byteLength, accessUnit } of segment.nals.map((nal) => index.nals[nal]!)) {
      if (accessUnit > current) {
        yield concatBytes(parts);
        parts = [];
        current = accessUnit;
      }
      parts.push(START_CODE, source.read(byteOffset, byteLength));
    }
    yield concatBytes(parts);
  }
}

interface Waiter {
  picture: number;
  resolve(picture: SharedPicture): void;
  reject(error: unknown): void;
}

/** One decoder at work, from the start of a segment onwards, only as far as pictures are asked for. */
export class DecoderRun {
  private readonly segments: VideoSegment[];
  private readonly reader: PictureReader;
  private readonly waiters = new Set<Waiter>();
  private next: number;
  private end: number;
  private pumping: Promise<void> | undefined;

  constructor(
    decoder: VideoDecoder,
    source: ByteSource,
    index: VideoIndex,
    first: VideoSegment,
    /** Is given each picture before anyone else. It must hold what it keeps. */
    private readonly onPicture: (number: number, picture: SharedPicture) => void,
  ) {
    const following = index.segments.slice(index.segments.indexOf(first));
    const format = JSON.stringify(first.format);
    const change = following.findIndex(
      (segment) => segment !== first && (segment.needsFreshDecoder || JSON.stringify(segment.format) !== format),
    );
    this.segments = change < 0 ? following : following.slice(0, change);
    this.next = first.firstPicture;
    this.end = endOf(this.segments.at(-1)!);
    this.reader = decoder.open({
      codec: index.codec,
      format: first.format,
      accessUnits: accessUnitsOf(source, index, this.segments),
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
  take(picture: number, signal?: AbortSignal): Promise<SharedPicture> {
    let giveUp = (): void => {};
    const taken = new Promise<SharedPicture>((resolve, reject) => {
      const waiter = { picture, resolve, reject };
      giveUp = () => this.waiters.delete(waiter) && reject(signal?.reason);
      this.waiters.add(waiter);
    });
    const stopListening = onAbort(signal, giveUp);
    this.pumping ??= this.pump();
    return taken.finally(stopListening);
  }

  async close(): Promise<void> {
    this.stop(new DOMException('The stream was closed.', 'AbortError'));
    await this.reader.close();
    await this.pumping;
  }

  private stop(error: unknown): void {
    this.end = this.next;
    for (const waiter of this.waiters) waiter.reject(error);
    this.waiters.clear();
  }

  private async pump(): Promise<void> {
    try {
      while (!this.isIdle) await this.decodeOne();
    } catch (error) {
      this.stop(error);
    }
    this.pumping = undefined;
    if (this.isOver) await this.reader.close();
  }

  private async decodeOne(): Promise<void> {
    const shared = new SharedPicture(this.segments[0]!.format);
    try {
      if (!(await this.reader.next(shared.bytes))) {
        const cause = this.reader.complaint();
        throw decoderFailed(`the decoder gave only ${this.next} of ${this.end} pictures${cause ? `: ${cause}` : ''}`);
      }
      const number = this.next++;
      const complaint = this.reader.complaint();
      if (complaint) shared.fault = decoderFailed(complaint).finding;
      // A decoder may drop a damaged picture and so shift the rest: later requests start afresh at their own segment.
      if (shared.doubt) {
        const farthest = Math.max(number, ...[...this.waiters].map((waiter) => waiter.picture));
        this.end = Math.min(this.end, endOf(this.segments.find((segment) => farthest < endOf(segment))!));
      }
      this.onPicture(number, shared);
      for (const waiter of this.waiters) {
        if (waiter.picture === number && this.waiters.delete(waiter)) waiter.resolve(shared.hold());
      }
    } finally {
      shared.release();
    }
  }
}
