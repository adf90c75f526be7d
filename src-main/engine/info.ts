import { createHash } from 'node:crypto';
import type { ReadingDecision } from '@shared/atlas/readings';
import { StreamError } from '@shared/base/errors';
import type { Finding } from '@shared/base/findings';
import { signalledSpaceOf } from '@shared/inspect/annotations/space';
import type { Bitstream } from '@shared/stream/bitstream';
import type { Group } from '@shared/stream/group';
import { summarise, type Summary } from '@shared/stream/summary';
import { videoName } from '@shared/syntax/v3c/video-id';
import { mapInOrder, type Cancellable } from './abort';
import { faultOf, type Track } from './frame-source';
import { THREAD_COUNT } from './pool';

export interface StreamInfo extends Summary {
  name: string;
  /** Each `md5` covers all the pictures in output order, planar, at their coded depth. */
  videos: (Summary['videos'][number] & { md5?: string })[];
  readings: ReadingDecision[];
  /** What the VUI of the first frame says of axes, unit, anchor point and display box. */
  space?: ReturnType<typeof signalledSpaceOf>;
  /** What was met in reading the stream, and in decoding it for `md5`. */
  findings: Finding[];
}

interface Videos {
  name: string;
  bitstream: Bitstream;
  tracksOf(group: Group): Track[];
  readings(): Promise<ReadingDecision[]>;
}

/** A picture that only fails its hash is hashed all the same, and goes into `findings`. */
async function md5Of(
  stream: Videos,
  name: string,
  findings: Finding[],
  signal: AbortSignal | undefined,
): Promise<string> {
  const hash = createHash('md5');
  for (const group of stream.bitstream.groups) {
    const track = stream.tracksOf(group).find(({ id }) => videoName(id) === name);
    for (let number = 0; track && number < track.pictureCount; number++) {
      const picture = await track.take(number, signal);
      hash.update(picture.bytes);
      const fault = faultOf(track, picture);
      picture.release();
      if (fault?.rule === 'hash.picture') findings.push(fault);
      else if (fault) throw new StreamError(fault);
    }
  }
  return hash.digest('hex');
}

export async function infoOf(
  stream: Videos,
  { md5, signal }: Cancellable & { md5?: boolean | undefined },
): Promise<StreamInfo> {
  const { name, bitstream } = stream;
  const readings = await stream.readings();
  const first = bitstream.groups.find(({ vps, frameCount }) => vps && frameCount > 0);
  const space = first && signalledSpaceOf(first.frame(first.firstFrame));
  const info: StreamInfo = {
    name,
    ...summarise(bitstream),
    readings,
    ...(space && { space }),
    findings: bitstream.findings(),
  };
  const hashVideo = async (video: StreamInfo['videos'][number]): Promise<Finding[]> => {
    const findings: Finding[] = [];
    try {
      video.md5 = await md5Of(stream, videoName(video), findings, signal);
      return findings;
    } catch (error) {
      if (error instanceof StreamError) return [...findings, error.finding];
      throw error;
    }
  };
  if (md5)
    for await (const findings of mapInOrder(info.videos, THREAD_COUNT + 1, hashVideo, signal))
      info.findings.push(...findings);
  return info;
}
