import { Camera } from 'lucide-react';
import type { ReactNode } from 'react';
import { z } from 'zod';
import type { View } from '@shared/atlas/view';
import { InputError } from '@shared/base/errors';
import { streamService } from '@shared/protocol/stream';
import { Spacer, Toggle, Toolbar } from '../../components/controls';
import { EmptyState, Pending } from '../../components/empty-state';
import { formatNumber, plural } from '../../components/format';
import { NoFrames, useFrameParams } from '../../components/frame';
import { fittedWidth, Table, type Column } from '../../components/table';
import { useQuery } from '../../engine/use-query';
import { contributions } from '../../features/feature';
import { remembered } from '../../store/preferences';
import { select } from '../../store/selection';
import { useStudio } from '../../store/studio';
import { menuOf } from '../inspector/menu';
import { VIEW_FIELDS, VIEW_PARTS, type ViewField } from './fields';

const useHiddenParts = remembered('views.hidden', z.record(z.string(), z.boolean()), {});

function columnOf({ title, hint, get, set }: ViewField, views: View[]): Column<View> {
  const [editView] = contributions('editView');
  const text = (view: View): string => (get(view) === undefined ? '' : formatNumber(get(view)!, 5));
  const edit = (view: View, typed: string): unknown => {
    const value = typed.trim() ? Number(typed.replace(',', '.')) : NaN;
    if (!Number.isFinite(value)) throw new InputError(`${title} must be a number, which "${typed}" is not.`);
    const changed = structuredClone(view);
    set(changed, value);
    return editView?.(changed, view);
  };
  const width = fittedWidth(title, views.map(text));
  return { title, hint, width, isNumeric: true, value: get, render: text, edit: editView && edit };
}

export function ViewsPanel(): ReactNode {
  const selected = useStudio(({ selection }) => selection.view);
  const hidden = useHiddenParts();
  const params = useFrameParams();
  const query = useQuery(streamService.views, params);
  const views = query.data;
  if (!params) return <NoFrames />;
  if (!views) return <Pending query={query} />;
  if (views.length === 0)
    return (
      <EmptyState icon={Camera} title="This frame has no views">
        Views come from the common atlas data.
      </EmptyState>
    );

  const projection: Column<View> = { title: 'Projection', width: 98, value: (view) => view.projection };
  const columns: Column<View>[] = [
    { title: 'ID', width: 32, isNumeric: true, value: ({ id }) => id },
    ...VIEW_PARTS.filter((part) => !hidden[part]).flatMap((part) => [
      ...(part === 'Intrinsics' ? [projection] : []),
      ...VIEW_FIELDS.filter((field) => field.part === part && views.some((view) => field.get(view) !== undefined)).map(
        (field) => columnOf(field, views),
      ),
    ]),
    ...(views.some(({ isInpaint }) => isInpaint)
      ? [{ title: 'Inpainted', width: 64, value: ({ isInpaint }: View) => (isInpaint ? 'yes' : '') }]
      : []),
  ];
  return (
    <>
      <Toolbar>
        {VIEW_PARTS.map((part) => (
          <Toggle
            key={part}
            label={part}
            title={`Show the columns of: ${part}`}
            value={!hidden[part]}
            onChange={(isShown) => useHiddenParts.setState({ [part]: !isShown })}
          />
        ))}
        <Spacer />
        <span className="muted">{plural(views.length, 'view')}</span>
      </Toolbar>
      <Table
        label="Views"
        columns={columns}
        rows={views}
        isSelected={({ id }) => id === selected}
        onSelect={({ id }) => select({ view: id })}
        menuOf={({ id }) => menuOf({ view: id })}
      />
    </>
  );
}
