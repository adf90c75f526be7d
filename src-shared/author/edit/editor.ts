import type { GivenReadings } from '../../atlas/readings';
import { sliceSource, type ByteSource } from '../../base/byte-source';
import { InputError, StreamError } from '../../base/errors';
import { clamp } from '../../base/math';
import { framingOf } from '../../document/dump';
import { Bitstream } from '../../stream/bitstream';
import { sampleStream } from '../../stream/sample-stream';
import { setCamera } from './cameras';
import { documentText, replaceDocument, reviewDocument, type Review } from './documents';
import type { Changes, Edit, Outcome, Subject } from './edits';
import { setElement } from './elements';
import { rehash } from './hashes';
import { insertNal, insertSei, rearrangeNals, rearrangeSei } from './lists';
import type { PartPlace } from './parts';
import { changePatch, deletePatch, patchGrid, type PatchGrid, type PatchPlace } from './patches';

function outcomeOf(subject: Subject, edit: Edit): Outcome {
  switch (edit.kind) {
    case 'element':
      return setElement(subject, edit);
    case 'document':
      return replaceDocument(subject, edit);
    case 'insert-nal':
      return insertNal(subject, edit);
    case 'copy-nal':
    case 'remove-nal':
    case 'move-nal':
      return rearrangeNals(subject, edit);
    case 'insert-sei':
      return insertSei(subject, edit);
    case 'remove-sei':
    case 'move-sei':
      return rearrangeSei(subject, edit);
    case 'patch':
      return changePatch(subject, edit);
    case 'delete-patch':
      return deletePatch(subject, edit);
    case 'rehash':
      return rehash(subject);
    case 'camera':
      return setCamera(subject, edit);
  }
}

function refusal({ finding: { unit, nal, path, message } }: StreamError): InputError {
  const inner = nal ?? (path?.[0] === 'nal_units' ? path[1] : undefined);
  const place = unit === undefined ? '' : ` in ${inner === undefined ? '' : `NAL unit ${inner} of `}unit ${unit}`;
  return new InputError(`The edit cannot be written${place}: ${message}.`);
}

export interface Step {
  edit: Edit;
  /** The readings under which it was made. Recovered edits store them under this name. */
  conventions: GivenReadings;
  label: string;
  /** The V3C units that it changed. */
  units: number[];
}

/** A list of edits over a stream that is never changed, and never read whole. */
export class Editor {
  private original: Bitstream;
  private history: (Step & { changes: Changes })[] = [];
  private applied = 0;
  private current: Bitstream;

  constructor(
    source: ByteSource,
    private given: GivenReadings = {},
  ) {
    this.original = this.current = new Bitstream(source, given);
  }

  /** The stream with the edits so far. Units keep their indices. With no edit applied, its source is the original. */
  get bitstream(): Bitstream {
    return this.current;
  }

  /** Oldest first. Those from `position` on have been undone. */
  get steps(): Step[] {
    return this.history.map(({ changes: _changes, ...step }) => step);
  }

  get position(): number {
    return this.applied;
  }

  /**
   * Drops what was undone, and adds the edit. If it cannot be made, an `InputError` says why and nothing has changed.
   * An edit that changes no byte is not listed, and gives nothing.
   */
  apply(edit: Edit): Step | undefined {
    let outcome: Outcome;
    try {
      outcome = outcomeOf(this.subject, edit);
    } catch (error) {
      throw error instanceof StreamError ? refusal(error) : error;
    }
    const { label, changes } = outcome;
    if (changes.size === 0) return undefined;
    const step = { edit, conventions: this.given, label, units: [...changes.keys()] };
    this.history = [...this.history.slice(0, this.applied), { ...step, changes }];
    this.goTo(this.history.length);
    return step;
  }

  /** Undoes or redoes until so many edits are applied. */
  goTo(position: number): void {
    this.applied = clamp(position, 0, this.history.length);
    const changes = new Map(this.history.slice(0, this.applied).flatMap((step) => [...step.changes]));
    const { source, units } = this.original;
    const items = units.map(({ index, byteOffset, byteLength, declaredLength }) => {
      const changed = changes.get(index);
      return changed ? { source: changed } : { source: sliceSource(source, byteOffset, byteLength), declaredLength };
    });
    this.current =
      changes.size > 0
        ? new Bitstream(sampleStream(items, framingOf(source, units)), this.original.readingsToKeep())
        : this.original;
  }

  /** Later edits take patches in these readings. */
  useConventions(given: GivenReadings): void {
    if (JSON.stringify(given) === JSON.stringify(this.given)) return;
    this.given = given;
    this.original = new Bitstream(this.original.source, given);
    this.goTo(this.applied);
  }

  undo(): void {
    this.goTo(this.applied - 1);
  }

  redo(): void {
    this.goTo(this.applied + 1);
  }

  /** A unit or NAL unit as the text that a `document` edit takes. Throws an `InputError` for video slices. */
  document(place: PartPlace): string {
    return documentText(this.subject, place);
  }

  review(place: PartPlace, text: string): Review {
    return reviewDocument(this.subject, place, text);
  }

  patchGrid(place: PatchPlace): PatchGrid {
    return patchGrid(this.subject, place);
  }

  private get subject(): Subject {
    return { bitstream: this.current };
  }
}
