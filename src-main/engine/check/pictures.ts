import { createHash } from 'node:crypto';
import { StreamError } from '@shared/base/errors';
import type { Checker } from '@shared/check/checker';
import { tally } from '@shared/check/hash/verify';
import { projectedPointCount } from '@shared/check/level/measure';
import type { LevelUse } from '@shared/check/level/use';
import hashes from '@shared/check/rules/hashes';
import { placeOfPicture, placeOfVideoNal } from '@shared/check/videos';
import type { Group } from '@shared/stream/group';
import type { SubBitstream } from '@shared/stream/sub-bitstreams';
import { describeAtlas } from '@shared/syntax/v3c/components';
import { videoName } from '@shared/syntax/v3c/video-id';
import { traitsOf } from '@shared/toolsets';
import { checkPictureHash } from '@shared/video/hash';
import type { Picture } from '@shared/video/picture';
import { damagedVideo, type Track } from '../frame-source';
import { segmentOf } from '../video/picture-store';

/** Where the results of one group go. */
export interface PictureChecks {
  checker: Checker;
  group: Group;
  use: LevelUse;
  signal: AbortSignal | undefined;
  /** Told of each picture that is done with. */
  onPicture(): void;
}

const md5 = (bytes: Uint8Array): string => createHash('md5').update(bytes).digest('hex');

/** Without a picture, its hash is counted as unchecked. */
function checkHash(
  { checker, group }: PictureChecks,
  video: SubBitstream,
  number: number,
  picture: Picture | undefined,
): void {
  const [hash, format] = [video.index.pictures[number]?.hash, segmentOf(video, number)?.format];
  if (!hash) return;
  const subject = videoName(video.id);
  const verdict = picture && format && checkPictureHash(picture, hash, format, md5);
  const outcome = verdict?.result === 'match' ? 'matched' : verdict?.result === 'mismatch' ? 'failed' : 'unchecked';
  tally(checker.hashes, { subject, type: hash.method }, outcome);
  if (verdict?.result !== 'mismatch') return;
  const message = `video ${subject}: the ${hash.method} of plane ${verdict.plane} of picture ${number} is coded as ${verdict.expected}, and the decoded samples give ${verdict.found}`;
  checker.reporter(hashes).add('hash.picture', placeOfVideoNal(group, video, hash.nal), message, {
    found: verdict.expected,
    allowed: verdict.found,
  });
}

function countPoints({ group, use }: PictureChecks, { id, unit }: Track, number: number, picture: Picture): void {
  const frame = group.atlases.get(id.atlas)?.frames[number];
  const nominal = group.vps && describeAtlas(group.vps, id.atlas).occupancy;
  if (!frame || !nominal) return;
  const address = frame.tiles[0]?.address ?? { unit: unit ?? group.units[0]!.index };
  const [count, place] = [
    projectedPointCount(picture, nominal, frame),
    { ...address, atlas: id.atlas, frame: group.firstFrame + number },
  ];
  use.note('projectedPoints', count, place);
  use.accrue('projectedPointRate', count, place);
}

/** Decodes every picture of a video: for the decoder's complaints, the picture hashes, and V-PCC's count of points. */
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
          if (error.finding.rule !== 'video.undecodable') checker.findings.add({ ...error.finding, ...place });
          return undefined;
        });
    try {
      if (taken?.doubt) checker.findings.add({ ...damagedVideo(track, taken.doubt), ...place });
      if (video) checkHash(checks, video, number, taken?.picture);
      if (taken && traitsOf(group.toolset).hasPlanes && track.id.component === 'occupancy')
        countPoints(checks, track, number, taken.picture);
    } finally {
      taken?.release();
    }
    checks.onPicture();
  }
}
