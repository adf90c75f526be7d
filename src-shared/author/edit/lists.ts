import { InputError } from '../../base/errors';
import { valueAt, type SyntaxValues } from '../../bits/field';
import { seiNal } from '../../document/compose';
import { holdsNals } from '../../document/context';
import { Draft } from './draft';
import type { Changes, EditOf, Outcome, Subject } from './edits';
import { HASH_MESSAGE, newHashPayload } from './hashes';
import { partAt } from './parts';
import { fromTemplate } from './templates';
import { changeVideoNals, videoIndexOf } from './video-units';

function requirePlace(count: number, what: string, ...places: number[]): void {
  const wrong = places.find((place) => place >= count);
  if (wrong !== undefined) throw new InputError(`There is no place ${wrong} among the ${what} here.`);
}

function rearrange<T>(items: T[], what: string, action: string, from: number, to = from): void {
  requirePlace(items.length, what, from, to);
  const taken = action === 'copy' ? [items[from]!] : items.splice(from, 1);
  if (action !== 'remove') items.splice(to, 0, ...taken);
}

function draftOfNals(subject: Subject, unit: number): Draft {
  subject.bitstream.groupOfUnit(unit);
  if (!holdsNals(subject.bitstream.units[unit]!.header)) throw new InputError(`Unit ${unit} holds no atlas data.`);
  return new Draft(subject, unit, { changesSets: true });
}

export function insertNal(subject: Subject, { unit, nal, template }: EditOf<'insert-nal'>): Outcome {
  const draft = draftOfNals(subject, unit);
  const nals = draft.nalsOf();
  requirePlace(nals.length + 1, 'NAL units', nal);
  const made = fromTemplate(template, draft.decoder!.sets);
  const isHash = template === HASH_MESSAGE;
  nals.splice(nal, 0, isHash ? seiNal(template, newHashPayload(subject.bitstream, unit, nal)) : made.nal);
  return { label: `Add to unit ${unit}: ${made.title}`, changes: draft.write().changes };
}

const VERBS = { copy: 'Duplicate', remove: 'Remove', move: 'Move' };

export function rearrangeNals(subject: Subject, edit: EditOf<'copy-nal' | 'remove-nal' | 'move-nal'>): Outcome {
  const { unit, nal } = edit;
  const action = edit.kind.slice(0, -'-nal'.length) as keyof typeof VERBS;
  const change = <T>(nals: T[]): void => rearrange(nals, 'NAL units', action, nal, 'to' in edit ? edit.to : nal);
  const label = `${VERBS[action]} NAL unit ${nal} of unit ${unit}`;
  const video = videoIndexOf(subject.bitstream, unit);
  if (video) return { label, changes: changeVideoNals(subject.bitstream, video, unit, change) };
  const draft = draftOfNals(subject, unit);
  change(draft.nalsOf());
  return { label, changes: draft.write().changes };
}

function changeMessages(
  subject: Subject,
  unit: number,
  nal: number,
  change: (messages: SyntaxValues[]) => void,
): Changes {
  const part = partAt(subject, { unit, nal });
  const messages = valueAt(part.values, ['sei_rbsp', 'sei_message']) as SyntaxValues[] | undefined;
  if (!messages) throw new InputError(`NAL unit ${nal} of unit ${unit} has no SEI messages that can be read.`);
  change(messages);
  // An SEI NAL unit cannot be empty.
  if (messages.length === 0) return rearrangeNals(subject, { kind: 'remove-nal', unit, nal }).changes;
  return part.replace(part.values).changes;
}

export function insertSei(subject: Subject, { unit, nal, message, payloadType }: EditOf<'insert-sei'>): Outcome {
  const changes = changeMessages(subject, unit, nal, (messages) => {
    requirePlace(messages.length + 1, 'SEI messages', message);
    messages.splice(message, 0, { payloadType });
  });
  return { label: `Add an SEI message of type ${payloadType} to unit ${unit}`, changes };
}

export function rearrangeSei(subject: Subject, edit: EditOf<'remove-sei' | 'move-sei'>): Outcome {
  const { unit, nal, message } = edit;
  const action = edit.kind === 'move-sei' ? 'move' : 'remove';
  const changes = changeMessages(subject, unit, nal, (messages) =>
    rearrange(messages, 'SEI messages', action, message, 'to' in edit ? edit.to : message),
  );
  return { label: `${VERBS[action]} SEI message ${message} in NAL unit ${nal} of unit ${unit}`, changes };
}
