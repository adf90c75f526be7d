import { Hash, History, Pencil, Redo2, Save, Undo2 } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import type { EditFacts } from '@shared/protocol/edit';
import { Button, Divider, IconButton, Spacer, Toolbar } from '../../components/controls';
import { EmptyState } from '../../components/empty-state';
import { plural } from '../../components/format';
import { Table, type Column } from '../../components/table';
import { select } from '../../store/selection';
import { baseName } from '../../store/session';
import { reportError, toast } from '../../store/toasts';
import { save } from './saving';
import { applyEdit, forgetEdits, goTo, recover, redo, undo, useEdits } from './store';

interface Row extends EditFacts {
  /** How many edits are applied at this row. */
  position: number;
  label: string;
  units: string;
  isUndone: boolean;
  isSaved: boolean;
}

const COLUMNS: Column<Row>[] = [
  { title: '#', width: 28, isNumeric: true, value: ({ position }) => position },
  {
    title: 'Edit',
    width: 108,
    grows: true,
    value: ({ label }) => label,
    render: ({ label, isUndone }) => (isUndone ? <s className="muted">{label}</s> : label),
  },
  { title: 'Was', hint: 'What it replaced', width: 64, value: ({ before }) => before },
  { title: 'Frame', width: 46, isNumeric: true, value: ({ frame }) => frame },
  { title: 'Patch', width: 44, isNumeric: true, value: ({ patch }) => patch?.index },
  { title: 'Units', hint: 'The V3C units whose bytes it changed', width: 44, value: ({ units }) => units },
  { title: 'State', width: 56, value: ({ isUndone, isSaved }) => (isSaved ? 'saved' : isUndone ? 'undone' : '') },
];

export async function rehash(): Promise<void> {
  if (!(await applyEdit({ kind: 'rehash' }))) toast('info', 'No atlas hash is out of date.');
}

const selectPlace = ({ frame, syntax, patch, view }: Row): void =>
  select(syntax ? { syntax } : patch ? { patch } : view === undefined ? {} : { view }, frame);

const reporting = (action: () => Promise<unknown>) => () => void action().catch(reportError);

export function EditsPanel(): ReactNode {
  const history = useEdits((state) => state.history);
  const { steps, position = 0, saved, isUnsaved, recoverable = 0 } = history ?? {};
  const rows = useMemo(
    () =>
      [{ label: 'The stream as it was opened', units: [] }, ...(steps ?? [])].map(({ units, ...step }, i): Row => ({
        ...step,
        position: i,
        units: units.join(', '),
        isUndone: i > position,
        isSaved: i === saved?.position,
      })),
    [steps, position, saved],
  );

  if (recoverable > 0) {
    return (
      <EmptyState icon={History} title={`This stream was left with ${plural(recoverable, 'unsaved edit')}`}>
        <Button isPrimary onClick={reporting(recover)}>
          Recover
        </Button>{' '}
        <Button onClick={reporting(forgetEdits)}>Discard</Button>
      </EmptyState>
    );
  }
  if (rows.length === 1) {
    return (
      <EmptyState icon={Pencil} title="No edits yet">
        Double-click a value in the Stream tree, right-click a unit to add or remove NAL units, or switch on the pencil
        in the Atlas panel to drag patches. The file itself does not change until you save.
      </EmptyState>
    );
  }
  return (
    <>
      <Toolbar>
        <IconButton icon={Undo2} title="Undo" disabled={position === 0} onClick={reporting(undo)} />
        <IconButton icon={Redo2} title="Redo" disabled={position === rows.length - 1} onClick={reporting(redo)} />
        <Divider />
        <IconButton icon={Hash} title="Recompute the atlas hashes" onClick={reporting(rehash)} />
        <IconButton icon={Save} title="Save" disabled={!isUnsaved} onClick={reporting(save)} />
        <Spacer />
        <span className="muted ellipsis" title={saved?.path}>
          {isUnsaved ? 'Not saved' : saved?.position === position ? `Saved as ${baseName(saved.path)}` : ''}
        </span>
      </Toolbar>
      <Table
        label="Edits"
        columns={COLUMNS}
        rows={rows}
        isSelected={(row) => row.position === position}
        onSelect={(row) => void goTo(() => row.position).catch(reportError)}
        onActivate={selectPlace}
        keepsSelection
        menuOf={(row) => [
          {
            title: 'Select What It Changed',
            hint: 'Enter',
            isDisabled: !(row.syntax ?? row.patch ?? row.view !== undefined),
            run: () => selectPlace(row),
          },
        ]}
      />
    </>
  );
}
