import { useMemo } from 'react';
import type { FrameMetadata } from '@shared/atlas/frame';
import { sumOf } from '@shared/base/math';
import { COST_COMPONENTS, type CostGrid, type FrameCosts, type PatchCost } from '@shared/inspect/blocks/types';
import { patchesOf, type DisplayCloud } from '@shared/inspect/display/cloud';
import { blocksService } from '@shared/protocol/blocks';
import { useQuery } from '../../engine/use-query';
import { NO_VALUE } from '../../graphics/cloud/shaders';
import { useStudio } from '../../store/studio';
import type { ColourBy } from './store';

interface Measure {
  /** The arrays whose values add up to a cell's. */
  ofGrid(grid: CostGrid): (Float32Array | undefined)[];
  ofPatch(cost: PatchCost): number | undefined;
}

const qpOf = (component: 'geometry' | 'attribute'): Measure => ({
  ofGrid: ({ qp }) => [qp[component]],
  ofPatch: ({ qp }) => qp[component],
});

const MEASURES: Partial<Record<ColourBy, Measure>> = {
  geometryQp: qpOf('geometry'),
  attributeQp: qpOf('attribute'),
  bits: {
    ofGrid: ({ bitsPerPoint }) => COST_COMPONENTS.map((component) => bitsPerPoint[component]),
    ofPatch: ({ bits, points }) => (Object.keys(bits).length > 0 ? sumOf(Object.values(bits)) / points : undefined),
  },
};

function valuesOf(
  { origins, count }: DisplayCloud,
  metadata: FrameMetadata,
  costs: FrameCosts,
  measure: Measure,
): Float32Array {
  const values = new Float32Array(count).fill(NO_VALUE);
  const sources = patchesOf(metadata).map(({ atlas, patch }, slot) => {
    const grid = patch.isAuxiliary ? undefined : costs.grids?.find((each) => each.atlas === atlas);
    const arrays = grid ? measure.ofGrid(grid).filter((array) => array !== undefined) : [];
    return { grid, arrays, ofPatch: costs.patches[slot] && measure.ofPatch(costs.patches[slot]) };
  });
  for (let i = 0; origins && i < count; i++) {
    const { grid, arrays, ofPatch = NaN } = sources[origins.slots[i]!]!;
    let value = grid && arrays.length > 0 ? 0 : ofPatch;
    const [x, y] = [origins.samples[2 * i]!, origins.samples[2 * i + 1]!];
    const cell = grid ? Math.floor(y / grid.cellSize) * grid.columns + Math.floor(x / grid.cellSize) : 0;
    for (const array of arrays) value += array[cell]!;
    if (Number.isFinite(value)) values[i] = value;
  }
  return values;
}

export interface Costed {
  cloud: DisplayCloud;
  isLoading: boolean;
  /** Why some or all of the figures are missing. */
  problem?: string | undefined;
}

/** The cloud with the QP or the bits of each point as its values, if that is what it is coloured by. */
export function useCosted(cloud: DisplayCloud, metadata: FrameMetadata, colourBy: ColourBy): Costed {
  const measure = MEASURES[colourBy];
  const frame = useStudio((state) => state.frame);
  const options = useStudio((state) => state.reconstruction);
  const { data, error, isLoading } = useQuery(blocksService.costs, measure && { frame, options, grids: true });
  const costs = data?.frame === metadata.index ? data : undefined;
  const costed = useMemo(() => {
    if (!measure) return cloud;
    return {
      ...cloud,
      values: costs ? valuesOf(cloud, metadata, costs, measure) : new Float32Array(cloud.count).fill(NO_VALUE),
    };
  }, [cloud, metadata, costs, measure]);
  return { cloud: costed, isLoading, problem: error?.message ?? costs?.problems[0] };
}
