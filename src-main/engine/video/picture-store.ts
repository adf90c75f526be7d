import { LRUCache } from 'lru-cache';
import type { ByteSource } from '@shared/base/byte-source';
import { invalid, StreamError } from '@shared/base/errors';
import { requireWithin } from '@shared/base/limits';
import type { SubBitstream } from '@shared/stream/sub-bitstreams';
import { videoName } from '@shared/syntax/v3c/video-id';
import type { Codec } from '@shared/syntax/video/codec';
import type { VideoFormat, VideoSegment } from '@shared/video/types';
import { PictureAudit } from './audit';
import { Damage } from './damage';
import type { VideoDecoder } from './decoder';
import { DecoderChoice, type DecoderOptions } from './decoder-choice';
import { DecoderRun, type NoPicture, type RunPlan } from './decoder-run';
import { SharedPicture } from './shared-picture';

/** Playback and a pass over the whole stream can each have a decoder of their own. */
const RUNS_PER_VIDEO = 2;

export const segmentOf = ({ index }: SubBitstream, picture: number): VideoSegment | undefined =>
  index.segments.find(
    ({ firstPicture, pictureCount }) => picture >= firstPicture && picture < firstPicture + pictureCount,
  );

interface OpenRun {
  name: string;
  key: number;
  run: DecoderRun;
}

/** Decodes the pictures of one stream on demand, judges them, and keeps the latest within a budget. */
export class PictureStore {
  readonly audit = new PictureAudit();
  private readonly cache: LRUCache<string, SharedPicture>;
  private readonly choice: DecoderChoice;
  private readonly damages = new WeakMap<SubBitstream['index'], Damage>();
  /** Those that may be searching for a fault. */
  private readonly troubled = new Set<Damage>();
  private readonly verdicts = new WeakMap<SharedPicture, Promise<void>>();
  private runs: OpenRun[] = [];
  private readonly closing = new Set<Promise<void>>();
  private isClosed = false;

  constructor(
    private readonly source: ByteSource,
    private readonly options: DecoderOptions,
    budgetBytes: number,
  ) {
    this.choice = new DecoderChoice(options);
    this.cache = new LRUCache({
      maxSize: Math.max(1, budgetBytes),
      sizeCalculation: ({ bytes }) => Math.max(1, bytes.length),
      dispose: (picture) => picture.release(),
    });
  }

  decoderOf(codec: Codec, format?: VideoFormat): Promise<VideoDecoder> {
    return this.choice.decoderOf(codec, format);
  }

  /** A picture by its number in output order, with its `hash` and `fault`. The caller releases it. */
  async take(video: SubBitstream, number: number, signal?: AbortSignal): Promise<SharedPicture> {
    const { index } = video;
    const segment = segmentOf(video, number);
    if (!segment) throw invalid('video.missing-picture', `it has no decodable picture ${number}`);
    requireWithin('samples in an atlas or picture', segment.format.width * segment.format.height);
    const decoder = await this.decoderOf(index.codec, segment.format);
    const damage = this.damages.get(index) ?? new Damage(this.source, index);
    this.damages.set(index, damage);
    const picture = await this.decode(video, number, segment, decoder, damage, signal);
    if (!(picture instanceof SharedPicture))
      throw new StreamError(await damage.absenceOf(number, segment, picture.complaint));
    try {
      if (!this.verdicts.has(picture))
        this.verdicts.set(picture, damage.judge(picture, number, segment, decoder, this.options.pictureHashes ?? true));
      await this.verdicts.get(picture);
      return picture;
    } catch (error) {
      picture.release();
      throw error;
    }
  }

  /** Ends the decoders that nothing waits for, and lets go of the pictures that are kept. It stays usable. */
  async rest(): Promise<void> {
    for (const { run } of this.runs) if (run.isIdle) this.retire(run);
    this.cache.clear();
    await Promise.all(this.closing);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const { run } of this.runs) this.retire(run);
    await Promise.all([...this.closing, ...[...this.troubled].map((damage) => damage.close())]);
    this.cache.clear();
  }

  /**
   * Sound video takes the first way. After a complaint the segment is decoded again, leniently. A decoder that fails on
   * one picture may drop another with it, which the last way saves by ending the stream at that picture.
   */
  private async decode(
    video: SubBitstream,
    number: number,
    segment: VideoSegment,
    decoder: VideoDecoder,
    damage: Damage,
    signal: AbortSignal | undefined,
  ): Promise<SharedPicture | NoPicture> {
    const [{ index }, key, name] = [video, video.units[0]!.byteOffset, videoName(video.id)];
    const start = (more?: Partial<RunPlan>): OpenRun => {
      const run = new DecoderRun({
        decoder,
        source: this.source,
        index,
        first: segment,
        isLenient: damage.isSuspect(segment),
        without: damage.shunned,
        onDamage: (accessUnit, fault) => damage.blame(accessUnit, fault),
        onPicture: (decoded, picture) => {
          if (picture.bytes.length <= this.cache.maxSize) this.cache.set(`${key} ${decoded}`, picture.hold());
        },
        ...more,
      });
      return { name, key, run };
    };
    const takeFrom = (choose: () => OpenRun): Promise<SharedPicture | NoPicture> | SharedPicture => {
      signal?.throwIfAborted();
      if (this.isClosed) throw new DOMException('The stream was closed.', 'AbortError');
      const cached = this.cache.get(`${key} ${number}`);
      if (cached) return cached.hold();
      const open = choose();
      const taken = open.run.take(number, signal);
      this.promote(open);
      return taken;
    };
    const usual = (): OpenRun =>
      this.runs.find((open) => open.key === key && open.run.reaches(number, segment)) ?? start();

    if (damage.isSuspect(segment)) await damage.suspect(segment, decoder);
    let result = await takeFrom(usual);
    if (result instanceof SharedPicture) return result;
    this.troubled.add(damage);
    await damage.suspect(segment, decoder);
    if (result.complaint) result = await takeFrom(usual);
    if (result instanceof SharedPicture) return result;
    const lastAccessUnit = index.nals[index.pictures[number]!.firstSlice]!.accessUnit;
    const without = new Set([...damage.shunned].filter((other) => other !== lastAccessUnit));
    // With no key, no other picture is asked of it.
    return takeFrom(() => ({ ...start({ lastAccessUnit, without, onPicture() {} }), key: -1 }));
  }

  /** Makes a run the most recent, and closes those of its video that have fallen behind. */
  private promote(entry: OpenRun): void {
    const others = this.runs.filter((open) => open !== entry && !(open.run.isOver && open.run.isIdle));
    this.runs = [entry, ...others];
    const idle = others.filter(({ name, run }) => name === entry.name && run.isIdle);
    for (const { run } of idle.slice(RUNS_PER_VIDEO - 1)) this.retire(run);
  }

  private retire(run: DecoderRun): void {
    this.runs = this.runs.filter((open) => open.run !== run);
    const closed: Promise<void> = run.close().finally(() => this.closing.delete(closed));
    this.closing.add(closed);
  }
}
