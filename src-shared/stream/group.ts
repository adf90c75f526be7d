import {
  countAtlasFrames,
  decodeAtlasData,
  decodeCommonAtlasData,
  type AtlasData,
  type CommonAtlasData,
} from '../atlas/decode';
import type { Conventions, FrameMetadata } from '../atlas/frame';
import type { UnitPayload } from '../atlas/nal-stream';
import type { ByteSource } from '../base/byte-source';
import { invalid } from '../base/errors';
import type { Finding } from '../base/findings';
import { countFrom, largestOf } from '../base/math';
import { toolsetOf } from '../syntax/v3c/components';
import { UnitType, type UnitEntry } from '../syntax/v3c/unit';
import type { Vps } from '../syntax/v3c/vps';
import { traitsOf, type Toolset } from '../toolsets';
import { subBitstreamsOf, type SubBitstream } from './sub-bitstreams';
import { firstFramesOf, inForceAt, leastFrameCount } from './timing';
import { payloadOf } from './units';

export interface GroupContext {
  source: ByteSource;
  conventions: Partial<Conventions>;
  /** Told of each group that has parsed something, so that memory stays bounded. */
  touch(group: Group): void;
}

export interface AtlasContent {
  atlases: Map<number, AtlasData>;
  common: CommonAtlasData | undefined;
}

/** What is parsed on demand, and may be forgotten again. */
interface Parsed {
  plain?: AtlasContent;
  traced?: AtlasContent;
  videos?: SubBitstream[];
}

/** The units from one V3C parameter set to the next: a group of frames that decodes on its own. */
export class Group {
  private parsed: Parsed = {};
  private countedFrames: number | undefined;
  private start: number | undefined;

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

  get firstFrame(): number {
    const uncounted: Group[] = [];
    // oxlint-disable-next-line typescript/no-this-alias -- a loop, because recursion over many groups overflows the stack
    for (let group: Group | undefined = this; group && group.start === undefined; group = group.previous)
      uncounted.push(group);
    for (const group of uncounted.reverse())
      group.start = group.previous ? group.previous.start! + group.previous.frameCount : 0;
    return this.start!;
  }

  /** V-PCC has an atlas frame for each frame. MIV may have fewer, so its video is counted. */
  get frameCount(): number {
    return (this.countedFrames ??= this.countFrames());
  }

  /** For video that lies outside the stream. Call it before any frame is asked for. */
  assumeFrameCount(count: number): void {
    this.countedFrames = count;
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
    return (this.parsed.videos ??= vps ? subBitstreamsOf(this.context.source, this.units, vps) : []);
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
      ...this.videos.flatMap(({ index }) => index.findings),
      ...this.missingAtlases(),
    ];
  }

  /** For each of the coded frames of one sub-bitstream, the first frame of the stream at which it is in force. */
  firstFramesOf(frames: AtlasData['frames'] | CommonAtlasData['frames']): number[] {
    const isSparse = traitsOf(this.toolset).hasSparseAtlasFrames && frames.length !== this.frameCount;
    const starts = isSparse
      ? firstFramesOf(frames, this.frameCount, this.videoAccessPoints())
      : frames.map((_, i) => i);
    return starts.map((start) => this.firstFrame + start);
  }

  /** `index` counts over the whole stream. */
  frame(index: number): FrameMetadata {
    const { vps, common } = this;
    if (!vps) throw invalid('stream.no-vps', 'the frame has no usable V3C parameter set', { frame: index });
    const atlases = [...this.atlases.values()].flatMap(
      ({ frames }) => inForceAt(frames, this.firstFramesOf(frames), index) ?? [],
    );
    const commonFrame = common && inForceAt(common.frames, this.firstFramesOf(common.frames), index);
    return { index, toolset: toolsetOf(vps), vps, atlases, ...(commonFrame && { common: commonFrame }) };
  }

  /** The frames of the group, from 0, at which every video sub-bitstream has a random access picture. */
  videoAccessPoints(): number[] {
    const videos = this.videos.filter(({ index }) => index.pictures.length > 0);
    const frames = countFrom(0, videos.length > 0 ? this.frameCount : 0);
    return frames.filter((frame) =>
      videos.every(
        ({ index, picturesPerFrame }) => index.pictures[frame * picturesPerFrame]?.isRandomAccess ?? frame === 0,
      ),
    );
  }

  forget(): void {
    this.parsed = {};
  }

  private countFrames(): number {
    const { vps } = this;
    if (!vps) return 0;
    const inVideo = (): number =>
      largestOf(this.videos.map(({ index, picturesPerFrame }) => Math.ceil(index.pictures.length / picturesPerFrame)));
    if (traitsOf(this.toolset).hasSparseAtlasFrames)
      return inVideo() || largestOf([...this.atlases.values()].map(({ frames }) => leastFrameCount(frames)));
    return (
      largestOf(
        vps.vps_atlas_id.map((id) => countAtlasFrames(this.payloads(UnitType.AD, id), this.optionsOf(vps, id))),
      ) || inVideo()
    );
  }

  private optionsOf(vps: Vps, atlasId: number): Parameters<typeof decodeAtlasData>[1] {
    return { vps, atlasId, conventions: this.context.conventions, previous: () => this.previous?.atlases.get(atlasId) };
  }

  private payloads(type: number, atlasId?: number): UnitPayload[] {
    const units = this.units.filter(
      ({ header }) => header.vuh_unit_type === type && (atlasId === undefined || header.vuh_atlas_id === atlasId),
    );
    return units.map((unit) => payloadOf(this.context.source, unit));
  }

  private content(trace: boolean): AtlasContent {
    this.context.touch(this);
    return (this.parsed[trace ? 'traced' : 'plain'] ??= this.decode(trace));
  }

  private decode(trace: boolean): AtlasContent {
    const { vps, previous } = this;
    if (!vps) return { atlases: new Map(), common: undefined };
    const decodeAtlas = (id: number): AtlasData =>
      decodeAtlasData(this.payloads(UnitType.AD, id), { ...this.optionsOf(vps, id), trace });
    const commonUnits = this.payloads(UnitType.CAD);
    return {
      atlases: new Map(vps.vps_atlas_id.map((id) => [id, decodeAtlas(id)])),
      common:
        commonUnits.length > 0
          ? decodeCommonAtlasData(commonUnits, { vps, trace, previous: () => previous?.common })
          : undefined,
    };
  }

  private missingAtlases(): Finding[] {
    const missing = [...this.atlases].filter(([, { nals }]) => nals.length === 0);
    return missing.map(([atlas]) => ({
      severity: 'error',
      rule: 'stream.no-atlas-data',
      clause: 'V3C 8.4.2.5',
      message: `the V3C parameter set announces atlas ${atlas}, but no atlas data follows for it`,
      unit: this.units[0]!.index,
      bitOffset: this.units[0]!.byteOffset * 8,
      atlas,
    }));
  }
}
