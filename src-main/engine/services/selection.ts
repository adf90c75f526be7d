import { completeSelection } from '@shared/inspect/complete-selection';
import { selectionService } from '@shared/protocol/selection';
import { implement } from '../host/implement';
import { treeOf } from '../host/tree';

export default implement(selectionService, {
  complete: ({ picked, frame }, { session }) => completeSelection(treeOf(session), picked, frame),
});
