import type { ByteSource } from '../base/byte-source';
import { InputError } from '../base/errors';
import type { Finding } from '../base/findings';
import type { SyntaxValues } from '../bits/field';
import type { TraceNode } from '../bits/trace';
import { write, type WriteOptions, type WriteResult } from '../bits/write';
import { escapeNal } from '../syntax/video/emulation';
import { nalRole } from '../syntax/video/nal-types';
import { videoNalUnit } from '../syntax/video/nal-unit';
import type { SetKind } from '../syntax/video/parameter-sets';
import { MOST_PARSED_BYTES, VideoReader } from './reader';
import type { VideoIndex } from './types';

/** A reader that holds what one NAL unit depends on. */
export function readerFor(source: ByteSource, { codec, nals }: VideoIndex, nalIndex: number): VideoReader {
  const reader = new VideoReader(source, codec);
  const needs = (nals[nalIndex]!.needs ?? []).map((index) => ({
    index,
    kind: nalRole(codec, nals[index]!.type) as SetKind,
  }));
  // A picture header is read with the help of the parameter sets, and a PPS of AVC with that of its SPS.
  needs.sort((a, b) => ['PPS', 'PH'].indexOf(a.kind) - ['PPS', 'PH'].indexOf(b.kind));
  for (const { index, kind } of needs) reader.keep(kind, nals[index]!, index);
  return reader;
}

/** The elements of `index.nals[nalIndex]`, at their positions in the file. What is not taken apart is one last node. */
export function traceVideoNal(
  source: ByteSource,
  index: VideoIndex,
  nalIndex: number,
): { trace: TraceNode[]; findings: Finding[] } {
  const nal = index.nals[nalIndex]!;
  const reader = readerFor(source, index, nalIndex);
  const { trace, findings, endBit } = reader.parse(nal, { trace: true, sps: reader.context.sps });
  const bitCount = (nal.byteOffset + nal.byteLength) * 8 - endBit;
  if (bitCount > 0) {
    const value = `${bitCount} bits`;
    trace.push({
      name: 'rest_of_nal_unit',
      indices: [],
      bitOffset: endBit,
      bitCount,
      descriptor: 'not parsed',
      value,
      isDerived: true,
    });
  }
  return { trace, findings };
}

/** Parameter sets and SEI NAL units are described to their last bit; slices are not. */
export function isVideoNalEditable({ codec, nals }: VideoIndex, nalIndex: number): boolean {
  const { type, byteLength } = nals[nalIndex]!;
  return /PS$|SEI$/.test(nalRole(codec, type) ?? '') && byteLength <= MOST_PARSED_BYTES;
}

/**
 * A NAL unit to stand in place of `index.nals[nalIndex]`, with emulation prevention and without a length.
 * `values` are those of its trace (see `codedValues`), changed as wanted.
 */
export function writeVideoNal(
  source: ByteSource,
  index: VideoIndex,
  nalIndex: number,
  values: SyntaxValues,
  options?: WriteOptions,
): WriteResult<SyntaxValues> {
  if (!isVideoNalEditable(index, nalIndex))
    throw new InputError('Of video, only parameter sets and SEI NAL units can be edited.');
  const result = write<SyntaxValues>(
    videoNalUnit(readerFor(source, index, nalIndex).context),
    values as object,
    options,
  );
  return { ...result, bytes: escapeNal(result.bytes) };
}
