import type { Editor } from '@shared/author/edit/editor';
import type { Edit } from '@shared/author/edit/edits';
import { InputError, StreamError } from '@shared/base/errors';
import type { SyntaxAddress } from '@shared/base/findings';
import { shortestSingle } from '@shared/base/math';
import { parseJson } from '@shared/base/text';
import { completeSelection } from '@shared/inspect/complete-selection';
import { valueText } from '@shared/inspect/syntax-text';
import { SyntaxTree } from '@shared/inspect/syntax-tree';
import type { EditFacts } from '@shared/protocol/edit';

const MOST_OLD_VALUES = 6;

/** `name value` for each value of `before` that `after` has another of. */
function oldValues(before: unknown, after: unknown, name = ''): string[] {
  if (typeof before !== 'object' || before === null) {
    const text = typeof before === 'number' ? shortestSingle(before) : JSON.stringify(before);
    return before === after || before === undefined || after === undefined ? [] : [`${name} ${text}`];
  }
  return Object.entries(before).flatMap(([key, value]) =>
    oldValues(value, Object(after)[key], Array.isArray(before) ? `${name}[${key}]` : key),
  );
}

function listed(values: string[]): string {
  const more = values.length - MOST_OLD_VALUES;
  return [...values.slice(0, MOST_OLD_VALUES), ...(more > 0 ? [`${more} more`] : [])].join(', ');
}

function ofSyntax({ bitstream }: Editor, syntax: SyntaxAddress): EditFacts {
  const tree = new SyntaxTree(bitstream);
  const rows = tree.lineage(syntax);
  const [frame, row] = [rows.find(({ kind }) => kind === 'nal')?.frame, rows.at(-1)];
  const { patch, view } = completeSelection(tree, { syntax }, frame ?? 0).selection;
  return { frame, patch, view, syntax, before: row?.kind === 'element' ? valueText(row) : undefined };
}

function factsOf(editor: Editor, edit: Edit): EditFacts {
  if (edit.kind === 'rehash') return {};
  if (edit.kind === 'camera') {
    const view = editor.bitstream.frame(edit.frame).common?.views.find(({ id }) => id === edit.view);
    return { frame: edit.frame, view: edit.view, before: listed(oldValues({ ...view, ...view?.depth }, edit.camera)) };
  }
  if (edit.kind === 'patch' || edit.kind === 'delete-patch') {
    const { frame, atlas, patch: index } = edit;
    const patch = editor.bitstream.frame(frame).atlases.find(({ atlasId }) => atlasId === atlas)?.patches[index];
    const { x, y, width, height } = patch?.box ?? {};
    const before = edit.kind === 'patch' ? listed(oldValues(patch, edit)) : `${width} × ${height} at ${x}, ${y}`;
    return { frame, patch: { atlas, index }, before };
  }
  const { unit, nal } = edit;
  const facts = ofSyntax(editor, { unit, nal, ...(edit.kind === 'element' && { path: edit.path }) });
  if (edit.kind !== 'document') return facts;
  const [before, after] = [editor.document({ unit, nal }), edit.text].map((text) => parseJson(text, 'The document'));
  return { ...facts, before: listed(oldValues(before, after)) };
}

/** Where an edit is about to act, and what stands there. Nothing for one that the editor is going to refuse. */
export function describeEdit(editor: Editor, edit: Edit): EditFacts {
  try {
    return factsOf(editor, edit);
  } catch (error) {
    if (error instanceof InputError || error instanceof StreamError) return {};
    throw error;
  }
}
