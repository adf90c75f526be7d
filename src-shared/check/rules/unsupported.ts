import { isKnownMatrix } from '../../nominal/colour';
import { videoName } from '../../syntax/v3c/video-id';
import { AttributeType } from '../../syntax/v3c/video-information';
import { traitsOf } from '../../toolsets';
import type { CheckedAtlas, CheckedGroup } from '../checked-group';
import { below, family, type Reporter } from '../rule';
import { formatsOf } from '../videos';

const rules = {
  'unsupported.bit-depth': {
    clause: 'V3C 8.4.4.4',
    severity: 'warning',
    says: 'A nominal bit depth is above 16, which is not reconstructed.',
  },
  'unsupported.colour-matrix': {
    clause: 'V3C 9.5',
    severity: 'warning',
    says: 'Texture has matrix coefficients that the studio does not know. It takes BT.709.',
  },
  'unsupported.colourized-geometry': {
    clause: 'MIV 8.4.2.3',
    severity: 'warning',
    says: 'An atlas has the colourized geometry of the second edition. Only its luma is used.',
  },
  'unsupported.tool': {
    clause: 'V3C 8.4.4.1',
    severity: 'warning',
    says: 'The stream has a VPS extension or an essential SEI message that the studio does not know, and ignores.',
  },
} as const;

type Report = Reporter<keyof typeof rules>;

const MOST_BITS = 16;

function checkAtlas(
  { group, vps, toolset }: CheckedGroup,
  { id, description, sequenceSets }: CheckedAtlas,
  report: Report,
): void {
  const { occupancy, geometry, attributes } = description;
  for (const [component, formats] of Object.entries({
    occupancy: [occupancy],
    geometry: [geometry],
    attribute: attributes,
  })) {
    const found = Math.max(0, ...formats.map((format) => format?.bitDepth ?? 0));
    if (found <= MOST_BITS) continue;
    const message = `${component} has a nominal bit depth of ${found}, and at most ${MOST_BITS} are reconstructed`;
    report.add('unsupported.bit-depth', below(vps.place, `${component}_information`, id), message, {
      found,
      allowed: `at most ${MOST_BITS}`,
    });
  }
  for (const video of group.videos) {
    if (
      video.id.atlas !== id ||
      video.id.component !== 'attribute' ||
      attributes[video.id.attribute]?.type !== AttributeType.TEXTURE
    )
      continue;
    for (const { format, place } of formatsOf(group, video)) {
      const found = format.colour.matrix;
      if (found !== 0 && !isKnownMatrix(format.colour))
        report.add(
          'unsupported.colour-matrix',
          place,
          `video ${videoName(video.id)} has matrix coefficients ${found}; BT.709 is used`,
          { found },
        );
    }
  }
  for (const asps of traitsOf(toolset).hasViews ? sequenceSets : []) {
    if (!asps.value.asps_miv_2_extension?.asme_colorized_geometry_enabled_flag) continue;
    const place = below(asps.place, 'asps_miv_2_extension', 'asme_colorized_geometry_enabled_flag');
    report.add(
      'unsupported.colourized-geometry',
      place,
      `atlas ${id} has colourized geometry, of which only the luma plane is used`,
    );
  }
}

export default family({
  title: 'Valid, but beyond the studio',
  order: 20,
  rules,
  check(group, report) {
    for (const { rule, message, unit, nal, path, clause, found } of group.group.cautions())
      if (rule === 'unsupported.tool') report.add(rule, { unit: unit!, nal, path }, message, { clause, found });
    for (const atlas of group.atlases) checkAtlas(group, atlas, report);
  },
});
