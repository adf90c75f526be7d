import { activityOf, isActive, isForReconstruction } from '../atlas/activity';
import {
  decodeAtlasData,
  decodeCommonAtlasData,
  outlineOf,
  type AtlasData,
  type CommonAtlasData,
  type Outline,
} from '../atlas/decode';
import type { Legacy } from '../atlas/decoder';
import type { CodedFrame, FrameMetadata } from '../atlas/frame';
import type { UnitPayload } from '../atlas/nal-stream';
import { usualReadings, type Readings } from '../atlas/readings';
import type { ByteSource } from '../base/byte-source';
import { invalid, unsupported } from '../base/errors';
import type { Finding } from '../base/findings';
import { countFrom, largestOf } from '../base/math';
import { describeAtlas, toolsetOf } from '../syntax/v3c/components';
import { UnitType, type UnitEntry } from '../syntax/v3c/unit';
import type { VideoId } from '../syntax/v3c/video-id';
import type { Vps } from '../syntax/v3c/vps';
import { traitsOf, type Toolset } from '../toolsets';
import { absentFrames, guessedPeriods, missingAtlases, videoFindings } from './group-findings';
import { draftVideosOf } from './old-drafts';
import type { StreamReadings } from './readings';
import { subBitstreamsOf, type SubBitstream } from './sub-bitstreams';
import {
  atlasTimeline,
  firstFramesOf,
  inForceAt,
  leastFrameCount,
  likeliestStarts,
  periodChoices,
  pictureInSlot,
  pictureTimes,
  type Timeline,
} from './timing';
import { payloadOf } from './units';
import { unknownInGroup, unknownInVps } from './unknown-tools';

export interface GroupContext {
  source: ByteSource;
  readingsOf(vps: Vps): StreamReadings;
  /** Set if the stream is from a draft of which only the video can be read. */
  oldDraft: Finding | undefined;
  /** Told of each group that has parsed something, so that memory stays bounded. */
  touch(group: Group): void;
}

export interface AtlasContent {
  atlases: Map<number, AtlasData>;
  common: CommonAtlasData | undefined;
}

/** What is parsed on demand, and may be forgotten again. */
interface Parsed {
  /** Those that `plain` and `traced` were decoded under. */
  readings?: Readings;
  plain?: AtlasContent;
  traced?: AtlasContent;
  cautions?: Finding[];
  videos?: SubBitstream[];
  periodChoices?: number[][];
  pictureTimes?: Map<SubBitstream, number[] | undefined>;
}

/** By atlas ID, which the common atlas data does not have. */
type BySubBitstream<T> = Map<number | undefined, T>;

/** Units under one V3C parameter set whose frames refer to no earlier ones. Parameter sets and some SEI messages reach on. */
export class Group {
  private parsed: Parsed = {};
  private countedFrames: number | undefined;
  private start: number | undefined;
  /** With those of earlier groups for the sub-bitstreams that this one does not have. */
  private outlined: BySubBitstream<Outline> | undefined;
  private readonly timelines = new Map<number, Timeline>();

  constructor(
    private readonly context: GroupContext,
    readonly index: number,
    readonly units: readonly UnitEntry[],
    /** Absent if it is missing or cannot be read; nothing of the group can be decoded then. */
    readonly vps: Vps | undefined,
    private readonly previous: Group | undefined,
  ) {}

  get toolset(): Toolset | undefined {
    return this.vps && toolsetOf(this.vps);
  }

  get readings(): Readings {
    return this.vps ? this.context.readingsOf(this.vps).values : usualReadings(undefined);
  }

  /** What the groups before leave in force for an atlas, or for the common atlas data. */
  inherited(atlasId: number | undefined): Legacy | undefined {
    return this.previous?.outlines.get(atlasId)?.legacy;
  }

  get firstFrame(): number {
    const uncounted: Group[] = [];
    // oxlint-disable-next-line typescript/no-this-alias -- a loop, because recursion over many groups overflows the stack
    for (let group: Group | undefined = this; group && group.start === undefined; group = group.previous)
      uncounted.push(group);
    for (const group of uncounted.reverse())
      group.start = group.previous ? group.previous.start! + group.previous.frameCount : 0;
    return this.start!;
  }

  /** A frame is a composition time. V-PCC has an atlas frame for nearly each. MIV may have far fewer, so its video is counted. */
  get frameCount(): number {
    return (this.countedFrames ??= this.countFrames());
  }

  /** For video that lies outside the stream. Call it before any frame is asked for. */
  assumeFrameCount(count: number): void {
    this.countedFrames = count;
    this.forget();
  }

  get atlases(): Map<number, AtlasData> {
    return this.content(false).atlases;
  }

  get common(): CommonAtlasData | undefined {
    return this.content(false).common;
  }

  get videos(): SubBitstream[] {
    this.context.touch(this);
    const { vps } = this;
    const { source, oldDraft } = this.context;
    return (this.parsed.videos ??= vps
      ? subBitstreamsOf(source, this.units, vps)
      : oldDraft
        ? draftVideosOf(source, this.units)
        : []);
  }

