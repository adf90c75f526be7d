import { z } from 'zod';
import { index, syntaxAddress } from '../base/schemas';
import type { FollowedSelection } from '../inspect/follow-selection';
import { framePickSchema, type Selection } from '../inspect/selection';
import { defineService, method } from './service';

export const selectionService = defineService('selection', {
  /** Adds the other sides of what was picked. `frame` is where it belongs, which for syntax may be another one. */
  complete: method(framePickSchema).returns<{ selection: Selection; frame: number }>(),
  /** What a pick is in another frame. `element` is the path that was picked first, which some frames may lack. */
  follow: method(
    z.object({ from: framePickSchema, frame: index, element: syntaxAddress.shape.path }),
  ).returns<FollowedSelection>(),
});
