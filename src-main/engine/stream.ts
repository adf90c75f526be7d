import os from 'node:os';
import type { FrameMetadata } from '@shared/atlas/frame';
import { definedIn, READING_NAMES, valuesOf, type GivenReadings, type ReadingDecision } from '@shared/atlas/readings';
import type { ByteSource } from '@shared/base/byte-source';
import { InputError, messageOf } from '@shared/base/errors';
import type { SampleHistory, SamplePosition } from '@shared/cloud/history';
import type { ReconstructionOptions } from '@shared/cloud/options';
import type { Reconstruction } from '@shared/cloud/point-cloud';
import type { RenderOptions, Viewport } from '@shared/miv/render';
import type { DecodedFrame } from '@shared/nominal/decoded-frame';
import type { Camera } from '@shared/space/camera';
import { Bitstream } from '@shared/stream/bitstream';
import type { Group } from '@shared/stream/group';
import type { SubBitstream } from '@shared/stream/sub-bitstreams';
import type { Codec } from '@shared/syntax/video/codec';
import { copyPicture } from '@shared/video/picture';
import { mapInOrder, type Cancellable } from './abort';
import { FrameSource, type Track } from './frame-source';
import { infoOf, type StreamInfo } from './info';
import type { Input } from './inputs/input';
import { openInput } from './inputs/open';
import pointsJob from './jobs/points';
import probeJob from './jobs/probe';
import renderJob from './jobs/render';
import { runJob, THREAD_COUNT, warmPool, type Job } from './pool';
import type { DecoderOptions } from './video/back-ends';
import { openDecodedFiles, type DecodedFiles } from './video/decoded-files';
import { PictureStore } from './video/picture-store';

export interface StreamOptions extends DecoderOptions {
  /** A folder of decoded YUV files, named as TMC2, TMIV or `export --yuv` name them, to use in place of the video. */
  decoded?: string | undefined;
  /** Overrides the readings that are otherwise told from the stream. */
  readings?: GivenReadings | undefined;
  /** The name of `readings` in the first release. */
  conventions?: GivenReadings | undefined;
  /** The budget for decoded pictures that are kept for later. */
  cacheBytes?: number | undefined;
}

const DEFAULT_CACHE_BYTES = Math.min(2 ** 30, Math.floor(os.totalmem() / 8));

function givenReadingsOf({ conventions, readings }: StreamOptions): GivenReadings {
  const given = { ...definedIn(conventions), ...definedIn(readings) };
  const unknown = Object.keys(readings ?? {}).find((name) => !(READING_NAMES as string[]).includes(name));
  if (unknown) throw new InputError(`There is no reading ${unknown}. The readings are ${READING_NAMES.join(', ')}.`);
  for (const name of READING_NAMES) {
    const [value, values] = [given[name], valuesOf(name)];
    if (value !== undefined && !values.includes(value))
      throw new InputError(`The reading ${name} is ${values.join(' or ')}, and not ${value}.`);
  }
  return given;
}

/** An open V3C stream. The window, the command line and the library all work through this. */
export class Stream {
  readonly bitstream: Bitstream;
  readonly name: string;
  /** The files that it is read from, which no output may replace. */
  readonly paths: string[];
  private readonly store: PictureStore;
  private readonly files: DecodedFiles | undefined;
  private readonly frames: FrameSource;

  /** @deprecated An inside of the engine. It keeps working, but is no part of the library's interface. Use `openStream`. */
  constructor(
    private readonly input: Input,
    readonly options: StreamOptions,
  ) {
    this.bitstream = new Bitstream(input.source, givenReadingsOf(options));
    this.bitstream.containerFindings.unshift(
      ...(input.findings ?? []).filter(({ rule }) => rule !== this.bitstream.oldDraft?.rule),
    );
    this.store = new PictureStore(input.source, options, options.cacheBytes ?? DEFAULT_CACHE_BYTES);
    this.files = openDecodedFiles(this.bitstream, input, options.decoded);
    this.frames = new FrameSource(this.bitstream, this.store, this.files);
    this.name = input.name;
    this.paths = [...input.paths, ...(this.files?.paths ?? [])];
  }

  get frameCount(): number {
    return this.bitstream.frameCount;
  }

  /** How many of the pictures that were used have been held against their hashes. */
  get verifiedPictures(): PictureStore['audit']['summary'] {
    return this.store.audit.summary;
  }

  /** Each reading with the evidence for it. Where video is deeper than its nominal bit depth, the first frame is decoded. */
  readings(): Promise<ReadingDecision[]> {
    return this.frames.survey.decisions();
  }

  /**
   * Decodes the first occupancy pictures if atlas data alone does not tell where patches lie. `openStream` calls it.
   * @internal
   */
  placePatches(): Promise<void> {
    return this.frames.survey.placePatches();
  }

