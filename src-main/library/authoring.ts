// Functions that make a stream. All but `encode` give its bytes as a `ByteSource`, to be opened or saved.
import { z } from 'zod';
import { extract as extractFrom, type Selection } from '@shared/author/cut/extract';
import { mux as muxInto } from '@shared/author/cut/mux';
import { join as joinParts, joinWarnings, splitRanges } from '@shared/author/cut/split-join';
import { Editor } from '@shared/author/edit/editor';
import { editSchema, type Edit } from '@shared/author/edit/edits';
import { encodingChoices, type EncodingChoices, type EncodingResult } from '@shared/author/encoding-choices';
import type { ByteSource } from '@shared/base/byte-source';
import type { Finding } from '@shared/base/findings';
import { buildFromText } from '@shared/document/build';
import { dumpStream } from '@shared/document/dump';
import type { Cancellable, LongWork } from '../engine/abort';
import { encode as encodeInput } from '../engine/encode';
import { saveStream as save } from '../engine/files/save-stream';
import type { Stream } from '../engine/stream';
import { checked } from './options';

/** Writes the file whole or not at all. It may replace the one that the bytes come from. */
export const saveStream = (source: ByteSource, file: string, { signal }: Cancellable = {}): Promise<void> =>
  save(source, file, { inputs: [], signal });

/** The stream as a JSON document, which `build` turns back into the same bytes. */
export const dump = ({ bitstream }: Stream): string => [...dumpStream(bitstream.source)].join('');

/** `document` is the text from `dump`, or its parsed value. The remarks are on values that the standard forbids. */
export const build = (document: string | object): { source: ByteSource; remarks: string[] } =>
  buildFromText(typeof document === 'string' ? document : JSON.stringify(document), 'the document');

/** Makes the edits in order, as the window does. `labels` say what each changed; one that changes nothing has none. */
export function edit({ bitstream }: Stream, edits: readonly Edit[]): { source: ByteSource; labels: string[] } {
  const editor = new Editor(bitstream.source, bitstream.readingsToKeep());
  for (const each of checked(z.array(editSchema), edits, 'edits')) editor.apply(each);
  return { source: editor.bitstream.source, labels: editor.steps.map(({ label }) => label) };
}

export const extract = ({ bitstream }: Stream, selection: Selection): ByteSource => extractFrom(bitstream, selection);

/** A part for each group of frames or, with `minFrames`, from one random access point to one at least so far on. */
export const split = (
  { bitstream }: Stream,
  { minFrames }: { minFrames?: number } = {},
): { first: number; last: number; source: ByteSource }[] =>
  splitRanges(bitstream, minFrames).map((frames) => ({ ...frames, source: extractFrom(bitstream, { frames }) }));

/** The findings warn of what joining could not keep as it was in the parts. */
export function join(streams: readonly Stream[]): { source: ByteSource; findings: Finding[] } {
  const source = joinParts(streams);
  return { source, findings: joinWarnings(streams, source) };
}

/** `videos` holds Annex B byte streams by names such as `atlas0_geometry`. */
export const mux = ({ bitstream }: Stream, videos: Record<string, Uint8Array>): ByteSource =>
  muxInto(
    bitstream,
    Object.entries(videos).map(([name, annexB]) => ({ target: name, name, annexB })),
  );

export type EncodeOptions = Partial<EncodingChoices> & LongWork & { ffmpeg?: string | undefined };

/** V-PCC from a PLY file, pattern or folder, and MIV from a TMIV sequence file. */
export async function encode(input: string, output: string, options: EncodeOptions = {}): Promise<EncodingResult> {
  const { ffmpeg, signal, progress } = options;
  return encodeInput(input, output, { ...checked(encodingChoices, options, 'options'), ffmpeg, signal, progress });
}
