import { randomUUID } from 'node:crypto';
import { Editor } from '@shared/author/edit/editor';
import type { Edit } from '@shared/author/edit/edits';
import { InputError } from '@shared/base/errors';
import type { EditFacts, EditHistory, Journal } from '@shared/protocol/edit';
import type { Cancellable } from '../abort';
import { saveStream } from '../files/save-stream';
import type { Session } from '../session';
import { describeEdit } from './edit-facts';
import { fingerprintOf, Recovery } from './recovery';

const engineId = randomUUID();

/** The edits of the file that a session has open: shown in its panels, kept for recovery, and saved. */
export class Editing {
  private current: Editor;
  private saved: EditHistory['saved'];
  private readonly fingerprint: string;
  private readonly recovery: Recovery;
  private readonly facts = new WeakMap<Edit, EditFacts>();

  constructor(private readonly session: Session) {
    const { path, name } = session.summary ?? {};
    this.current = new Editor(session.originalSource);
    this.fingerprint = fingerprintOf(session.originalSource);
    this.recovery = new Recovery(session.userData.folder, path ?? name ?? '', this.fingerprint);
  }

  /** With the readings that the panels show by now. */
  get editor(): Editor {
    this.current.useConventions(this.session.unedited.bitstream.readingsToKeep());
    return this.current;
  }

  get history(): EditHistory {
    const { fingerprint, saved } = this;
    const { position } = this.current;
    const steps = this.current.steps.map((step) => ({ ...step, ...this.facts.get(step.edit) }));
    const { left, problem } = this.recovery;
    const isUnsaved = position > 0 && position !== saved?.position;
    return { engineId, fingerprint, steps, position, saved, isUnsaved, recoverable: left?.position ?? 0, problem };
  }

  /** Whether it changed anything. */
  async apply(edit: Edit): Promise<boolean> {
    const { position } = this.current;
    this.facts.set(edit, describeEdit(this.editor, edit));
    if (!this.editor.apply(edit)) return false;
    // The state that was saved has gone with the edits that were undone.
    if (this.saved && position < (this.saved.position ?? 0)) this.saved = { ...this.saved, position: undefined };
    await this.publish();
    return true;
  }

  async goTo(position: number): Promise<void> {
    this.current.goTo(position);
    await this.publish();
  }

  async restore(journal: Journal | undefined = this.recovery.left): Promise<void> {
    if (!journal) throw new InputError('There are no edits to recover.');
    if (journal.fingerprint !== this.fingerprint)
      throw new InputError('The file has changed since the edits were made, so they cannot be made again.');
    const editor = new Editor(this.session.originalSource);
    for (const { edit, conventions = {} } of journal.steps) {
      editor.useConventions(conventions);
      this.facts.set(edit, describeEdit(editor, edit));
      editor.apply(edit);
    }
    editor.goTo(journal.position);
    [this.current, this.saved] = [editor, undefined];
    await this.publish();
  }

  forget(): Promise<void> {
    return this.recovery.keep(undefined);
  }

  /** `inputs` are the files that it must not replace. */
  async save(path: string, options: Cancellable & { inputs: readonly string[] }): Promise<void> {
    const { bitstream, position, steps } = this.current;
    await saveStream(bitstream.source, path, options);
    const isStillListed = this.current.steps[position - 1]?.edit === steps[position - 1]?.edit;
    this.saved = { path, position: isStillListed ? position : undefined };
    await this.keep();
  }

  private keep(): Promise<void> {
    const { fingerprint, steps, position, isUnsaved } = this.history;
    return this.recovery.keep(isUnsaved ? { fingerprint, steps, position } : undefined);
  }

  private async publish(): Promise<void> {
    const { bitstream, position } = this.current;
    await Promise.all([this.session.replaceSource(position > 0 ? bitstream.source : undefined), this.keep()]);
  }
}
