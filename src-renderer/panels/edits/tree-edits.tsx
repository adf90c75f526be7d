import { useState, type ReactNode } from 'react';
import { InputError } from '@shared/base/errors';
import type { TreeRow } from '@shared/inspect/syntax-tree';
import { editService } from '@shared/protocol/edit';
import { Button, Field, Select } from '../../components/controls';
import { Dialog } from '../../components/dialog';
import { call } from '../../engine/client';
import type { Feature, TreeAction } from '../../features/feature';
import { showDialog } from '../../store/dialogs';
import { select } from '../../store/selection';
import { applyEdit } from './store';

/** Takes a number in decimal, 0x or 0b form, or the name of a value. */
function valueOf({ name, value, labels = {} }: TreeRow, text: string): number | string {
  if (typeof value === 'string') return text;
  const typed = text.trim();
  const named = Object.entries(labels).find(([, label]) => label.toLowerCase() === typed.toLowerCase());
  const number = Number(named?.[0] ?? (typed || NaN));
  if (!Number.isFinite(number)) throw new InputError(`${name} takes a number, and "${typed}" is none.`);
  return number;
}

export const valueEditor: Feature['valueEditor'] = {
  canEdit: ({ kind, isDerived }) => kind === 'element' && !isDerived,
  async commit(row, text) {
    const { unit, nal, path = [] } = row.address;
    return applyEdit({ kind: 'element', unit, nal, path, value: valueOf(row, text) });
  },
};

type Option<T> = readonly [value: T, title: string];

function TemplateDialog<T extends string | number>(props: {
  title: string;
  templates: Option<T>[];
  places: Option<number>[];
  onClose(choice?: [T, number]): void;
}): ReactNode {
  const { title, templates, places, onClose } = props;
  const [template, setTemplate] = useState(templates[0]![0]);
  const [place, setPlace] = useState(places[0]![0]);
  const add = (
    <Button isPrimary type="submit">
      Add
    </Button>
  );
  return (
    <Dialog title={title} onClose={onClose} onSubmit={() => onClose([template, place])} actions={add}>
      <Field label="Template" hint="It starts with default values, which you can then edit.">
        <Select label="Template" value={template} options={templates} onChange={setTemplate} />
      </Field>
      <Field label="Place">
        <Select label="Place" value={place} options={places} onChange={setPlace} />
      </Field>
    </Dialog>
  );
}

const placesAround = (at: number | undefined, count: number, what: string): Option<number>[] =>
  at === undefined
    ? [
        [count, 'At the end'],
        [0, 'At the start'],
      ]
    : [
        [at + 1, `After ${what} ${at}`],
        [at, `Before ${what} ${at}`],
      ];

async function addNal({ address: { unit, nal } }: TreeRow): Promise<void> {
  const { nals, nalCount } = await call(editService.templates, { unit });
  const templates = nals.map(({ template, title }) => [template, title] as const);
  const choice = await showDialog<[string, number]>((close) => (
    <TemplateDialog
      title={`Add a NAL unit to unit ${unit}`}
      templates={templates}
      places={placesAround(nal, nalCount, 'NAL unit')}
      onClose={close}
    />
  ));
  if (!choice) return;
  await applyEdit({ kind: 'insert-nal', unit, nal: choice[1], template: choice[0] });
  select({ syntax: { unit, nal: choice[1] } });
}

/** Its index, if the row is an SEI message. */
const messageOf = ({ name, indices }: TreeRow): number | undefined => (name === 'sei_message' ? indices[0] : undefined);

const selectMessage = (unit: number, nal: number, message: number): void =>
  select({ syntax: { unit, nal, path: ['sei_rbsp', 'sei_message', message] } });

async function addMessage(row: TreeRow): Promise<void> {
  const { unit, nal = 0 } = row.address;
  const { messages, messageCount } = await call(editService.templates, { unit, nal });
  if (messages.length === 0) throw new InputError('There are templates only for the SEI messages of atlas data.');
  const templates = messages.map(({ payloadType, title }) => [payloadType, title] as const);
  const choice = await showDialog<[number, number]>((close) => (
    <TemplateDialog
      title="Add an SEI message"
      templates={templates}
      places={placesAround(messageOf(row), messageCount, 'message')}
      onClose={close}
    />
  ));
  if (!choice) return;
  await applyEdit({ kind: 'insert-sei', unit, nal, message: choice[1], payloadType: choice[0] });
  selectMessage(unit, nal, choice[1]);
}

const isNal = ({ kind }: TreeRow): boolean => kind === 'nal';
const isMessage = (row: TreeRow): boolean => messageOf(row) !== undefined;

/** The names of atlas NAL unit types have this prefix, and those of video do not. */
const isAtlasNal = (row: TreeRow): boolean => isNal(row) && row.name.startsWith('NAL_');

const moveBy = (step: number, direction: string): TreeAction => ({
  title: `Move ${direction}`,
  appliesTo: (row) => (isNal(row) ? row.address.nal! : (messageOf(row) ?? -Infinity)) + step >= 0,
  async run(row) {
    const { unit, nal = 0 } = row.address;
    const message = messageOf(row);
    const to = (message ?? nal) + step;
    const { nalCount, messageCount } = await call(editService.templates, { unit, nal });
    if (to >= (message === undefined ? nalCount : messageCount)) throw new InputError('It is the last one already.');
    await applyEdit(
      message === undefined ? { kind: 'move-nal', unit, nal, to } : { kind: 'move-sei', unit, nal, message, to },
    );
    if (message === undefined) select({ syntax: { unit, nal: to } });
    else selectMessage(unit, nal, to);
  },
});

export const treeActions: TreeAction[] = [
  { title: 'Add NAL Unit…', appliesTo: (row) => isAtlasNal(row) || /^V3C_C?AD$/.test(row.name), run: addNal },
  {
    title: 'Add SEI Message…',
    appliesTo: (row) => isMessage(row) || (isAtlasNal(row) && row.name.endsWith('SEI')),
    run: addMessage,
  },
  {
    title: 'Duplicate',
    appliesTo: isNal,
    run: ({ address: { unit, nal = 0 } }) => applyEdit({ kind: 'copy-nal', unit, nal }),
  },
  moveBy(-1, 'Up'),
  moveBy(1, 'Down'),
  {
    title: 'Remove',
    appliesTo: (row) => isNal(row) || isMessage(row),
    async run(row) {
      const { unit, nal = 0 } = row.address;
      const message = messageOf(row);
      await applyEdit(
        message === undefined ? { kind: 'remove-nal', unit, nal } : { kind: 'remove-sei', unit, nal, message },
      );
      select({ syntax: { unit } });
    },
  },
];
