// 23090-5, H.20.3: the filter instances in force. Where there are several, the last is used, as in TMC2.
import type { AtlasFrame } from '../atlas/frame';
import type { SyntaxAddress } from '../base/findings';
import { countFrom } from '../base/math';
import { findSei } from '../syntax/sei/persistence';

export interface BorderFilter {
  depthThreshold: number;
  passes: number;
  filterSize: number;
  address: SyntaxAddress;
}

export interface GeometryFilter {
  gridSize: number;
  threshold: number;
  address: SyntaxAddress;
}

export interface AttributeFilter {
  threshold: number;
  variation: number;
  difference: number;
  address: SyntaxAddress;
}

/** By channel. */
export interface AttributeTransform {
  scales: number[];
  offsets: number[];
  address: SyntaxAddress;
}

/** Instances by index; one that is cancelled, or has another method than 1, is undefined. */
type Instances<T> = Map<number, T | undefined>;

function update<T>(
  instances: Instances<T>,
  indices: number[] = [],
  methods: number[] = [],
  read: (i: number) => T,
): void {
  indices.forEach((index, i) => {
    instances.delete(index);
    instances.set(index, methods[i] === 1 ? read(i) : undefined);
  });
}

const lastOf = <T>(instances: Instances<T>): T | undefined => [...instances.values()].findLast(Boolean);

export function borderFilterOf({ activeSei }: AtlasFrame): BorderFilter | undefined {
  const instances: Instances<BorderFilter> = new Map();
  for (const { payload, address } of findSei(activeSei, 'occupancy_synthesis')) {
    update(instances, payload.os_instance_index, payload.os_method_type, (i) => ({
      // TMC2 squares the number that the text raises 2 to.
      depthThreshold: (payload.os_log2_threshold_minus1[i]! + 1) ** 2,
      passes: payload.os_passes_count_minus1[i]! + 1,
      filterSize: payload.os_filter_size_minus1[i]! + 1,
      address,
    }));
  }
  return lastOf(instances);
}

export function geometryFilterOf({ activeSei }: AtlasFrame): GeometryFilter | undefined {
  const instances: Instances<GeometryFilter> = new Map();
  for (const { payload, address } of findSei(activeSei, 'geometry_smoothing')) {
    update(instances, payload.gs_instance_index, payload.gs_method_type, (i) => ({
      gridSize: payload.gs_grid_size_minus2[i]! + 2,
      threshold: payload.gs_threshold[i]!,
      address,
    }));
  }
  return lastOf(instances);
}

export function attributeFilterOf({ activeSei }: AtlasFrame, attribute: number): AttributeFilter | undefined {
  const instances: Instances<AttributeFilter> = new Map();
  for (const { payload, address } of findSei(activeSei, 'attribute_smoothing')) {
    const j = payload.as_attribute_idx?.lastIndexOf(attribute) ?? -1;
    if (j < 0) continue;
    update(instances, payload.as_instance_index?.[j], payload.as_method_type?.[j], (i) => ({
      threshold: payload.as_threshold![j]![i]!,
      variation: payload.as_threshold_variation![j]![i]!,
      difference: payload.as_threshold_difference![j]![i]!,
      address,
    }));
    if (payload.as_attribute_smoothing_cancel_flag![j]) instances.clear();
  }
  return lastOf(instances);
}

export function attributeTransformOf({ activeSei }: AtlasFrame, attribute: number): AttributeTransform | undefined {
  const sei = findSei(activeSei, 'attribute_transformation_params').findLast(({ payload }) =>
    payload.atp_attribute_idx?.includes(attribute),
  );
  if (!sei) return undefined;
  const { payload, address } = sei;
  const j = payload.atp_attribute_idx!.lastIndexOf(attribute);
  const channels = countFrom(0, payload.atp_dimension_minus1![j]! + 1);
  return {
    scales: channels.map((c) => (payload.atp_attribute_scale_minus1?.[j]?.[c] ?? 0) + 1),
    offsets: channels.map((c) => payload.atp_attribute_offset?.[j]?.[c] ?? 0),
    address,
  };
}
