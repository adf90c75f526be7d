import { StreamError } from '@shared/base/errors';
import type { Finding } from '@shared/base/findings';
import type { DecodedFrame, DecodedVideo } from '@shared/nominal/decoded-frame';
import type { Bitstream } from '@shared/stream/bitstream';
import type { Group } from '@shared/stream/group';
import { picturesPerFrameOf, type SubBitstream } from '@shared/stream/sub-bitstreams';
import { videoName, type VideoId } from '@shared/syntax/v3c/video-id';
import type { VideoColour } from '@shared/video/types';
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
  constructor(
    private readonly bitstream: Bitstream,
    private readonly store: PictureStore,
    private readonly files: DecodedFiles | undefined,
  ) {}

  /** A decoded file takes the place of the sub-bitstream of the same name. */
  tracksOf(group: Group): Track[] {
    const tracks = new Map(group.videos.map((video) => [videoName(video.id), this.codedTrack(video)]));
    for (const file of this.files?.videosOf(group) ?? []) {
      const coded = tracks.get(videoName(file.id));
      const picturesPerFrame = group.vps ? picturesPerFrameOf(group.vps, file.id) : 1;
      tracks.set(videoName(file.id), { unit: undefined, colourAt: () => ({}), picturesPerFrame, ...coded, ...file });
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
    const tracks = this.tracksOf(group);
    const numbersOf = ({ picturesPerFrame }: Track): number[] =>
      Array.from({ length: picturesPerFrame }, (_, map) => (index - group.firstFrame) * picturesPerFrame + map);
    const results = await Promise.all(
      tracks.map((track) => Promise.allSettled(numbersOf(track).map((n) => track.take(n, signal)))),
    );
    try {
      const videos: DecodedVideo[] = [];
      const findings = tracks.length === 0 ? [noVideo] : [];
      tracks.forEach((track, i) => {
        const failed = results[i]!.find((result) => result.status === 'rejected');
        if (failed && !(failed.reason instanceof StreamError)) throw failed.reason;
        if (failed) return void findings.push((failed.reason as StreamError).finding);
        const taken = results[i]!.flatMap(fulfilled);
        videos.push({
          id: track.id,
          colour: track.colourAt(numbersOf(track)[0]!),
          pictures: taken.map(({ picture }) => picture),
        });
        const doubt = taken.find((picture) => picture.doubt)?.doubt;
        if (doubt) findings.push(damagedVideo(track, doubt));
      });
      return await work({
        metadata: group.frame(index),
        videos,
        findings: findings.map((finding) => ({ ...finding, frame: index })),
      });
    } finally {
      for (const picture of results.flat().flatMap(fulfilled)) picture.release();
    }
  }

  private codedTrack(video: SubBitstream): Track {
    return {
      id: video.id,
      pictureCount: video.index.pictures.length,
      picturesPerFrame: video.picturesPerFrame,
      unit: video.units[0]?.index,
      colourAt: (picture) => segmentOf(video, picture)?.format.colour ?? {},
      take: (picture, signal) => this.store.take(video, picture, signal),
    };
  }
}

const fulfilled = <T>(result: PromiseSettledResult<T>): T[] => (result.status === 'fulfilled' ? [result.value] : []);

export const damagedVideo = (track: Track, doubt: string): Finding =>
  aboutVideo(track, { severity: 'error', rule: 'video.damaged', message: `its samples may be wrong: ${doubt}` });

const noVideo: Finding = {
  severity: 'warning',
  rule: 'video.absent',
  message: 'the stream carries no video; give the folder of its decoded YUV files with --decoded',
};
