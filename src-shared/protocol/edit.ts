import { z } from 'zod';
import type { Review } from '../author/edit/documents';
import type { Step } from '../author/edit/editor';
import { documentPlace, editSchema, patchPlace } from '../author/edit/edits';
import type { PatchGrid } from '../author/edit/patches';
import { index } from '../base/schemas';
import type { Selection } from '../inspect/selection';
import { filePath, nothing } from './schemas';
import { defineService, method } from './service';
import { settingsSchema } from './session';

/** All that it takes to make a list of edits again, on the stream that has this fingerprint. */
export const journalSchema = z.object({
  fingerprint: z.string(),
  steps: z.array(z.object({ edit: editSchema, conventions: settingsSchema.shape.conventions })),
  /** How many are applied; the rest were undone. */
  position: index,
});
export type Journal = z.infer<typeof journalSchema>;

/** Where an edit was made, as far as it has a place. */
export interface EditFacts extends Pick<Selection, 'patch' | 'view' | 'syntax'> {
  frame?: number | undefined;
  /** The value or values that it replaced. */
  before?: string | undefined;
}

export interface EditHistory extends Journal {
  /** Changes when the engine is started anew. */
  engineId: string;
  steps: (Step & EditFacts)[];
  isUnsaved: boolean;
  /** Where the edits were last saved, and how many were applied then. */
  saved?: { path: string; position: number | undefined } | undefined;
  /** How many edits an earlier run left unsaved on this stream. */
  recoverable: number;
  /** Why the edits of an earlier run cannot be recovered, or why these could not be. */
  problem?: string | undefined;
}

export const editService = defineService('edit', {
  history: method(nothing).returns<EditHistory>(),
  apply: method(z.object({ edit: editSchema })).returns<{ history: EditHistory; isChange: boolean }>(),
  goTo: method(z.object({ position: index })).returns<EditHistory>(),
  /** Without a journal, the one that an earlier run left. */
  restore: method(z.object({ journal: journalSchema.optional() })).returns<EditHistory>(),
  /** Removes what was kept for recovery. */
  forget: method(nothing).returns<EditHistory>(),
  /** Writes nothing if the path is the open file, unless `replacesOriginal`. */
  save: method(z.object({ path: filePath, replacesOriginal: z.boolean().optional() })).returns<
    EditHistory | 'is-original'
  >(),
  document: method(z.object(documentPlace)).returns<string>(),
  review: method(z.object({ ...documentPlace, text: z.string() })).returns<Review>(),
  patchGrid: method(z.object(patchPlace)).returns<PatchGrid>(),
  /** What can be added to a unit, and to one of its SEI NAL units. */
  templates: method(z.object(documentPlace)).returns<{
    nals: { template: string; title: string }[];
    messages: { payloadType: number; title: string }[];
    nalCount: number;
    messageCount: number;
  }>(),
});
