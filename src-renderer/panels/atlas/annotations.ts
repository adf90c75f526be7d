import type { AtlasFrame, FrameMetadata } from '@shared/atlas/frame';
import { objectTitle, sceneObjectsOf, type SceneObject } from '@shared/inspect/annotations/objects';
import type { Box } from '@shared/space/box';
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
