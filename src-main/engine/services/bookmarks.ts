import { completeSelection } from '@shared/inspect/complete-selection';
import type { FramePick } from '@shared/inspect/selection';
import { rowTitle } from '@shared/inspect/syntax-text';
import type { SyntaxTree } from '@shared/inspect/syntax-tree';
import { bookmarksService } from '@shared/protocol/bookmarks';
import { Bookmarks } from '../bookmarks';
import { implement } from '../host/implement';
import { treeOf } from '../host/tree';
import { sessionState } from '../session';

const bookmarksOf = sessionState(
  'file',
  ({ originalSource, summary, userData }) => new Bookmarks(originalSource, summary?.path, userData.folder),
);

function placeOf(tree: SyntaxTree, { picked, frame }: FramePick): string {
  const { sample, patch, view, syntax, bits } = completeSelection(tree, picked, frame).selection;
  const row = (picked.syntax ?? picked.bits) && syntax && tree.lineage(syntax).at(-1);
  const parts = [
    sample && `sample ${sample.x}, ${sample.y}`,
    patch && `patch ${patch.index}${patch.atlas > 0 ? ` of atlas ${patch.atlas}` : ''}`,
    view !== undefined && `view ${view}`,
    row ? rowTitle(row) : picked.bits && bits && `bit ${bits.bitOffset}`,
  ];
  return parts.filter(Boolean).join(', ');
}

export default implement(bookmarksService, {
  list: (_, { session }) => bookmarksOf(session).all,
  add: ({ picture, ...pick }, { session }) =>
    bookmarksOf(session).add({ ...pick, place: placeOf(treeOf(session), pick) }, picture),
  annotate: ({ id, note }, { session }) => bookmarksOf(session).annotate(id, note),
  remove: ({ id }, { session }) => bookmarksOf(session).remove(id),
  picture: ({ id }, { session }) => bookmarksOf(session).pictureOf(id),
});
