import type { ReactNode } from 'react';
import { z } from 'zod';
import { sumOf } from '@shared/base/math';
import type { ComponentCost, FrameCosts } from '@shared/inspect/blocks/types';
import { blocksService } from '@shared/protocol/blocks';
import { Checkbox } from '../../components/controls';
import { useFrameParams } from '../../components/frame';
import { useQuery, type Query } from '../../engine/use-query';
import { remembered } from '../../store/preferences';
import { useStudio } from '../../store/studio';

const useCostChoice = remembered('video-bits', z.object({ isShown: z.boolean() }), { isShown: false });

/** Where the video bits of the current frame go, while the user asks for that: it takes decoding the video once more. */
export function useFrameCosts(): Query<unknown, FrameCosts> {
  const params = useFrameParams();
  const options = useStudio((state) => state.reconstruction);
  const { isShown } = useCostChoice();
  return useQuery(blocksService.costs, isShown && params ? { ...params, options } : undefined);
}

export function CostToggle({ label }: { label: string }): ReactNode {
  const { isShown } = useCostChoice();
  return (
    <span title="Read the blocks of this frame's video, and share their bits among the patches">
      <Checkbox label={label} value={isShown} onChange={(value) => useCostChoice.setState({ isShown: value })} />
    </span>
  );
}

export const bitsOf = ({ patches, padding, headers }: ComponentCost): number => patches + padding + headers;

/** Over the components whose blocks were read. `padding` is a percentage of `bits`. */
export function totalsOf({
  components,
  points,
}: Omit<FrameCosts, 'patches'>): Record<'bits' | 'perPoint' | 'padding', number> {
  const all = Object.values(components);
  const bits = sumOf(all, bitsOf);
  return {
    bits,
    perPoint: points && bits / points,
    padding: bits && (100 * sumOf(all, ({ padding }) => padding)) / bits,
  };
}
