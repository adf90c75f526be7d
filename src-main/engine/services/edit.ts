import { existsSync, realpathSync } from 'node:fs';
import { nalTemplates, seiTemplates } from '@shared/author/edit/templates';
import { nodeAt } from '@shared/bits/trace';
import { holdsNals } from '@shared/document/context';
import { editService, type EditHistory } from '@shared/protocol/edit';
import { isSuffixSei } from '@shared/syntax/atlas/nal-types';
import { Editing } from '../edit/editing';
import { implement } from '../host/implement';
import { sessionState, type Session } from '../session';

const editingOf = sessionState('file', (session) => new Editing(session));

async function historyAfter(session: Session, change: (editing: Editing) => Promise<void>): Promise<EditHistory> {
  await change(editingOf(session));
  return editingOf(session).history;
}

export default implement(editService, {
  history: (_, { session }) => editingOf(session).history,

  async apply({ edit }, { session }) {
    const editing = editingOf(session);
    const isChange = await editing.apply(edit);
    return { history: editing.history, isChange };
  },

  goTo: ({ position }, { session }) => historyAfter(session, (editing) => editing.goTo(position)),
  restore: ({ journal }, { session }) => historyAfter(session, (editing) => editing.restore(journal)),
  forget: (_, { session }) => historyAfter(session, (editing) => editing.forget()),

  save({ path, replacesOriginal }, { session, signal }) {
    const file = session.guard.write(path);
    const { paths } = session.stream;
    const isOriginal = paths.length === 1 && existsSync(paths[0]!) && realpathSync.native(paths[0]!) === file;
    if (isOriginal && !replacesOriginal) return 'is-original';
    return historyAfter(session, async (editing) => {
      await editing.save(file, {
        inputs: session.tabs.paths.filter((input) => !isOriginal || !paths.includes(input)),
        signal,
      });
      if (isOriginal) await session.reload();
    });
  },

  document: (place, { session }) => editingOf(session).editor.document(place),
  review: ({ text, ...place }, { session }) => editingOf(session).editor.review(place, text),
  patchGrid: (place, { session }) => editingOf(session).editor.patchGrid(place),

  templates({ unit, nal }, { session }) {
    const { bitstream } = session.stream;
    const { nals } = bitstream.unitSyntax(unit);
    const { header } = bitstream.units[unit]!;
    const sei = nal === undefined ? undefined : nodeAt(bitstream.nalSyntax(unit, nal), ['sei_rbsp']);
    return {
      nals: nalTemplates(header.vuh_unit_type),
      messages: sei && holdsNals(header) ? seiTemplates(isSuffixSei(nals[nal!]!.type)) : [],
      nalCount: nals.length,
      messageCount: sei?.children?.filter(({ name }) => name === 'sei_message').length ?? 0,
    };
  },
});
