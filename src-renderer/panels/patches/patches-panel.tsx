import { LayoutGrid } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { streamService } from '@shared/protocol/stream';
import { EmptyState, Pending } from '../../components/empty-state';
import { NoFrames, useFrameParams } from '../../components/frame';
import { Table } from '../../components/table';
import { useQuery } from '../../engine/use-query';
import { select } from '../../store/selection';
import { useStudio } from '../../store/studio';
import { patchColumns } from './columns';

export function PatchesPanel(): ReactNode {
  const toolset = useStudio(({ stream }) => stream?.toolset);
  const selected = useStudio(({ selection }) => selection.patch);
  const params = useFrameParams();
  const query = useQuery(streamService.patches, params);
  const patches = query.data;
  const columns = useMemo(() => patchColumns(toolset, patches ?? []), [toolset, patches]);
  if (!params) return <NoFrames />;
  if (!patches) return <Pending query={query} />;
  if (patches.length === 0)
    return (
      <EmptyState icon={LayoutGrid} title="This frame has no patches">
        If it should have, Findings says what is wrong.
      </EmptyState>
    );
  return (
    <Table
      label="Patches"
      columns={columns}
      rows={patches}
      isSelected={({ atlas, index }) => atlas === selected?.atlas && index === selected.index}
      onSelect={({ atlas, index }) => select({ patch: { atlas, index } })}
    />
  );
}
