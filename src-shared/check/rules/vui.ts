import { largestOf } from '../../base/math';
import { videoName } from '../../syntax/v3c/video-id';
import type { Vui } from '../../syntax/vui/vui';
import { traitsOf } from '../../toolsets';
import type { CheckedAtlas, CheckedGroup } from '../checked-group';
import { child, family, isSameContent, type Placed, type Reporter } from '../rule';

const rules = {
  'vui.resolution': { clause: 'V3C G.3.4', says: 'No video is larger than the VUI promises.' },
  'vui.tiles': { clause: 'V3C G.3.1', says: 'The tiles are as few, and as fixed, as the VUI promises.' },
  'vui.schedules': {
    clause: 'V3C G.3.3',
    says: 'From one delivery schedule to the next, the bit rate rises and the buffer does not grow.',
  },
  'vui.miv-box': { clause: 'MIV G.3', says: 'A MIV stream has no display box and no anchor point.' },
  'vui.miv-mismatch': { clause: 'MIV G.3', says: 'A VUI in an ASPS equals that of the CASPS.' },
};

type Report = Reporter<keyof typeof rules>;

function checkAlone({ toolset }: CheckedGroup, vui: Placed<Vui>, report: Report): void {
  for (const mode of [0, 1]) {
    const layer = child(child(vui, 'hrd_parameters'), ['hrd_sub_layer_parameters', mode]);
    for (let j = 1; layer && j < layer.value.hrd_cbr_flag.length; j++) {
      const [rates, sizes] = [layer.value.hrd_bit_rate_value_minus1, layer.value.hrd_cab_size_value_minus1];
      report.expect(
        'vui.schedules',
        layer,
        ['hrd_bit_rate_value_minus1', j],
        { min: rates[j - 1]! + 1 },
        'after the schedule before',
      );
      report.expect(
        'vui.schedules',
        layer,
        ['hrd_cab_size_value_minus1', j],
        { max: sizes[j - 1]! },
        'after the schedule before',
      );
    }
  }
  if (!traitsOf(toolset).hasViews) return;
  for (const flag of ['vui_display_box_info_present_flag', 'vui_anchor_point_present_flag'] as const)
    report.expect('vui.miv-box', vui, flag, 0, 'in MIV');
}

function checkPromises(
  { group }: CheckedGroup,
  vui: Placed<Vui>,
  atlas: number,
  frames: CheckedAtlas['accessUnits'],
  report: Report,
): void {
  const sizes = child(vui, 'max_coded_video_resolution');
  for (const { id, index } of group.videos.filter((video) => sizes && video.id.atlas === atlas)) {
    for (const side of ['width', 'height'] as const) {
      const min = largestOf(index.segments, ({ format }) => format[side]);
      report.expect('vui.resolution', sizes, `mcv_${id.component}_${side}`, { min }, `for video ${videoName(id)}`);
    }
  }
  const layouts = [...new Set(frames.map(({ afps }) => afps.atlas_frame_tile_information))];
  const min = largestOf(layouts, (afti) => afti.afti_num_tiles_in_atlas_frame_minus1);
  report.expect('vui.tiles', vui, 'vui_max_num_tiles_per_atlas_minus1', { min }, `as a frame has ${min + 1} tiles`);
  if (layouts.some((afti) => !isSameContent(afti, layouts[0])))
    report.expect('vui.tiles', vui, 'vui_fixed_atlas_tile_structure_flag', 0, 'as the tiling changes');
}

export default family({
  title: 'Volumetric usability information',
  order: 10,
  rules,
  check(group, report) {
    const { commonVui } = group;
    if (commonVui) checkAlone(group, commonVui, report);
    for (const { id, sequenceSets, accessUnits } of group.atlases) {
      if (commonVui) checkPromises(group, commonVui, id, accessUnits, report);
      for (const asps of sequenceSets) {
        const vui = child(asps, 'vui_parameters');
        if (!vui) continue;
        checkAlone(group, vui, report);
        checkPromises(
          group,
          vui,
          id,
          accessUnits.filter((unit) => unit.asps === asps.value),
          report,
        );
        if (commonVui && !isSameContent(vui.value, commonVui.value)) {
          report.add('vui.miv-mismatch', vui.place, 'the VUI of the ASPS differs from that of the CASPS', {
            found: 'other content',
            allowed: 'the same content',
          });
        }
      }
    }
  },
});
