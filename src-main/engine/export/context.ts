import { setImmediate } from 'node:timers/promises';
import type { Finding } from '@shared/base/findings';
import { stemOf } from '@shared/formats/pattern';
import type { LongWork } from '../abort';
import { requireNotInput, writeWhole } from '../files/atomic';
import type { Stream } from '../stream';

export interface ExportControls extends LongWork {
  /** Refuses, by throwing, a file that may not be written. */
  allow?(file: string): unknown;
}

/** One export of some frames: what it has written, and what it has to say. */
export class ExportRun {
  readonly files: string[] = [];
  readonly findings: Finding[] = [];
  /** Where the files are not quite what was asked for. */
  readonly notes: string[] = [];
  /** Frames that gave no file; `findings` says why. */
  readonly skipped: number[] = [];
  readonly signal: AbortSignal | undefined;

  constructor(
    readonly stream: Stream,
    /** Consecutive, and at least one. */
    readonly frames: readonly number[],
    private readonly controls: ExportControls,
  ) {
    this.signal = controls.signal;
  }

  get stem(): string {
    return stemOf(this.stream.name);
  }

  /** Gives the name back if the file may be written. */
  claim(file: string): string {
    this.controls.allow?.(file);
    requireNotInput(file, this.stream.paths);
    return file;
  }

  async write(file: string, content: Parameters<typeof writeWhole>[1]): Promise<void> {
    await writeWhole(this.claim(file), content);
    this.files.push(file);
  }

  /** Reports progress, and lets a request to cancel come through. */
  async advance(done: number, total: number): Promise<void> {
    this.controls.progress?.(done, total);
    await setImmediate();
    this.signal?.throwIfAborted();
  }

  /** Runs a task that writes the files of one frame for each frame, on all cores. One that the stream omits is no fault. */
  async eachFrame(
    task: (frame: number) => Promise<{ files: string[]; findings: Finding[]; isOmitted?: boolean }>,
  ): Promise<void> {
    let done = 0;
    for await (const { files, findings, isOmitted } of this.stream.mapFrames(this.frames, task, {
      signal: this.signal,
    })) {
      if (files.length === 0 && !isOmitted) this.skipped.push(this.frames[done]!);
      this.files.push(...files);
      this.findings.push(...findings);
      await this.advance(++done, this.frames.length);
    }
  }
}
