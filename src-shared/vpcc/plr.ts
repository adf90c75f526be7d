import type { AtlasFrame } from '../atlas/frame';
import type { AtlasInput, CodedPlane } from './atlas-input';
import type { Column } from './column';
import { kindOf } from './points';

const PLR = kindOf('plr');

/** TMC2's limit on a neighbour's depth, where the text has the surface thickness. */
const LARGEST_STEP = 4;

/** The mode of the sample's block. TMC2 counts blocks along the patch's own axes, and the text along the atlas's. */
export function plrModeAt({ layout, u, v, x, y }: Column, map: number, { asps, readings }: AtlasFrame): number {
  const { plr, box } = layout.patch;
  const modes = plr?.[map];
  if (modes?.level !== 'block') return modes?.mode ?? 0;
  const shift = asps.asps_log2_patch_packing_block_size;
  const followsText = readings.plrOrder === 'atlas';
  const column = (followsText ? x - box.x : u) >> shift;
  const row = (followsText ? y - box.y : v) >> shift;
  const width = followsText ? box.width : layout.axes.sizeU;
  return modes.modes[row * (((width - 1) >> shift) + 1) + column] ?? 0;
}

/** Like TMC2 it looks at every sample, occupied or not, and past the right edge at the first of the next row. */
function deepestStep({ layout, x, y }: Column, { samples, table, width, height }: CodedPlane, reach: number): number {
  const { direction } = layout.projection;
  const own = layout.coordinateOf(table[samples[y * width + x]!]!);
  let deepest = 0;
  for (let j = Math.max(0, y - reach); j <= y + reach; j++) {
    const last = Math.min(j * width + Math.min(width, x + reach), width * height - 1);
    for (let at = j * width + Math.max(0, x - reach); at <= last; at++) {
      const step = direction * (layout.coordinateOf(table[samples[at]!]!) - own);
      if (step <= LARGEST_STEP && step > deepest) deepest = step;
    }
  }
  return deepest;
}

/** 23090-5, H.11.2.4: the points behind the one at `coordinate`. */
export function addPlrPoints(
  column: Column,
  coordinate: number,
  map: number,
  geometry: CodedPlane,
  { atlas, maps }: AtlasInput,
): void {
  const plri = atlas.asps.asps_plr_information!;
  const coded = maps[map]!;
  const mode = plrModeAt(column, coded, atlas);
  const least = plri.plri_minimum_depth[coded]![mode] ?? 0;
  const interpolates = plri.plri_interpolate_flag[coded]![mode] === 1;
  const found = interpolates ? deepestStep(column, geometry, plri.plri_neighbour_minus1[coded]![mode]! + 1) - 1 : 0;
  const step = Math.max(least, found);
  if (step === 0) return;
  const far = coordinate + column.layout.projection.direction * step;
  column.add(far, PLR | map);
  // TMC2 counts without a sign, and so fills nothing towards a point further below 0.
  if (plri.plri_filling_flag[coded]![mode] && far >= -1) column.fill(coordinate, far, PLR | map);
}
