import { z } from 'zod';
import { index } from '../base/schemas';
import { selectionSchema, type Selection } from '../inspect/selection';
import { defineService, method } from './service';

export const selectionService = defineService('selection', {
  /** Adds the other sides of what was picked. `frame` is where it belongs, which for syntax may be another one. */
  complete: method(z.object({ picked: selectionSchema, frame: index })).returns<{
    selection: Selection;
    frame: number;
  }>(),
});
