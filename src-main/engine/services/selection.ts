import { completeSelection } from '@shared/inspect/complete-selection';
import { followSelection } from '@shared/inspect/follow-selection';
import { selectionService } from '@shared/protocol/selection';
import { implement } from '../host/implement';
import { treeOf } from '../host/tree';

export default implement(selectionService, {
  complete: ({ picked, frame }, { session }) => completeSelection(treeOf(session), picked, frame),
  follow: ({ from, frame, element }, { session }) => followSelection(treeOf(session), from, frame, element),
});
