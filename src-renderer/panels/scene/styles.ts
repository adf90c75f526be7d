import type { FrameMetadata, Patch } from '@shared/atlas/frame';
import type { View } from '@shared/atlas/view';
import { POINT_TYPES } from '@shared/cloud/point-cloud';
import { patchesOf, type DisplayCloud } from '@shared/inspect/display/cloud';
import type { Selection } from '@shared/inspect/selection';
import type { SceneFrame } from '@shared/protocol/display';
import { alongAxes, type Axes } from '@shared/space/axes';
import { RADIANS } from '@shared/space/rotation';
import { describeAtlas } from '@shared/syntax/v3c/components';
import type { Colouring, PatchStyle } from '../../graphics/cloud/material';
import { NO_VALUE } from '../../graphics/cloud/shaders';
import type { ColourScale } from '../../graphics/colour-maps';
import type { LegendEntry } from '../../graphics/legend';
import { categoryOf, colourOfCategory, isSelected, legendOf } from '../../graphics/patch-categories';
import { categoryColour } from '../../styles/palettes';
import { viewAxesOf } from './layout';
import { patchKey, type ColourBy, type SceneState } from './store';

const TYPE_TITLES: Record<(typeof POINT_TYPES)[number], string> = {
  projected: 'projected',
  interpolated: 'interpolated',
  plr: 'PLR',
  eom: 'EOM',
  raw: 'RAW',
};

function samplingOf(patch: Patch, view: View | undefined, axes: Axes): Pick<PatchStyle, 'pitch' | 'seenFrom'> {
  if (!view) return { pitch: 1 };
  const lod = Math.max(patch.lodX, patch.lodY);
  if (view.projection === 'orthographic') return { pitch: (lod * view.orthoWidth) / view.width };
  const angle =
    view.projection === 'perspective'
      ? 1 / Math.min(...view.focal)
      : (RADIANS * (view.phiMax - view.phiMin)) / view.width;
  return { pitch: lod * Math.abs(angle), seenFrom: alongAxes(axes, view.position) };
}

export function stylesOf(
  metadata: FrameMetadata,
  selection: Selection,
  { colourBy, hidden, isIsolating }: Pick<SceneState, 'colourBy' | 'hidden' | 'isIsolating'>,
  lit?: Set<Patch>,
): PatchStyle[] {
  const views = new Map(metadata.common?.views.map((view) => [view.id, view]));
  const axes = viewAxesOf(metadata);
  const property = colourBy === 'projection' || colourBy === 'entity' ? colourBy : 'index';
  const isolates = isIsolating && (selection.patch !== undefined || selection.view !== undefined);
  return patchesOf(metadata).map(({ atlas, patch }) => {
    const isChosen = isSelected(selection, atlas, patch);
    return {
      colour: colourOfCategory(categoryOf(patch, property, metadata)),
      isHidden: isolates ? !isChosen : hidden.includes(patchKey(atlas, patch.index)),
      // What is shown alone needs no tint, and neither does a whole view, which would flood the scene.
      isSelected: isChosen && !isolates && selection.patch !== undefined,
      isDimmed: lit && !lit.has(patch),
      ...samplingOf(patch, views.get(patch.projectionId), axes),
    };
  });
}

/** A few points in dear blocks would otherwise leave all the others one colour. */
const SHARE_ON_BITS_SCALE = 0.98;

function scaleOf({ values = new Float32Array() }: DisplayCloud, colourBy: ColourBy): ColourScale {
  let [min, max] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    const value = values[i]!;
    if (value < min && value !== NO_VALUE) min = value;
    if (value > max && value !== NO_VALUE) max = value;
  }
  if (min > max) return { map: 'viridis', min: 0, max: 0 };
  if (colourBy !== 'bits') return { map: 'viridis', min: colourBy === 'displacement' ? 0 : min, max };
  const step = Math.ceil(values.length / 10_000);
  const some = values.filter((value, i) => i % step === 0 && value !== NO_VALUE).sort();
  return { map: 'viridis', min: 0, max: some[Math.floor(SHARE_ON_BITS_SCALE * some.length)] || max };
}

/** What the values of each colouring that has a scale are. */
export const VALUE_UNITS: Partial<Record<ColourBy, string>> = {
  displacement: 'moved',
  geometryQp: 'QP',
  attributeQp: 'QP',
  bits: 'bits or more',
};

export function colouringOf({ cloud }: SceneFrame, colourBy: ColourBy): Colouring {
  if (colourBy in VALUE_UNITS) return { by: 'value', scale: scaleOf(cloud, colourBy) };
  if (colourBy === 'texture') return { by: cloud.hasColour ? 'texture' : 'patch' };
  return { by: colourBy === 'map' || colourBy === 'type' ? colourBy : 'patch' };
}

export function sceneLegend({ metadata }: SceneFrame, colourBy: ColourBy): LegendEntry[] {
  if (colourBy === 'projection' || colourBy === 'entity') return legendOf(metadata, colourBy);
  if (colourBy === 'type')
    return POINT_TYPES.map((type, i) => ({ title: TYPE_TITLES[type], colour: categoryColour(i) }));
  if (colourBy !== 'map') return [];
  const length = Math.max(...metadata.atlases.map(({ atlasId }) => describeAtlas(metadata.vps, atlasId).mapCount));
  return Array.from({ length }, (_, map) => ({ title: `map ${map}`, colour: categoryColour(map) }));
}
