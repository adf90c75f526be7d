import type { SubBitstream } from '../../stream/sub-bitstreams';
import { CODEC_GROUPS, GROUP_CODECS } from '../../syntax/v3c/profile';
import { videoName } from '../../syntax/v3c/video-id';
import { traitsOf } from '../../toolsets';
import type { CheckedGroup } from '../checked-group';
import { family, type Reporter } from '../rule';
import { placeOfVideoNal } from '../videos';

const rules = {
  'profile.video-tool': {
    clause: 'V3C A.3',
    says: "A video uses only the coding tools of its codec group's profile: AVC Progressive High, HEVC Main, Main 10 or Main 4:4:4 10, or VVC Main 10.",
    departure: 'TMC2 codes AVC occupancy video losslessly, and still signals Progressive High.',
  },
  'video.higher-layer': {
    clause: 'V3C A.3',
    severity: 'note',
    says: 'A video has layers or views above its lowest, which a decoder of its codec group leaves out.',
  },
} as const;

const HEVC444 = 2;

function checkTools(
  { group, ptl, toolset }: CheckedGroup,
  video: SubBitstream,
  report: Reporter<keyof typeof rules>,
): void {
  const idc = ptl.value.ptl_profile_codec_group_idc;
  if (GROUP_CODECS[idc] !== video.index.codec) return;
  for (const { name, nal, isIn444 } of video.index.tools) {
    if (isIn444 && idc === HEVC444) continue;
    const message = `video ${videoName(video.id)} uses ${name}, which ${CODEC_GROUPS[idc]} does not have`;
    const isKnown =
      name === 'lossless coding' && video.id.component === 'occupancy' && traitsOf(toolset).referenceProgram === 'TMC2';
    report.add('profile.video-tool', placeOfVideoNal(group, video, nal), message, {
      found: name,
      allowed: 'no such tool',
      knownIn: isKnown ? 'TMC2' : undefined,
    });
  }
}

export default family({
  title: 'Video against the codec group',
  order: 15.5,
  rules,
  check(checked, report) {
    for (const video of checked.group.videos) {
      checkTools(checked, video, report);
      for (const { layer, nal } of video.index.higherLayers) {
        const message = `video ${videoName(video.id)} has a layer ${layer}, which is not decoded`;
        report.add('video.higher-layer', placeOfVideoNal(checked.group, video, nal), message, {
          found: layer,
          allowed: 'one layer',
        });
      }
    }
  },
});