  /** The atlas data with a trace of each NAL unit, which takes far more memory. */
  get traced(): AtlasContent {
    return this.content(true);
  }

  /** The faults met in parsing and decoding its atlas data and in indexing its video. */
  findings(): Finding[] {
    const data = [...this.atlases.values(), ...(this.common ? [this.common] : [])];
    return [
      ...data.flatMap(({ findings }) => findings),
      ...videoFindings(this),
      ...missingAtlases(this),
      ...absentFrames(this),
      ...guessedPeriods(this),
    ];
  }

  /** Warnings that the points may not be those that are meant: weak readings, and tools that we do not know. */
  cautions(): Finding[] {
    const { vps, units } = this;
    if (!vps) return [];
    const [readings, data] = [this.context.readingsOf(vps), [...this.atlases.values()]];
    this.parsed.cautions ??= [...unknownInGroup(this), ...guessedPeriods(this), ...readings.contradictions(data)];
    return [...unknownInVps(vps, units[0]!.index), ...readings.doubts(data), ...this.parsed.cautions];
  }

  /** For each of the coded frames of one sub-bitstream, the first frame of the stream at which it is in force. */
  firstFramesOf(frames: AtlasData['frames'] | CommonAtlasData['frames']): number[] {
    const [first] = frames;
    const starts =
      !traitsOf(this.toolset).hasSparseAtlasFrames && first && 'atlasId' in first
        ? frames.map(({ decodeIndex }, i) => this.timeline(first.atlasId).times.get(decodeIndex) ?? i)
        : frames.length === this.frameCount
          ? countFrom(0, frames.length)
          : firstFramesOf(frames, this.frameCount, this.periodPoints(frames));
    const { firstFrame } = this;
    return starts.map((start) => firstFrame + start);
  }

  /** `index` counts over the whole stream. */
  frame(index: number): FrameMetadata {
    const { vps, common } = this;
    if (this.context.oldDraft)
      throw unsupported('input.old-draft', 'the frames of an old draft cannot be read', { frame: index });
    if (!vps) throw invalid('stream.no-vps', 'the frame has no usable V3C parameter set', { frame: index });
    const atlases = [...this.atlases.values()].flatMap(({ frames }) => {
      const starts = this.firstFramesOf(frames);
      const isHeld = traitsOf(this.toolset).hasSparseAtlasFrames;
      return (isHeld ? inForceAt(frames, starts, index) : frames[starts.indexOf(index)]) ?? [];
    });
    const commonFrame = common && inForceAt(common.frames, this.firstFramesOf(common.frames), index);
    const metadata: FrameMetadata = {
      index,
      toolset: toolsetOf(vps),
      vps,
      atlases,
      ...(commonFrame && { common: commonFrame }),
    };
    if (atlases.length === 0)
      metadata.omitted = vps.vps_atlas_id.some((id) => this.hasHiddenFrame(id, index)) ? 'not-output' : 'absent';
    else if (!atlases.some(isForReconstruction)) metadata.omitted = 'no-reconstruction';
    return metadata;
  }

  /** Whether an atlas has a frame at that time which is not for output. */
  hasHiddenFrame(atlasId: number, frame: number): boolean {
    if (traitsOf(this.toolset).hasSparseAtlasFrames) return false;
    const { times } = this.timeline(atlasId);
    const { frames } = this.outlines.get(atlasId)!;
    return frames.some(({ decodeIndex, isOutput }) => !isOutput && times.get(decodeIndex) === frame - this.firstFrame);
  }

  /** Whether some frame needs a video, which the active sub-bitstreams message may deny (23090-5, F.3.10). */
  isNeeded(id: VideoId): boolean {
    const { hasMapStreams } = describeAtlas(this.vps!, id.atlas);
    const frames = this.atlases.get(id.atlas)?.frames ?? [];
    const starts = this.firstFramesOf(frames);
    const commonStarts = this.common && this.firstFramesOf(this.common.frames);
    const isActiveIn = (atlas: (typeof frames)[number], i: number): boolean => {
      const common = commonStarts && inForceAt(this.common!.frames, commonStarts, starts[i]!);
      return isActive(activityOf({ atlases: [atlas], common }, id.atlas), id, hasMapStreams);
    };
    return frames.length === 0 || frames.some(isActiveIn);
  }

  /**
   * 23090-5, B.3.4.2: the picture, by number in output order, that a video gives to a map of a frame. Where the video
   * has none at that time, the one before is held. Past its end, the number is one that it does not have.
   */
  pictureAt(video: SubBitstream, frame: number, map = 0): { picture: number; isHeld: boolean } {
    return pictureInSlot(
      this.timesOf(video),
      (frame - this.firstFrame) * video.picturesPerFrame + map,
      video.picturesPerFrame,
    );
  }

  /** The frame of the stream at which a picture is first shown. */
  frameOfPicture(video: SubBitstream, picture: number): number {
    return this.firstFrame + Math.floor((this.timesOf(video)?.[picture] ?? picture) / video.picturesPerFrame);
  }

