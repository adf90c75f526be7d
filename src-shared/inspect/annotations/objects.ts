import type { FrameMetadata } from '../../atlas/frame';
import type { SyntaxAddress } from '../../base/findings';
import type { Box } from '../../space/box';
import {
  associationTable,
  labelTable,
  objectTable,
  patchTable,
  rectangleTable,
  type ObjectProperties,
} from './object-tables';

/** An object of the scene, with all that the messages of 23090-5, F.3.12 say of it at one frame. */
export interface SceneObject extends ObjectProperties {
  index: number;
  label?: string;
  /** `index` is `Patch.index`. An entry for a patch that the frame lacks is left out. */
  patches: { atlas: number; index: number; address: SyntaxAddress }[];
  rectangles: { atlas: number; index: number; box: Box; address: SyntaxAddress }[];
  /** The IDs of the atlases that hold it, if a message says. */
  atlases?: number[];
  /** `object` is absent if other messages name the object but none defines it. */
  addresses: { object?: SyntaxAddress; label?: SyntaxAddress; association?: SyntaxAddress };
}

function gather({ atlases, common }: FrameMetadata): SceneObject[] {
  const objects = new Map<number, SceneObject>();
  const objectOf = (index: number): SceneObject => {
    if (!objects.has(index)) objects.set(index, { index, patches: [], rectangles: [], addresses: {} });
    return objects.get(index)!;
  };
  const sources = [...(common ? [common] : []), ...atlases].map(({ activeSei }) => activeSei);
  const labelTables = sources.map(labelTable);

  sources.forEach((sei, source) => {
    for (const [index, { address, ...properties }] of objectTable(sei)) {
      const object = Object.assign(objectOf(index), properties);
      // An object that was given no label index has index 0 (F.3.12.1.2).
      const label = [labelTables[source]!, ...labelTables]
        .map((each) => each.get(object.labelIndex ?? 0))
        .find(Boolean);
      Object.assign(object, { label: label?.text });
      Object.assign(object.addresses, { object: address, label: label?.address });
    }
    for (const [index, { atlases: ids, address }] of associationTable(sei)) {
      objectOf(index).atlases = ids;
      objectOf(index).addresses.association = address;
    }
  });

  for (const { atlasId: atlas, activeSei, tiles, patches } of atlases) {
    const sei = [...(common?.activeSei ?? []), ...activeSei];
    const table = patchTable(sei);
    for (const { index, tileIndex, indexInTile } of table.size > 0 ? patches : []) {
      const entry = table.get(tiles[tileIndex]!.id)?.get(indexInTile);
      for (const object of new Set(entry?.objects))
        objectOf(object).patches.push({ atlas, index, address: entry!.address });
    }
    for (const [index, { box, objects: named, address }] of rectangleTable(sei))
      for (const object of new Set(named)) objectOf(object).rectangles.push({ atlas, index, box, address });
  }
  return [...objects.values()].sort((a, b) => a.index - b.index);
}

const known = new WeakMap<FrameMetadata, SceneObject[]>();

/** By index. An index means the same object in every atlas and in the common atlas data. */
export function sceneObjectsOf(metadata: FrameMetadata): SceneObject[] {
  if (!known.has(metadata)) known.set(metadata, gather(metadata));
  return known.get(metadata)!;
}

export const objectTitle = ({ index, label }: SceneObject): string =>
  label ? `${index}: ${label}` : `object ${index}`;

/** A number is an object's index, and a text the label of any number of objects. */
export const objectsNamed = (objects: SceneObject[], names: readonly (number | string)[]): SceneObject[] =>
  objects.filter(({ index, label }) => names.includes(index) || (label !== undefined && names.includes(label)));
