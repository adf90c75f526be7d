import type { AtlasFrame } from '../../atlas/frame';
import { sumOf } from '../../base/math';
import { leastOccupiedSample } from '../../nominal/bit-depth';
import type { AtlasDescription } from '../../syntax/v3c/components';
import { videoName } from '../../syntax/v3c/video-id';
import type { Picture } from '../../video/picture';
import type { CheckedAtlas, CheckedGroup } from '../checked-group';
import { below } from '../rule';
import { placeOfPicture } from '../videos';
import type { LevelUse } from './use';

function measureAtlas(
  { vps }: CheckedGroup,
  { id, description, sequenceSets, frameSets, accessUnits }: CheckedAtlas,
  use: LevelUse,
): void {
  const inVps = (...path: (string | number)[]) => ({ ...below(vps.place, ...path), atlas: id });
  use.note('maps', description.mapCount, inVps('vps_map_count_minus1', id));
  use.note('attributes', description.attributes.length, inVps('attribute_information', id, 'ai_attribute_count'));
  for (const [i, { dimension }] of description.attributes.entries())
    use.note('dimensions', dimension, inVps('attribute_information', id, 'ai_attribute_dimension_minus1', i));
  for (const { value, place } of sequenceSets)
    use.note('atlasSize', value.asps_frame_width * value.asps_frame_height, below(place, 'asps_frame_width'));
  for (const { value, place } of frameSets) {
    use.note(
      'tiles',
      value.atlas_frame_tile_information.afti_num_tiles_in_atlas_frame_minus1 + 1,
      below(place, 'atlas_frame_tile_information'),
    );
  }
  for (const { frame, place } of accessUnits) {
    for (const type of frame ? (['projected', 'raw', 'eom'] as const) : []) {
      const patches = frame!.patches.filter((patch) => patch.type === type);
      use.note(`${type}Patches`, patches.length, place);
      use.accrue(`${type}PatchRate`, patches.length, place);
      if (type === 'projected') continue;
      const points = sumOf(
        patches.map(({ rawPointCount, eom = [] }) => rawPointCount ?? sumOf(eom.map(({ pointCount }) => pointCount))),
      );
      use.note(`${type}Points`, points, place);
      use.accrue(`${type}PointRate`, points, place);
    }
  }
}

/** All that needs neither decoded pictures nor the HRD. */
export function measureGroup(checked: CheckedGroup, use: LevelUse): void {
  const { group, atlases } = checked;
  for (const atlas of atlases) measureAtlas(checked, atlas, use);
  for (const video of group.videos) {
    for (const { firstPicture, pictureCount, format } of video.index.segments) {
      for (let picture = firstPicture; picture < firstPicture + pictureCount; picture++) {
        const [place, bits] = [placeOfPicture(group, video, picture), 8 * video.index.pictures[picture]!.byteLength];
        use.note('pictureSize', format.width * format.height, place);
        use.accrue('sampleRate', format.width * format.height, place);
        use.accrue('videoBitRate', bits, place, videoName(video.id));
        use.accrue('totalBitRate', bits, place);
      }
    }
  }
}

/** NumProjPoints of 23090-5, B.2.2, from a decoded occupancy picture. */
export function projectedPointCount(
  picture: Picture,
  nominal: NonNullable<AtlasDescription['occupancy']>,
  { asps, width, height, readings }: AtlasFrame,
): number {
  const least = leastOccupiedSample(picture.bitDepth, nominal, readings);
  const samples = picture.planes[0]!;
  let occupied = 0;
  for (let i = 0; i < samples.length; i++) if (samples[i]! >= least) occupied++;
  const pointsOfMap = (map: number): number =>
    asps.asps_map_pixel_deinterleaving_flag?.[map] || asps.asps_plr_information?.plri_map_present_flag[map] ? 2 : 1;
  const perSample = sumOf(Array.from({ length: asps.asps_map_count_minus1 + 1 }, (_, map) => pointsOfMap(map)));
  return Math.round((occupied * width * height) / samples.length) * perSample;
}
