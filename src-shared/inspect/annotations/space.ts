import type { FrameMetadata } from '../../atlas/frame';
import { axesOf, describeAxes, isLeftHanded, type Axes } from '../../space/axes';
import type { Bounds } from '../../space/bounds';
import { add, subtract, type Vec3 } from '../../space/vector';
import type { Vui } from '../../syntax/vui/vui';

/** What the VUI says of the scene's coordinates: 23090-5, G.3.1 and G.3.5. */
export interface SignalledSpace {
  axes?: Axes;
  unit: 'metre' | 'none';
  /** These two are in the coordinates of reconstruction, before adaptation. */
  anchorPoint?: Vec3;
  displayBox?: Bounds;
}

/** That of the common atlas data holds for all atlases (23090-12, Annex G). */
export const vuiOf = ({ common, atlases }: FrameMetadata): Vui | undefined =>
  common?.casps.casps_miv_extension?.vui_parameters ?? atlases.map(({ asps }) => asps.vui_parameters).find(Boolean);

/** Nothing for a frame without a VUI. */
export function signalledSpaceOf(metadata: FrameMetadata): SignalledSpace | undefined {
  const vui = vuiOf(metadata);
  if (!vui) return undefined;
  const [min, size] = [vui.vui_display_box_origin, vui.vui_display_box_size] as (Vec3 | undefined)[];
  return {
    axes: axesOf(vui.coordinate_system_parameters),
    unit: vui.vui_unit_in_metres_flag ? 'metre' : 'none',
    anchorPoint: vui.vui_anchor_point as Vec3 | undefined,
    displayBox: min && size && { min, max: add(min, size) },
  };
}

export const describeBounds = ({ min, max }: Bounds): string =>
  `${subtract(max, min).join(' x ')} at ${min.join(', ')}`;

/** A name and a text for each part that is signalled. */
export function describeSpace({ axes, unit, anchorPoint, displayBox }: SignalledSpace): [name: string, text: string][] {
  const lines: [string, string | undefined][] = [
    ['Axes', axes && `${describeAxes(axes)} (${isLeftHanded(axes) ? 'left' : 'right'}-handed)`],
    ['Unit', unit],
    ['Anchor point', anchorPoint?.join(', ')],
    ['Display box', displayBox && describeBounds(displayBox)],
  ];
  return lines.filter((line): line is [string, string] => line[1] !== undefined);
}