  /** Whether a video has a picture for each frame and map, or order counts that say which it lacks. */
  isPaired(video: SubBitstream): boolean {
    return (
      video.index.pictures.length === this.frameCount * video.picturesPerFrame || this.timesOf(video) !== undefined
    );
  }

  /** The frames of the group, from 0, at which every video sub-bitstream has a random access picture. */
  videoAccessPoints(frameCount = this.frameCount): number[] {
    const videos = this.videos.filter(({ index }) => index.pictures.length > 0);
    return videos.reduce(
      (frames, { index, picturesPerFrame }) => {
        const times = pictureTimes(index, frameCount * picturesPerFrame);
        return frames.filter((frame) => {
          const { picture, isHeld } = pictureInSlot(times, frame * picturesPerFrame, picturesPerFrame);
          return !isHeld && (index.pictures[picture]?.isRandomAccess ?? frame === 0);
        });
      },
      countFrom(0, videos.length > 0 ? frameCount : 0),
    );
  }

  /** The frames of the group at which the periods of some sparse atlas frames may start. */
  periodPoints(frames: readonly CodedFrame[]): number[] {
    return likeliestStarts(
      frames,
      (this.parsed.periodChoices ??= periodChoices(this.videos, this.videoAccessPoints())),
    );
  }

  /** For a toolset with an atlas frame for each frame. */
  timeline(atlasId: number): Timeline {
    const video = () => {
      const frameCount = this.videoFrameCount();
      return { frameCount, accessPoints: this.videoAccessPoints(frameCount) };
    };
    if (!this.timelines.has(atlasId))
      this.timelines.set(atlasId, atlasTimeline(this.outlines.get(atlasId)!.frames, video));
    return this.timelines.get(atlasId)!;
  }

  /** The payloads of the atlas data of one atlas, or of the common atlas data. Each is read when it is reached. */
  *payloads(atlasId: number | undefined): Generator<UnitPayload> {
    for (const unit of this.atlasUnits(atlasId)) yield payloadOf(this.context.source, unit);
  }

  forget(): void {
    this.parsed = {};
  }

  atlasUnits(atlasId: number | undefined): UnitEntry[] {
    const type = atlasId === undefined ? UnitType.CAD : UnitType.AD;
    return this.units.filter(({ header }) => header.vuh_unit_type === type && header.vuh_atlas_id === atlasId);
  }

  private get outlines(): BySubBitstream<Outline> {
    const unread: Group[] = [];
    // oxlint-disable-next-line typescript/no-this-alias -- a loop, because recursion over many groups overflows the stack
    for (let group: Group | undefined = this; group && !group.outlined; group = group.previous) unread.push(group);
    for (const group of unread.reverse()) {
      const { vps, previous } = group;
      const outlines = new Map(previous?.outlined);
      for (const id of vps ? [...vps.vps_atlas_id, undefined] : [])
        outlines.set(id, outlineOf(group.payloads(id), group.optionsOf(vps!, id)));
      group.outlined = outlines;
    }
    return this.outlined!;
  }

  private timesOf(video: SubBitstream): number[] | undefined {
    const known = (this.parsed.pictureTimes ??= new Map<SubBitstream, number[] | undefined>());
    if (!known.has(video)) known.set(video, pictureTimes(video.index, this.frameCount * video.picturesPerFrame));
    return known.get(video);
  }

  private videoFrameCount(): number {
    return largestOf(this.videos, ({ index, picturesPerFrame }) => Math.ceil(index.pictures.length / picturesPerFrame));
  }

  private countFrames(): number {
    const { vps } = this;
    if (!vps) return this.videoFrameCount();
    if (traitsOf(this.toolset).hasSparseAtlasFrames)
      return this.videoFrameCount() || largestOf([...this.atlases.values()], ({ frames }) => leastFrameCount(frames));
    return largestOf(vps.vps_atlas_id, (id) => this.timeline(id).frameCount) || this.videoFrameCount();
  }

  private optionsOf<Id extends number | undefined>(vps: Vps, atlasId: Id) {
    return { vps, atlasId, readings: this.readings, inherited: this.inherited(atlasId) };
  }

  private content(trace: boolean): AtlasContent {
    this.context.touch(this);
    const { parsed, readings, vps } = this;
    // Pictures may settle a reading after atlas data has been decoded under another.
    if (vps && parsed.readings !== readings) Object.assign(parsed, { readings, plain: undefined, traced: undefined });
    return (parsed[trace ? 'traced' : 'plain'] ??= this.decode(trace));
  }

  private decode(trace: boolean): AtlasContent {
    const { vps } = this;
    if (!vps) return { atlases: new Map(), common: undefined };
    const decodeAtlas = (id: number): AtlasData =>
      decodeAtlasData(this.payloads(id), { ...this.optionsOf(vps, id), trace });
    return {
      atlases: new Map(vps.vps_atlas_id.map((id) => [id, decodeAtlas(id)])),
      common:
        this.atlasUnits(undefined).length > 0
          ? decodeCommonAtlasData(this.payloads(undefined), { ...this.optionsOf(vps, undefined), trace })
          : undefined,
    };
  }
}
