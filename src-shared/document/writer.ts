import type { AtlasDecoder } from '../atlas/decoder';
import { bytesOf, memorySource } from '../base/byte-source';
import { concatBytes } from '../base/bytes';
import { invalid, StreamError } from '../base/errors';
import type { Path, Finding } from '../base/findings';
import type { Table } from '../bits/coder';
import { valueAt } from '../bits/field';
import type { TraceNode } from '../bits/trace';
import { write, type Given, type WriteOptions, type WriteResult } from '../bits/write';
import { sampleStream } from '../stream/sample-stream';
import { UnitType, unitTypeName, v3c_unit_header, type V3cUnitHeader } from '../syntax/v3c/unit';
import { v3c_parameter_set } from '../syntax/v3c/vps';
import { fromBase64 } from './base64';
import { holdsNals, StreamContext } from './context';
import type { Bytes, NalDocument, UnitDocument } from './types';

export interface WriterOptions extends WriteOptions {
  /** Bytes to stand for a NAL unit that cannot be written. Without them the fault is thrown. */
  fallBack?: (nal: NalDocument, fault: Finding) => Uint8Array | undefined;
}

/** Paths, here and in what is thrown, lead from the unit's document. */
export interface WrittenUnit {
  bytes: Uint8Array;
  /** Values outside their range, which are written all the same, and values that were not written. */
  findings: Finding[];
  /** Empty unless asked for. */
  trace: TraceNode[];
}

/** Positions in what was written mean nothing to someone who reads the document. */
export const under = (base: Path, { bitOffset: _at, bitCount: _count, ...finding }: Finding): Finding => ({
  ...finding,
  path: [...base, ...(finding.path ?? [])],
});

export function within<T>(base: Path, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof StreamError ? new StreamError(under(base, error.finding)) : error;
  }
}

export function requireBytes(bytes: Bytes, name: string): Uint8Array {
  const decoded = fromBase64(bytes);
  if (!decoded) throw invalid('document.base64', 'this is not base64', { path: [name] });
  return decoded;
}

/** What is given but not written is most likely misspelt, or behind a flag that is off. */
export function unwritten(given: unknown, written: unknown, path: Path = []): Finding[] {
  if (given === undefined || given === null) return [];
  if (typeof given === 'object' && typeof written === 'object') {
    return Object.entries(given).flatMap(([key, member]) => {
      const step = Array.isArray(given) ? Number(key) : key;
      return unwritten(member, valueAt(written, [step]), [...path, step]);
    });
  }
  if (given === written) return [];
  const message =
    written === undefined
      ? 'this is not written: the syntax has no such element here, or its condition does not hold'
      : `this is not written as given: it ${typeof written === 'object' ? 'is a structure or a list' : `follows from other values, and is ${written}`}`;
  return [{ severity: 'warning', rule: 'document.unwritten', message, path }];
}

/** Turns the documents of units into bytes. Each must have been given the ones before it that it depends on. */
export class StreamWriter {
  private findings: Finding[] = [];
  private trace: TraceNode[] = [];

  constructor(
    private readonly options: WriterOptions = {},
    private readonly context = new StreamContext(),
  ) {}

  write(unit: UnitDocument): WrittenUnit {
    [this.findings, this.trace] = [[], []];
    const header = this.structure(['v3c_unit_header'], v3c_unit_header, unit.v3c_unit_header);
    const type = header.value.vuh_unit_type;
    const misplaced = (name: string): StreamError =>
      invalid('document.shape', `a unit of type ${unitTypeName(type)} cannot hold this`, { path: [name] });
    if (unit.v3c_parameter_set && type !== UnitType.VPS) throw misplaced('v3c_parameter_set');
    if (unit.nal_units && !holdsNals(header.value)) throw misplaced('nal_units');
    const parts = [
      unit.v3c_parameter_set && this.structure(['v3c_parameter_set'], v3c_parameter_set, unit.v3c_parameter_set).bytes,
      unit.nal_units && this.nalStream(unit, unit.nal_units, header.value),
      unit.payload === undefined ? undefined : requireBytes(unit.payload, 'payload'),
    ];
    const bytes = concatBytes([header.bytes, ...parts.flatMap((part) => (part ? [part] : []))]);
    if (type === UnitType.VPS) this.context.addVps(bytes.subarray(header.bytes.length));
    return { bytes, findings: this.findings, trace: this.trace };
  }

  private structure<T>(path: [string, ...number[]], table: Table<T>, given: NoInfer<Given<T>>): WriteResult<T> {
    const result = within(path, () => write(table, given, this.options));
    for (const finding of [...result.findings, ...unwritten(given, result.value)])
      this.findings.push(under(path, finding));
    const [name, ...indices] = path;
    if (this.options.trace)
      this.trace.push({ name, indices, bitOffset: 0, bitCount: result.bitCount, children: result.trace });
    return result;
  }

  private nal(nal: NalDocument, index: number, decoder: AtlasDecoder | undefined): Uint8Array {
    const path: [string, number] = ['nal_units', index];
    const { bytes, ...elements } = nal;
    if (bytes !== undefined) {
      this.findings.push(...unwritten(elements, {}, path));
      return within(path, () => requireBytes(bytes, 'bytes'));
    }
    if (!decoder) throw invalid('stream.no-vps', 'no usable V3C parameter set comes before this', { path });
    try {
      return this.structure(path, decoder.table, elements).bytes;
    } catch (error) {
      const kept = error instanceof StreamError && this.options.fallBack?.(nal, error.finding);
      if (!kept) throw error;
      return kept;
    }
  }

  private nalStream(unit: UnitDocument, nals: NalDocument[], header: V3cUnitHeader): Uint8Array {
    const decoder = this.context.decoderFor(header);
    const items = nals.map((nal, index) => {
      const bytes = this.nal(nal, index, decoder);
      decoder?.push(bytes);
      return { source: memorySource(bytes) };
    });
    const sizePrecision = (unit.ssnh_unit_size_precision_bytes_minus1 ?? 0) + 1;
    return bytesOf(sampleStream(items, { sizePrecision, reservedBits: unit.ssnh_reserved_zero_5bits }));
  }
}
