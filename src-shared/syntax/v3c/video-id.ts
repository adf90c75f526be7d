export type Component = 'occupancy' | 'geometry' | 'attribute' | 'packed';

/** What the V3C unit header says of a video sub-bitstream; fields that it lacks are 0. */
export interface VideoId {
  atlas: number;
  component: Component;
  attribute: number;
  partition: number;
  /** vuh_map_index: maps that share one sub-bitstream all have 0. */
  map: number;
  aux: boolean;
}

/** The rest of a `VideoId` for the first, or only, video of a component. */
export const FIRST_VIDEO = { attribute: 0, partition: 0, map: 0, aux: false };

/** Names a sub-bitstream, in file names too: `atlas0_geometry`, `atlas1_attribute0_map1`. */
export function videoName({ atlas, component, attribute, partition, map, aux }: VideoId): string {
  const extras = [partition > 0 && `part${partition}`, map > 0 && `map${map}`, aux && 'aux'].filter(Boolean);
  return [`atlas${atlas}`, component === 'attribute' ? `attribute${attribute}` : component, ...extras].join('_');
}
