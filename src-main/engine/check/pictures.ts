import { StreamError } from '@shared/base/errors';
import type { Finding } from '@shared/base/findings';
import type { Checker } from '@shared/check/checker';
import { tally } from '@shared/check/hash/verify';
import { projectedPointCount } from '@shared/check/level/measure';
import type { LevelUse } from '@shared/check/level/use';
import { placeOfPicture } from '@shared/check/videos';
import type { Group } from '@shared/stream/group';
import type { SubBitstream } from '@shared/stream/sub-bitstreams';
import { describeAtlas } from '@shared/syntax/v3c/components';
import { videoName } from '@shared/syntax/v3c/video-id';
import { traitsOf } from '@shared/toolsets';
import { suitsBuiltinDecoder } from '@shared/video/format';
import { checkPictureHash } from '@shared/video/hash';
import type { Picture } from '@shared/video/picture';
import type { Track } from '../frame-source';
import { md5 } from '../jobs/hash-picture';
import { hashFault } from '../video/damage';
import { segmentOf } from '../video/picture-store';
import type { SharedPicture } from '../video/shared-picture';

/** Where the results of one group go. */
export interface PictureChecks {
  checker: Checker;
  group: Group;
  use: LevelUse;
  signal: AbortSignal | undefined;
  /** Told of each picture that is done with. */
  onPicture(): void;
}

/** Counts a picture's hash, as unchecked if there is no picture, and gives the picture's fault. */
function judge(checker: Checker, video: SubBitstream, number: number, taken?: SharedPicture): Finding | undefined {
  const [hash, format] = [video.index.pictures[number]?.hash, segmentOf(video, number)?.format];
  // A picture from a file comes without a verdict.
  const verdict = taken?.hash ?? (taken && hash && format && checkPictureHash(taken.picture, hash, format, md5));
  const outcome = verdict?.result === 'match' ? 'matched' : verdict?.result === 'mismatch' ? 'failed' : 'unchecked';
  if (hash) tally(checker.hashes, { subject: videoName(video.id), type: hash.method }, outcome);
  const fault = taken?.fault ?? hashFault(video.index, number, verdict);
  // What the headers show has been reported with the group.
  return fault && video.index.findings.includes(fault) ? undefined : fault;
}

function countPoints({ group, use }: PictureChecks, { id, unit }: Track, index: number, picture: Picture): void {
  const frames = group.atlases.get(id.atlas)?.frames ?? [];
  const frame = frames[group.firstFramesOf(frames).indexOf(index)];
  const nominal = group.vps && describeAtlas(group.vps, id.atlas).occupancy;
  if (!frame || !nominal) return;
  const address = frame.tiles[0]?.address ?? { unit: unit ?? group.units[0]!.index };
  const [count, place] = [projectedPointCount(picture, nominal, frame), { ...address, atlas: id.atlas, frame: index }];
  use.note('projectedPoints', count, place);
  use.accrue('projectedPointRate', count, place);
}

/** Decodes every picture of a video: for damage, the picture hashes, and V-PCC's count of points. */
export async function checkTrack(checks: PictureChecks, track: Track): Promise<void> {
  const { checker, group, signal } = checks;
  const video = group.videos.find(({ id }) => videoName(id) === videoName(track.id));
  let isHopeless = false;
  for (let number = 0; number < track.pictureCount; number++) {
    const place = video
      ? placeOfPicture(group, video, number)
      : { frame: group.firstFrame + Math.floor(number / track.picturesPerFrame) };
    const taken = isHopeless
      ? undefined
      : await track.take(number, signal).catch((error: unknown) => {
          if (!(error instanceof StreamError)) throw error;
          isHopeless = error.finding.severity === 'warning';
          // The check of the video's format has said this already.
          const format = video && segmentOf(video, number)?.format;
          const isSaid =
            error.finding.rule === 'video.undecodable' && !(format && suitsBuiltinDecoder(video.index.codec, format));
          if (!isSaid) checker.findings.add({ ...error.finding, ...place });
          return undefined;
        });
    try {
      const fault = video && judge(checker, video, number, taken);
      if (fault)
        checker.findings.add({ ...place, ...fault, message: `video ${videoName(track.id)}: ${fault.message}` });
      if (taken && traitsOf(group.toolset).hasPlanes && track.id.component === 'occupancy')
        countPoints(checks, track, place.frame!, taken.picture);
    } finally {
      taken?.release();
    }
    checks.onPicture();
  }
}
