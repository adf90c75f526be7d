import type { AtlasData, CommonAtlasData } from '../../atlas/decode';
import type { ByteSource } from '../../base/byte-source';
import { InputError } from '../../base/errors';
import { countFrom } from '../../base/math';
import type { Group } from '../../stream/group';
import type { SubBitstream } from '../../stream/sub-bitstreams';
import { videoName } from '../../syntax/v3c/video-id';
import { peekNalHeader } from '../../syntax/video/nal-types';
import type { VideoNal } from '../../video/types';
import { atlasDataOf, atlasTimeline } from './access-points';

/**
 * Thins a group to the frames that lie in temporal layers up to `highest` in every sub-bitstream. The sub-bitstreams
 * must stay in step, so one that has a dropped frame in a low layer loses it too, provided that nothing needs it.
 */
export class TemporalFilter {
  /** Frames of the group, from 0. */
  private readonly dropped = new Set<number>();

  constructor(
    private readonly source: ByteSource,
    private readonly group: Group,
    private readonly highest: number,
  ) {
    for (const video of group.videos) {
      for (const [picture, { firstSlice }] of video.index.pictures.entries())
        if (this.isHigh(video, video.index.nals[firstSlice]!))
          this.dropped.add(group.frameOfPicture(video, picture) - group.firstFrame);
    }
    for (const data of atlasDataOf(group)) {
      for (const [i, { frame }] of atlasTimeline(group, data).entries())
        if (data.frames[i]!.temporalId > highest) this.dropped.add(frame);
    }
    if (this.dropped.has(0)) {
      throw new InputError(
        `Frame ${group.firstFrame}, with which decoding starts, has a map or component above temporal layer ${highest}. Choose a higher layer.`,
      );
    }
  }

  get dropsAny(): boolean {
    return this.dropped.size > 0;
  }

  /** Whether a NAL unit of the video stays. */
  ofVideo(video: SubBitstream): (nal: VideoNal) => boolean {
    const { pictures, nals, segments } = video.index;
    const frameOf = (picture: number): number => this.group.frameOfPicture(video, picture) - this.group.firstFrame;
    for (const { firstPicture, pictureCount } of segments) {
      const inside = countFrom(firstPicture, pictureCount);
      const lost = inside.filter((picture) => this.dropped.has(frameOf(picture)));
      const low = lost.find((picture) => !this.isHigh(video, nals[pictures[picture]!.firstSlice]!));
      if (low !== undefined && lost.length < pictureCount)
        throw this.refusal(frameOf(low), `video ${videoName(video.id)}, where other pictures may need it`);
    }
    const isSet = ({ typeName }: VideoNal): boolean => /^[VSP]PS|APS/.test(typeName);
    return (nal) =>
      (nal.picture === undefined || !this.dropped.has(frameOf(nal.picture)) || isSet(nal)) && !this.isHigh(video, nal);
  }

  /** The access units of atlas or common atlas data that go. */
  ofAtlas(data: AtlasData | CommonAtlasData): Set<number> {
    const timeline = atlasTimeline(this.group, data);
    const isSparse = timeline.length < this.group.frameCount;
    const lost = new Map(
      timeline.filter(({ frame }) => this.dropped.has(frame)).map(({ accessUnit, frame }) => [accessUnit, frame]),
    );
    const [firstDropped] = [...this.dropped].sort((a, b) => a - b);
    if (
      isSparse &&
      timeline.some(({ frame, isEntry }) => this.dropped.has(frame) || (!isEntry && frame > firstDropped!))
    )
      throw this.refusal(firstDropped!, 'the atlas data, whose order counts count every frame of the video');
    for (const frame of data.frames.filter(({ decodeIndex }) => !lost.has(decodeIndex))) {
      const needs =
        'patches' in frame
          ? frame.patches.map(({ reference }) => reference?.decodeIndex)
          : [frame.isRandomAccess ? undefined : frame.decodeIndex - 1];
      const needed = needs.find((index) => index !== undefined && lost.has(index));
      if (needed !== undefined) throw this.refusal(lost.get(needed)!, 'the atlas data, where later frames build on it');
    }
    return new Set(lost.keys());
  }

  private isHigh({ index }: SubBitstream, { byteOffset }: VideoNal): boolean {
    return peekNalHeader(index.codec, this.source.read(byteOffset, 2)).temporalId > this.highest;
  }

  private refusal(frame: number, where: string): InputError {
    return new InputError(
      `The sub-bitstreams do not share their temporal layers: frame ${this.group.firstFrame + frame} is above layer ${this.highest} in one, but cannot be dropped from ${where}.`,
    );
  }
}
