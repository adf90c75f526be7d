import { z } from 'zod';
import { framePickSchema } from '../inspect/selection';
import type { ReportedBookmark } from './check';
import { nothing } from './schemas';
import { defineService, method } from './service';

export const MOST_NOTE_LENGTH = 65_536;

const id = z.uuid();
const note = z.string().max(MOST_NOTE_LENGTH);

export const bookmarkSchema = framePickSchema.extend({
  id,
  /** What is marked, in words: `patch 2, pdu_3d_offset_u`. Empty for a frame as a whole. */
  place: z.string(),
  note,
  hasPicture: z.boolean(),
});

export type Bookmark = z.infer<typeof bookmarkSchema> & {
  /** The file has changed since, so its place may hold something else now. */
  isOutdated: boolean;
};

/** Those of the open stream, by frame. */
export const bookmarksService = defineService('bookmarks', {
  list: method(nothing).returns<Bookmark[]>(),
  /** `picture` is a PNG file. Gives the new one's ID. */
  add: method(
    framePickSchema.extend({ picture: z.instanceof<new (length: number) => Uint8Array>(Uint8Array).optional() }),
  ).returns<string>(),
  annotate: method(z.object({ id, note })).returns(),
  remove: method(z.object({ id })).returns(),
  picture: method(z.object({ id })).returns<Uint8Array | undefined>(),
});

export const asReported = (
  { frame, place, note: text, isOutdated }: Bookmark,
  picture?: Uint8Array,
): ReportedBookmark => ({
  frame,
  place: [place, isOutdated && 'marked in an earlier version of the file'].filter(Boolean).join(', '),
  note: text,
  picture,
});
