import { createHash } from 'node:crypto';
import { StreamError } from '@shared/base/errors';
import type { Finding } from '@shared/base/findings';
import type { Bitstream } from '@shared/stream/bitstream';
import type { Group } from '@shared/stream/group';
import { summarise, type Summary } from '@shared/stream/summary';
import { videoName } from '@shared/syntax/v3c/video-id';
import { mapInOrder, type Cancellable } from './abort';
import { damagedVideo, type Track } from './frame-source';
import { THREAD_COUNT } from './pool';

export interface StreamInfo extends Summary {
  name: string;
  /** Each `md5` covers all the pictures in output order, planar, at their coded depth. */
  videos: (Summary['videos'][number] & { md5?: string })[];
  /** Why an `md5` is missing. */
  findings: Finding[];
}

interface Videos {
  name: string;
  bitstream: Bitstream;
  tracksOf(group: Group): Track[];
}

async function md5Of(stream: Videos, name: string, signal: AbortSignal | undefined): Promise<string> {
  const hash = createHash('md5');
  for (const group of stream.bitstream.groups) {
    const track = stream.tracksOf(group).find(({ id }) => videoName(id) === name);
    for (let number = 0; track && number < track.pictureCount; number++) {
      const picture = await track.take(number, signal);
      hash.update(picture.bytes);
      const { doubt } = picture;
      picture.release();
      if (doubt) throw new StreamError(damagedVideo(track, doubt));
    }
  }
  return hash.digest('hex');
}

export async function infoOf(
  stream: Videos,
  { md5, signal }: Cancellable & { md5?: boolean | undefined },
): Promise<StreamInfo> {
  const info: StreamInfo = { name: stream.name, ...summarise(stream.bitstream), findings: [] };
  const hashVideo = async (video: StreamInfo['videos'][number]): Promise<Finding[]> => {
    try {
      video.md5 = await md5Of(stream, videoName(video), signal);
      return [];
    } catch (error) {
      if (error instanceof StreamError) return [error.finding];
      throw error;
    }
  };
  if (md5)
    for await (const findings of mapInOrder(info.videos, THREAD_COUNT + 1, hashVideo, signal))
      info.findings.push(...findings);
  return info;
}
