import { activityOf, isActive } from '@shared/atlas/activity';
import { StreamError } from '@shared/base/errors';
import { distinctFindings, type Finding } from '@shared/base/findings';
import { countFrom } from '@shared/base/math';
import { atlasHashDoubts } from '@shared/check/hash/frame-doubts';
import type { DecodedFrame, DecodedVideo } from '@shared/nominal/decoded-frame';
import type { Bitstream } from '@shared/stream/bitstream';
import type { Group } from '@shared/stream/group';
import { picturesPerFrameOf, type SubBitstream } from '@shared/stream/sub-bitstreams';
import { describeAtlas } from '@shared/syntax/v3c/components';
import { videoName, type VideoId } from '@shared/syntax/v3c/video-id';
import type { VideoColour } from '@shared/video/types';
import { PictureSurvey } from './stream-readings';
import type { DecodedFiles } from './video/decoded-files';
import { segmentOf, type PictureStore } from './video/picture-store';
import type { SharedPicture } from './video/shared-picture';

/** The pictures of one video within one group, whether they are decoded here or read from a file. */
export interface Track {
  id: VideoId;
  pictureCount: number;
  picturesPerFrame: number;
  /** The first V3C unit that carries it, if the stream does. */
  unit: number | undefined;
  /** Of its first picture. */
  bitDepth: number | undefined;
  /** Whether it has a picture for each frame and map, or order counts that say which it lacks. */
  isPaired: boolean;
  /** The picture for a map of a frame of the stream. It is an earlier one, which is held, if it has none at that time. */
  pictureAt(frame: number, map: number): { picture: number; isHeld: boolean };
  colourAt(picture: number): VideoColour;
  /** By number in output order, from 0 in the group. The caller releases it. */
  take(picture: number, signal?: AbortSignal): Promise<SharedPicture>;
}

const aboutVideo = ({ id, unit }: Track, finding: Finding): Finding => ({
  atlas: id.atlas,
  unit,
  ...finding,
  message: `video ${videoName(id)}: ${finding.message}`,
});

/** Brings atlas data and pictures together, frame by frame. */
export class FrameSource {
  readonly survey: PictureSurvey;

  constructor(
    private readonly bitstream: Bitstream,
    private readonly store: PictureStore,
    private readonly files: DecodedFiles | undefined,
  ) {
    this.survey = new PictureSurvey(bitstream, (group) => this.tracksOf(group));
  }

  /** A decoded file takes the place of the sub-bitstream of the same name. */
  tracksOf(group: Group): Track[] {
    const tracks = new Map(group.videos.map((video) => [videoName(video.id), this.codedTrack(group, video)]));
    for (const file of this.files?.videosOf(group) ?? []) {
      const coded = tracks.get(videoName(file.id));
      const picturesPerFrame = group.vps ? picturesPerFrameOf(group.vps, file.id) : 1;
      const inTurn: Track['pictureAt'] = (frame, map) => ({
        picture: (frame - group.firstFrame) * picturesPerFrame + map,
        isHeld: false,
      });
      const alone = { unit: undefined, colourAt: () => ({}), picturesPerFrame, isPaired: true, pictureAt: inTurn };
      tracks.set(videoName(file.id), { ...alone, ...coded, ...file });
    }
    return [...tracks.values()].map((track) => ({
      ...track,
      take: (picture, signal) =>
        track.take(picture, signal).catch((error: unknown) => {
          throw error instanceof StreamError ? new StreamError(aboutVideo(track, error.finding)) : error;
        }),
    }));
  }

