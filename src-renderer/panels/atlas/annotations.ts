import type { AtlasFrame, FrameMetadata } from '@shared/atlas/frame';
import { objectTitle, sceneObjectsOf, type SceneObject } from '@shared/inspect/annotations/objects';
import type { VideoAnnotations } from '@shared/inspect/annotations/videos';
import type { Box, Size } from '@shared/space/box';
import type { Painter } from '../../graphics/picture/painter';
import { colourOfObject } from '../annotations/store';

/** The patches of an object in an atlas or its auxiliary video, and its rectangles. */
export function placesOf(
  { patches, rectangles }: SceneObject,
  atlas: AtlasFrame,
  isAuxiliary: boolean,
): Record<'patches' | 'rectangles', Box[]> {
  const isHere = (each: { atlas: number }): boolean => each.atlas === atlas.atlasId;
  const own = patches.filter(isHere).map(({ index }) => atlas.patches[index]!);
  return {
    patches: own.filter((patch) => patch.isAuxiliary === isAuxiliary).map(({ box }) => box),
    rectangles: isAuxiliary ? [] : rectangles.filter(isHere).map(({ box }) => box),
  };
}

export function drawObjects(painter: Painter, metadata: FrameMetadata, atlas: AtlasFrame, isAuxiliary: boolean): void {
  for (const object of sceneObjectsOf(metadata)) {
    const { patches, rectangles } = placesOf(object, atlas, isAuxiliary);
    const colour = colourOfObject(object);
    for (const box of patches) painter.outline(box, { colour, width: 3 });
    for (const box of rectangles) painter.outline(box, { colour, width: 3, dash: [7, 4] });
    for (const box of [...patches, ...rectangles]) painter.label(box, [objectTitle(object)], 'bottom');
  }
}

export const REGION_COLOUR = '#f5f5f5';

/** The picture is stretched over the pane. */
export function drawAnnotatedRegions(painter: Painter, { regions, size }: VideoAnnotations, pane: Size): void {
  const [across, down] = [pane.width / size.width, pane.height / size.height];
  for (const { id, label, confidence, box } of regions) {
    const inPane = { x: box.x * across, y: box.y * down, width: box.width * across, height: box.height * down };
    painter.outline(inPane, { colour: '#000', width: 4 });
    painter.outline(inPane, { colour: REGION_COLOUR, width: 2 });
    painter.label(inPane, [
      label ?? `region ${id}`,
      ...(confidence === undefined ? [] : [`${Math.round(100 * confidence)}%`]),
    ]);
  }
}
