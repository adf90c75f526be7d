// The tables of 23090-5, F.3.12, each from the messages of one sub-bitstream that are in force.
import type { SyntaxAddress } from '../../base/findings';
import type { Bounds } from '../../space/bounds';
import type { Box } from '../../space/box';
import { add, type Vec3 } from '../../space/vector';
import type { LocatedSei } from '../../syntax/sei/message';
import { addressIn, listIn, messagesNamed, numberIn, numbersIn, type Message } from './messages';

/** What no message has given is absent. */
export interface ObjectProperties {
  labelIndex?: number;
  priority?: number;
  isHidden?: boolean;
  dependencies?: number[];
  /** The angle is in degrees. */
  cone?: { direction: Vec3; angle: number };
  /** In the coordinates of reconstruction, before adaptation. */
  bounds?: Bounds;
  collisionShape?: number;
  pointStyle?: { shape: number; size: number };
  material?: number;
}

/** Each entry has the address of its latest update. */
type Table<Key, Entry> = Map<Key, Entry & { address: SyntaxAddress }>;

const BOX_ELEMENTS = ['x', 'y', 'z', 'size_x', 'size_y', 'size_z'].map((part) => `soi_3d_bounding_box_${part}`);
const CONE_ELEMENTS = ['direction_x', 'direction_y', 'direction_z', 'angle'].map((part) => `soi_${part}`);

function updatedProperties({ payload }: Message, i: number): ObjectProperties {
  const unit = 2 ** (numberIn(payload, 'soi_3d_bounding_box_scale_log2') ?? 0);
  const box = numbersIn(payload, BOX_ELEMENTS, i)?.map((value) => value * unit);
  const cone = numbersIn(payload, CONE_ELEMENTS, i);
  const style = numbersIn(payload, ['soi_point_shape_id', 'soi_point_size'], i);
  const hidden = numberIn(payload, 'soi_object_hidden_flag', i);
  const hasDependencies = numberIn(payload, 'soi_object_num_dependencies', i) !== undefined;
  const properties: ObjectProperties = {
    labelIndex: numberIn(payload, 'soi_object_label_idx', i),
    priority: numberIn(payload, 'soi_priority_value', i),
    isHidden: hidden === undefined ? undefined : hidden === 1,
    dependencies: hasDependencies ? listIn(payload, 'soi_object_dependency_idx', i) : undefined,
    cone: cone && {
      direction: cone.slice(0, 3).map((value) => value / 2 ** 14) as Vec3,
      angle: (180 * cone[3]!) / (2 ** 16 - 1),
    },
    bounds: box && { min: box.slice(0, 3) as Vec3, max: add(box.slice(0, 3) as Vec3, box.slice(3) as Vec3) },
    collisionShape: numberIn(payload, 'soi_collision_shape_id', i),
    pointStyle: style && { shape: style[0]!, size: style[1]! },
    material: numberIn(payload, 'soi_material_id', i),
  };
  return Object.fromEntries(Object.entries(properties).filter(([, value]) => value !== undefined));
}

/** F.3.12.1, by object index. */
export function objectTable(sei: readonly LocatedSei[]): Table<number, ObjectProperties> {
  const objects: Table<number, ObjectProperties> = new Map();
  for (const message of messagesNamed(sei, 'scene_object_information')) {
    listIn(message.payload, 'soi_object_idx').forEach((index, i) => {
      const address = addressIn(message, 'soi_object_idx', i);
      if (numberIn(message.payload, 'soi_object_cancel_flag', i)) objects.delete(index);
      else objects.set(index, { ...objects.get(index), ...updatedProperties(message, i), address });
    });
  }
  return objects;
}

/** F.3.12.2, by label index. */
export function labelTable(sei: readonly LocatedSei[]): Table<number, { text: string }> {
  const labels: Table<number, { text: string }> = new Map();
  for (const message of messagesNamed(sei, 'object_label_information')) {
    listIn(message.payload, 'oli_label_idx').forEach((index, i) => {
      const text = listIn<string | undefined>(message.payload, 'oli_label')[i];
      if (typeof text === 'string') labels.set(index, { text, address: addressIn(message, 'oli_label', i) });
      else labels.delete(index);
    });
  }
  return labels;
}

/** F.3.12.3, by tile ID and then by the index of the patch in its tile. */
export function patchTable(sei: readonly LocatedSei[]): Map<number, Table<number, { objects: number[] }>> {
  const tiles = new Map<number, Table<number, { objects: number[] }>>();
  for (const message of messagesNamed(sei, 'patch_information')) {
    const { payload } = message;
    listIn(payload, 'pi_tile_id').forEach((id, i) => {
      if (!tiles.has(id) || numberIn(payload, 'pi_tile_cancel_flag', i)) tiles.set(id, new Map());
      listIn(payload, 'pi_patch_idx', i).forEach((index, k) => {
        const objects = listIn(payload, 'pi_patch_object_idx', i, k);
        tiles.get(id)!.set(index, { objects, address: addressIn(message, 'pi_patch_idx', i, k) });
      });
    });
  }
  return tiles;
}

const RECTANGLE_ELEMENTS = ['left', 'top', 'width', 'height'].map((part) => `vri_bounding_box_${part}`);

/** F.3.12.4, by rectangle index. */
export function rectangleTable(sei: readonly LocatedSei[]): Table<number, { box: Box; objects: number[] }> {
  const rectangles: Table<number, { box: Box; objects: number[] }> = new Map();
  for (const message of messagesNamed(sei, 'volumetric_rectangle_information')) {
    const { payload } = message;
    listIn(payload, 'vri_rectangle_idx').forEach((index, i) => {
      if (numberIn(payload, 'vri_rectangle_cancel_flag', i)) return void rectangles.delete(index);
      const coded = numbersIn(payload, RECTANGLE_ELEMENTS, i);
      const [x = 0, y = 0, width = 0, height = 0] = coded ?? [];
      rectangles.set(index, {
        box: (coded ? undefined : rectangles.get(index)?.box) ?? { x, y, width, height },
        objects: listIn(payload, 'vri_rectangle_object_idx', i),
        address: addressIn(message, 'vri_rectangle_idx', i),
      });
    });
  }
  return rectangles;
}

/** F.3.12.5, by object index. */
export function associationTable(sei: readonly LocatedSei[]): Table<number, { atlases: number[] }> {
  const objects: Table<number, { atlases: number[] }> = new Map();
  for (const message of messagesNamed(sei, 'atlas_object_association')) {
    const ids = listIn(message.payload, 'aoa_atlas_id');
    listIn(message.payload, 'aoa_object_idx').forEach((index, i) => {
      const kept = objects.get(index)?.atlases.filter((id) => !ids.includes(id)) ?? [];
      const named = ids.filter((_, j) => numberIn(message.payload, 'aoa_object_in_atlas', i, j));
      const atlases = [...kept, ...named].sort((a, b) => a - b);
      objects.set(index, { atlases, address: addressIn(message, 'aoa_object_idx', i) });
    });
  }
  return objects;
}