  /** Profile, units, videos, bit rates and readings. With `md5`, all video is decoded. */
  info(options: Cancellable & { md5?: boolean | undefined } = {}): Promise<StreamInfo> {
    return infoOf(this, options);
  }

  /** The parameter sets, patches and views in force at a frame. Frames count from 0, in output order. */
  metadata(frame: number): FrameMetadata {
    return this.bitstream.frame(frame);
  }

  /** A frame with its decoded pictures, which are copies and the caller's to keep. */
  decoded(frame: number, options: Cancellable = {}): Promise<DecodedFrame> {
    return this.withDecoded(frame, options, (lent) => ({
      ...lent,
      videos: lent.videos.map((video) => ({
        ...video,
        pictures: video.pictures.map(copyPicture),
      })),
    }));
  }

  /**
   * Lends a frame without copying it. Its pictures are overwritten after `work` has ended.
   * @deprecated An inside of the engine. It keeps working, but is no part of the library's interface.
   */
  withDecoded<T>(frame: number, { signal }: Cancellable, work: (frame: DecodedFrame) => T | Promise<T>): Promise<T> {
    return this.frames.lend(frame, signal, work);
  }

  /**
   * Runs a job on a worker thread, with the decoded frame in shared memory as `frame` of its input.
   * @deprecated An inside of the engine. It keeps working, but is no part of the library's interface.
   */
  runOnFrame<I, O>(
    job: Job<I & { frame: DecodedFrame }, O>,
    frame: number,
    input: NoInfer<Omit<I, 'frame'>>,
    { signal }: Cancellable = {},
  ): Promise<O> {
    warmPool();
    return this.withDecoded(frame, { signal }, (lent) => runJob(job, { ...(input as I), frame: lent }, { signal }));
  }

  /** The point cloud of a frame, by default as the stream signals. */
  points(frame: number, { signal, ...options }: ReconstructionOptions & Cancellable = {}): Promise<Reconstruction> {
    return this.runOnFrame(pointsJob, frame, { options }, { signal });
  }

  /** What became of some atlas samples, step by step. */
  probe(
    frame: number,
    at: SamplePosition[],
    { signal, ...options }: ReconstructionOptions & Cancellable = {},
  ): Promise<SampleHistory[]> {
    return this.runOnFrame(probeJob, frame, { at, options }, { signal });
  }

  /** What a camera sees of a MIV frame. */
  render(frame: number, camera: Camera, { signal, ...options }: RenderOptions & Cancellable = {}): Promise<Viewport> {
    return this.runOnFrame(renderJob, frame, { camera, options }, { signal });
  }

  /** Works on enough frames at once to keep all cores busy, and gives the results in order. */
  mapFrames<T>(
    frames: Iterable<number>,
    task: (frame: number) => Promise<T>,
    { signal }: Cancellable = {},
  ): AsyncGenerator<T> {
    return mapInOrder(frames, THREAD_COUNT + 1, task, signal);
  }

  /**
   * The videos of a group one by one, picture by picture.
   * @deprecated An inside of the engine. It keeps working, but is no part of the library's interface.
   */
  tracksOf(group: Group): Track[] {
    return this.frames.tracksOf(group);
  }

  /** For the videos of the first group, each decoder in use or why there is none. */
  async decoders(): Promise<{ codec: Codec; description: string; isAvailable: boolean }[]> {
    const describe = ({ index: { codec, segments } }: SubBitstream) =>
      this.store.decoderOf(codec, segments[0]?.format).then(
        ({ description }) => ({ codec, description, isAvailable: true }),
        (error: unknown) => ({ codec, description: messageOf(error), isAvailable: false }),
      );
    const { groups, oldDraft } = this.bitstream;
    const all = await Promise.all(groups.find(({ vps }) => vps ?? oldDraft)?.videos.map(describe) ?? []);
    return [...new Map(all.map((decoder) => [`${decoder.codec} ${decoder.description}`, decoder])).values()];
  }

  /** Frees its decoders and the pictures that it keeps. It stays usable. */
  rest(): Promise<void> {
    return this.store.rest();
  }

  /** Ends its decoders and closes its files. */
  async close(): Promise<void> {
    await this.store.close();
    this.input.close();
  }
}

/** Opens a file, or bytes from elsewhere. At first it reads the headers of the units, and what the readings need. */
export async function openStream(
  from: string | ByteSource,
  options: StreamOptions & { name?: string; paths?: string[] } = {},
): Promise<Stream> {
  const input =
    typeof from === 'string'
      ? await openInput(from)
      : { name: options.name ?? 'stream', paths: options.paths ?? [], source: from, close() {} };
  let stream: Stream | undefined;
  try {
    stream = new Stream(input, options);
    await stream.placePatches();
    return stream;
  } catch (error) {
    if (stream) await stream.close();
    else input.close();
    throw error;
  }
}
