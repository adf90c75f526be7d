// The faults of a group beyond those in its atlas data.
import type { Finding } from '../base/findings';
import { countFrom } from '../base/math';
import type { UnitEntry } from '../syntax/v3c/unit';
import { videoName } from '../syntax/v3c/video-id';
import { traitsOf } from '../toolsets';
import type { Group } from './group';
import { isPeriodInDoubt } from './timing';

const placeOf = ({ index, byteOffset }: UnitEntry, atlas: number) => ({
  unit: index,
  bitOffset: byteOffset * 8,
  atlas,
});

export function missingAtlases({ atlases, units }: Group): Finding[] {
  const missing = [...atlases].filter(([, { nals }]) => nals.length === 0);
  return missing.map(([atlas]) => ({
    severity: 'error',
    rule: 'stream.no-atlas-data',
    clause: 'V3C 8.4.2.5',
    message: `the V3C parameter set announces atlas ${atlas}, but no atlas data follows for it`,
    ...placeOf(units[0]!, atlas),
  }));
}

/** The first gap in each atlas's order counts for which there are pictures. */
export function absentFrames(group: Group): Finding[] {
  if (!group.vps || traitsOf(group.toolset).hasSparseAtlasFrames) return [];
  return group.vps.vps_atlas_id.flatMap((atlas): Finding[] => {
    const times = new Set(group.timeline(atlas).times.values());
    const absent = countFrom(0, times.size > 0 ? group.frameCount : 0).filter((time) => !times.has(time));
    if (absent.length === 0) return [];
    const message = `by its order counts atlas ${atlas} lacks ${absent.length} frame(s) for which there are pictures`;
    const place = { ...placeOf(group.atlasUnits(atlas)[0]!, atlas), frame: group.firstFrame + absent[0]! };
    return [{ severity: 'warning', rule: 'stream.absent-frame', clause: 'V3C 9.2.1', message, ...place }];
  });
}

const MOST_LISTED = 4;

export function guessedPeriods(group: Group): Finding[] {
  if (!traitsOf(group.toolset).hasSparseAtlasFrames) return [];
  return [...group.atlases].flatMap(([atlas, { frames }]): Finding[] => {
    if (!isPeriodInDoubt(frames, group.frameCount, group.periodPoints(frames))) return [];
    const starts = group.firstFramesOf(frames).filter((_, i) => frames[i]!.isRandomAccess);
    const listed = [...starts.slice(0, MOST_LISTED), ...(starts.length > MOST_LISTED ? ['...'] : [])].join(', ');
    const message = `nothing says when the random access frames of atlas ${atlas} take effect; they are taken to do so at frames ${listed}`;
    const place = placeOf(group.atlasUnits(atlas)[0]!, atlas);
    return [{ severity: 'warning', rule: 'stream.guessed-time', clause: 'V3C 9.2.1', message, ...place }];
  });
}

/** The faults met in indexing, each with its video, and with its frame if it lies in a picture. */
export function videoFindings(group: Group): Finding[] {
  return group.videos.flatMap((video) =>
    video.index.findings.map((finding) => {
      const { picture } = video.index.nals.find(({ unit, nal }) => unit === finding.unit && nal === finding.nal) ?? {};
      const when = picture !== undefined && { frame: group.frameOfPicture(video, picture) };
      return {
        atlas: video.id.atlas,
        ...when,
        ...finding,
        message: `video ${videoName(video.id)}: ${finding.message}`,
      };
    }),
  );
}
