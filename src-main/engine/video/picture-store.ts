import { LRUCache } from 'lru-cache';
import type { ByteSource } from '@shared/base/byte-source';
import { invalid, unsupported } from '@shared/base/errors';
import { requireWithin } from '@shared/base/limits';
import type { SubBitstream } from '@shared/stream/sub-bitstreams';
import { videoName } from '@shared/syntax/v3c/video-id';
import type { Codec } from '@shared/syntax/video/codec';
import type { VideoSegment } from '@shared/video/types';
import { PictureAudit } from './audit';
import { findDecoder, type DecoderOptions } from './back-ends';
import type { VideoDecoder } from './decoder';
import { DecoderRun } from './decoder-run';
import type { SharedPicture } from './shared-picture';

/** Playback and a pass over the whole stream can each have a decoder of their own. */
const RUNS_PER_VIDEO = 2;

export const segmentOf = ({ index }: SubBitstream, picture: number): VideoSegment | undefined =>
  index.segments.find(
    ({ firstPicture, pictureCount }) => picture >= firstPicture && picture < firstPicture + pictureCount,
  );

/** Decodes the pictures of one stream on demand, and keeps the latest within a budget. */
export class PictureStore {
  readonly audit = new PictureAudit();
  private readonly cache: LRUCache<string, SharedPicture>;
  private readonly decoders = new Map<Codec, Promise<VideoDecoder>>();
  private runs: { name: string; key: string; run: DecoderRun }[] = [];
  private readonly closing = new Set<Promise<void>>();
  private isClosed = false;

  constructor(
    private readonly source: ByteSource,
    private readonly options: DecoderOptions,
    budgetBytes: number,
  ) {
    this.cache = new LRUCache({
      maxSize: Math.max(1, budgetBytes),
      sizeCalculation: ({ bytes }) => Math.max(1, bytes.length),
      dispose: (picture) => picture.release(),
    });
  }

  decoderOf(codec: Codec): Promise<VideoDecoder> {
    if (!this.decoders.has(codec)) this.decoders.set(codec, findDecoder(codec, this.options));
    return this.decoders.get(codec)!;
  }

  /** A picture by its number in output order. The caller releases it. */
  async take(video: SubBitstream, picture: number, signal?: AbortSignal): Promise<SharedPicture> {
    const segment = segmentOf(video, picture);
    if (!segment) throw invalid('video.missing-picture', `it has no decodable picture ${picture}`);
    const decoder = await this.decoderOf(video.index.codec);
    const { undecodableTool, width, height } = segment.format;
    requireWithin('samples in an atlas or picture', width * height);
    if (undecodableTool && decoder.isFfmpeg) {
      const message = `it uses ${undecodableTool}, which FFmpeg decodes wrongly; name another decoder with --decoder, or give decoded video with --decoded`;
      throw unsupported('video.undecodable', message);
    }
    signal?.throwIfAborted();
    if (this.isClosed) throw new DOMException('The stream was closed.', 'AbortError');

    const key = `${video.units[0]!.index}`;
    const cached = this.cache.get(`${key} ${picture}`);
    if (cached) return cached.hold();
    let entry = this.runs.find((open) => open.key === key && open.run.reaches(picture, segment));
    entry ??= {
      name: videoName(video.id),
      key,
      run: new DecoderRun(decoder, this.source, video.index, segment, this.keeper(key)),
    };
    const taken = entry.run.take(picture, signal);
    this.promote(entry);
    return taken;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([...this.runs.splice(0).map(({ run }) => run.close()), ...this.closing]);
    this.cache.clear();
  }

  private keeper(key: string): (number: number, picture: SharedPicture) => void {
    return (number, picture) => {
      if (picture.bytes.length <= this.cache.maxSize) this.cache.set(`${key} ${number}`, picture.hold());
    };
  }

  /** Makes a run the most recent, and closes those of its video that have fallen behind. */
  private promote(entry: (typeof this.runs)[number]): void {
    const others = this.runs.filter((open) => open !== entry && !(open.run.isOver && open.run.isIdle));
    const stale = others.filter(({ name, run }) => name === entry.name && run.isIdle).slice(RUNS_PER_VIDEO - 1);
    this.runs = [entry, ...others.filter((open) => !stale.includes(open))];
    for (const { run } of stale) {
      const closed: Promise<void> = run.close().finally(() => this.closing.delete(closed));
      this.closing.add(closed);
    }
  }
}
