import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import type { ByteSource } from '@shared/base/byte-source';
import { InputError } from '@shared/base/errors';
import { asReported, bookmarkSchema, type Bookmark } from '@shared/protocol/bookmarks';
import type { ReportedBookmark } from '@shared/protocol/check';
import { fingerprintOf } from './edit/recovery';
import { writeWhole } from './files/atomic';
import { dataFolder, Stored } from './files/stored';
import type { Stream } from './stream';

const keptSchema = z.array(bookmarkSchema.extend({ file: z.string().optional(), fingerprint: z.string() }));
type Kept = z.infer<typeof keptSchema>;

/** Changes run one after the other. */
let changing: Promise<unknown> = Promise.resolve();

/** The bookmarks of one stream. They go with its content when the file is moved, and with its path when it is rewritten. */
export class Bookmarks {
  private readonly fingerprint: string;

  constructor(
    source: ByteSource,
    private readonly file: string | undefined,
    private readonly folder = dataFolder(),
  ) {
    this.fingerprint = fingerprintOf(source);
  }

  get all(): Bookmark[] {
    return this.read()
      .value.filter((kept) => this.owns(kept))
      .map(({ file: _file, fingerprint, ...bookmark }) => ({
        ...bookmark,
        isOutdated: fingerprint !== this.fingerprint,
      }))
      .sort((a, b) => a.frame - b.frame);
  }

  pictureOf(id: string): Uint8Array | undefined {
    return existsSync(this.pictureFile(id)) ? readFileSync(this.pictureFile(id)) : undefined;
  }

  async add(bookmark: Pick<Bookmark, 'picked' | 'frame' | 'place'>, picture: Uint8Array | undefined): Promise<string> {
    const [id, { file, fingerprint }] = [randomUUID(), this];
    await this.change((all) => [...all, { id, file, fingerprint, ...bookmark, note: '', hasPicture: !!picture }]);
    if (picture) await writeWhole(this.pictureFile(id), picture);
    return id;
  }

  annotate(id: string, note: string): Promise<void> {
    return this.change((all) => {
      if (!all.some((kept) => kept.id === id))
        throw new InputError('This bookmark has been removed in another window.');
      return all.map((kept) => (kept.id === id ? { ...kept, note } : kept));
    });
  }

  async remove(id: string): Promise<void> {
    await this.change((all) => all.filter((kept) => kept.id !== id));
    rmSync(this.pictureFile(id), { force: true });
  }

  private owns({ file, fingerprint }: Kept[number]): boolean {
    return fingerprint === this.fingerprint || (file !== undefined && file === this.file);
  }

  private pictureFile(id: string): string {
    return path.join(this.folder, 'bookmarks', `${id}.png`);
  }

  /** Anew each time, since another window may have written. A file that cannot be read is never replaced. */
  private read(): Stored<Kept> {
    const stored = new Stored(path.join(this.folder, 'bookmarks.json'), keptSchema, []);
    if (stored.problem) throw new InputError(stored.problem);
    return stored;
  }

  private change(changed: (all: Kept) => Kept): Promise<void> {
    const saved = changing.then(() => {
      const stored = this.read();
      return stored.save(changed(stored.value));
    });
    changing = saved.catch(() => {});
    return saved;
  }
}

/** What the user has marked in a stream in the window, as its report shows it. */
export function reportedBookmarks({ bitstream, paths }: Pick<Stream, 'bitstream' | 'paths'>): ReportedBookmark[] {
  const bookmarks = new Bookmarks(bitstream.source, paths[0] && path.resolve(paths[0]));
  return bookmarks.all.map((bookmark) => asReported(bookmark, bookmarks.pictureOf(bookmark.id)));
}
