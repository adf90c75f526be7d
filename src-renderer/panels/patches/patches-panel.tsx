import { LayoutGrid } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import type { FrameCosts } from '@shared/inspect/blocks/types';
import { streamService } from '@shared/protocol/stream';
import { BusyBar, EmptyState, Pending } from '../../components/empty-state';
import { formatBits, plural } from '../../components/format';
import { NoFrames, useFrameParams } from '../../components/frame';
import { Table } from '../../components/table';
import { useQuery } from '../../engine/use-query';
import '../../graphics/graphics.css';
import { select } from '../../store/selection';
import { useStudio } from '../../store/studio';
import { sentenceOf } from '../../store/toasts';
import { menuOf } from '../inspector/menu';
import { patchColumns } from './columns';
import { CostToggle, totalsOf, useFrameCosts } from './costs';

function summaryOf(costs: FrameCosts): string {
  const { bits, perPoint, padding } = totalsOf(costs);
  const names = costs.problems.length > 0 ? Object.keys(costs.components).join(' and ') : 'video';
  const figures = `${formatBits(bits)} of ${names}, ${perPoint.toFixed(3)} per point, ${padding.toFixed(1)}% on padding.`;
  return [...(bits > 0 ? [figures] : []), ...costs.problems.map(sentenceOf)].join(' ');
}

export function PatchesPanel(): ReactNode {
  const toolset = useStudio(({ stream }) => stream?.toolset);
  const selected = useStudio(({ selection }) => selection.patch);
  const params = useFrameParams();
  const query = useQuery(streamService.patches, params);
  const { data: costs, error, isLoading } = useFrameCosts();
  // The columns stay while the next frame's figures are on their way.
  const isInStep = costs?.frame === query.params?.frame;
  const patches = useMemo(
    () => query.data?.map((patch, slot) => ({ ...patch, cost: isInStep ? costs?.patches[slot] : undefined })),
    [query.data, costs, isInStep],
  );
  const columns = useMemo(() => patchColumns(toolset, patches ?? [], costs), [toolset, patches, costs]);
  if (!params) return <NoFrames />;
  if (!patches) return <Pending query={query} />;
  if (patches.length === 0)
    return (
      <EmptyState icon={LayoutGrid} title="This frame has no patches">
        If it should have, Findings says what is wrong.
      </EmptyState>
    );
  const summary = error
    ? sentenceOf(error)
    : costs && isInStep
      ? summaryOf(costs)
      : plural(patches.length, 'patch', 'patches');
  return (
    <>
      <BusyBar isBusy={isLoading} />
      <Table
        label="Patches"
        columns={columns}
        rows={patches}
        isSelected={({ atlas, index }) => atlas === selected?.atlas && index === selected.index}
        onSelect={({ atlas, index }) => select({ patch: { atlas, index } })}
        menuOf={({ atlas, index, miv, projectionId }) => menuOf({ patch: { atlas, index }, view: miv && projectionId })}
      />
      <div className="readout">
        <output className="ellipsis" aria-label="Patch summary" title={summary}>
          {summary}
        </output>
        <CostToggle label="Video bits" />
      </div>
    </>
  );
}
