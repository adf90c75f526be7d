import type { FrameMetadata, Patch } from '@shared/atlas/frame';
import { projectionName } from '@shared/atlas/projection';
import { patchesOf } from '@shared/inspect/display/cloud';
import type { Selection } from '@shared/inspect/selection';
import { ORIENTATIONS } from '@shared/syntax/atlas/patches';
import { traitsOf } from '@shared/toolsets';
import { categoryColour } from '../styles/palettes';
import type { LegendEntry } from './legend';

export type PatchProperty = 'index' | 'type' | 'orientation' | 'projection' | 'entity' | 'tile';

/** Patches with one `key` share a colour. */
export interface Category {
  key: number;
  title: string;
}

const TYPES = ['intra', 'inter', 'merge', 'skip', 'RAW', 'EOM'];

const NOT_PROJECTED = { key: -1, title: 'not projected' };

export function categoryOf(patch: Patch, property: PatchProperty, { toolset }: FrameMetadata): Category {
  const isProjected = patch.type === 'projected';
  switch (property) {
    case 'index':
      return { key: patch.index, title: `patch ${patch.index}` };
    case 'tile':
      return { key: patch.tileIndex, title: `tile ${patch.tileIndex}` };
    case 'type': {
      const title = isProjected ? patch.mode : patch.type.toUpperCase();
      return { key: TYPES.indexOf(title), title };
    }
    case 'orientation':
      return isProjected ? { key: patch.orientation, title: ORIENTATIONS[patch.orientation]! } : NOT_PROJECTED;
    case 'projection':
      return isProjected
        ? {
            key: patch.projectionId,
            title: traitsOf(toolset).hasViews ? `view ${patch.projectionId}` : projectionName(patch.projectionId),
          }
        : NOT_PROJECTED;
    case 'entity':
      return { key: patch.miv?.entityId ?? 0, title: `entity ${patch.miv?.entityId ?? 0}` };
  }
}

export const colourOfCategory = ({ key }: Category): string => (key < 0 ? '#dddddd' : categoryColour(key));

/** The categories that the frame has. Patch indices need no legend. */
export function legendOf(metadata: FrameMetadata, property: PatchProperty): LegendEntry[] {
  if (property === 'index') return [];
  const categories = new Map(
    patchesOf(metadata)
      .map(({ patch }) => categoryOf(patch, property, metadata))
      .map((category) => [category.key, category]),
  );
  return [...categories.values()]
    .sort((a, b) => a.key - b.key)
    .map((category) => ({ title: category.title, colour: colourOfCategory(category) }));
}

/** Whether it is the selected patch or, while there is none, a patch of the selected view. */
export const isSelected = (selection: Selection, atlas: number, patch: Patch): boolean =>
  selection.patch
    ? selection.patch.atlas === atlas && selection.patch.index === patch.index
    : patch.projectionId === selection.view;