  /** The frame's pictures lie in shared memory that is used again once `work` has ended. */
  async lend<T>(
    index: number,
    signal: AbortSignal | undefined,
    work: (frame: DecodedFrame) => T | Promise<T>,
  ): Promise<T> {
    const group = this.bitstream.groupOfFrame(index);
    const all = this.tracksOf(group);
    const before = group.frame(index);
    const tracks = all.filter(({ id }) =>
      isActive(activityOf(before, id.atlas), id, describeAtlas(before.vps, id.atlas).hasMapStreams),
    );
    const wanted = tracks.map((track) =>
      countFrom(0, track.picturesPerFrame).map((map) => track.pictureAt(index, map)),
    );
    // Side by side, so that a picture which both need is decoded once.
    const [[settled], ...results] = await Promise.all([
      Promise.allSettled([this.survey.settle(group)]),
      ...tracks.map((track, i) => Promise.allSettled(wanted[i]!.map(({ picture }) => track.take(picture, signal)))),
    ]);
    try {
      if (settled.status === 'rejected') throw settled.reason;
      const videos: DecodedVideo[] = [];
      const faults: Finding[] = [];
      const doubts = all.length === 0 ? [noVideo] : [];
      tracks.forEach((track, i) => {
        const failed = results[i]!.find((result) => result.status === 'rejected');
        if (failed && !(failed.reason instanceof StreamError)) throw failed.reason;
        if (failed) return void faults.push((failed.reason as StreamError).finding);
        const taken = results[i]!.flatMap(fulfilled);
        const colour = track.colourAt(wanted[i]![0]!.picture);
        videos.push({ id: track.id, colour, pictures: taken.map(({ picture }) => picture) });
        faults.push(...taken.flatMap((picture) => faultOf(track, picture) ?? []));
        if (wanted[i]!.some(({ isHeld }) => isHeld)) doubts.push(heldPicture(track));
        // Auxiliary video may end with the last frame that has patches in it.
        else if (!track.isPaired && !track.id.aux) doubts.push(unpaired(track, group));
      });
      const inFrame = (finding: Finding): Finding => ({ ...finding, frame: index });
      this.store.audit.note(index, results.flat().flatMap(fulfilled), faults.map(inFrame));
      const metadata = group.frame(index);
      const findings = [...faults, ...doubts, ...atlasHashDoubts(metadata)].map(inFrame);
      return await work({
        metadata,
        videos,
        findings: distinctFindings([...findings, ...this.bitstream.findingsOfFrame(metadata)]),
      });
    } finally {
      for (const picture of results.flat().flatMap(fulfilled)) picture.release();
    }
  }

  private codedTrack(group: Group, video: SubBitstream): Track {
    return {
      id: video.id,
      pictureCount: video.index.pictures.length,
      picturesPerFrame: video.picturesPerFrame,
      unit: video.units[0]?.index,
      bitDepth: video.index.segments[0]?.format.bitDepth,
      isPaired: group.isPaired(video),
      pictureAt: (frame, map) => group.pictureAt(video, frame, map),
      colourAt: (picture) => segmentOf(video, picture)?.format.colour ?? {},
      take: (picture, signal) => this.store.take(video, picture, signal),
    };
  }
}

const fulfilled = <T>(result: PromiseSettledResult<T>): T[] => (result.status === 'fulfilled' ? [result.value] : []);

export const faultOf = (track: Track, { fault }: SharedPicture): Finding | undefined =>
  fault && aboutVideo(track, fault);

const heldPicture = (track: Track): Finding =>
  aboutVideo(track, {
    severity: 'warning',
    rule: 'video.held-picture',
    clause: 'V3C B.3.4.2',
    message: 'by its order counts it has no picture at the time of this frame, so the one before is used again',
  });

const unpaired = (track: Track, { frameCount }: Group): Finding =>
  aboutVideo(track, {
    severity: 'warning',
    rule: 'video.frame-count',
    clause: 'V3C B.3.4',
    message: `it has ${track.pictureCount} picture(s) where ${frameCount} frame(s) need ${frameCount * track.picturesPerFrame}, and no order count says which belong together; they are paired in turn`,
  });

const noVideo: Finding = {
  severity: 'warning',
  rule: 'video.absent',
  message: 'the stream carries no video; give the folder of its decoded YUV files with --decoded',
};
