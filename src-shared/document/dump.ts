import { splitNals } from '../atlas/nal-stream';
import { usualReadings, type GivenReadings } from '../atlas/readings';
import { chunksOf, sliceSource, type ByteSource } from '../base/byte-source';
import { isSameBytes } from '../base/bytes';
import { surviving } from '../base/errors';
import type { Table } from '../bits/coder';
import { read } from '../bits/read';
import { codedValues } from '../bits/trace';
import { write, type Given } from '../bits/write';
import { Bitstream } from '../stream/bitstream';
import type { Framing } from '../stream/sample-stream';
import { UNIT_HEADER_BYTES, UnitType, v3c_unit_header, type UnitEntry } from '../syntax/v3c/unit';
import { v3c_parameter_set } from '../syntax/v3c/vps';
import { toBase64 } from './base64';
import { holdsNals, StreamContext } from './context';
import { formatJson } from './json';
import { DOCUMENT_FORMAT, DOCUMENT_VERSION, type NalDocument, type UnitDocument } from './types';

/** The coded elements, provided that they give these very bytes again after a trip through JSON. */
function exactValues<T>(table: Table<T>, bytes: Uint8Array): Given<T> | undefined {
  const { trace, isComplete } = read(table, bytes, { trace: true });
  if (!isComplete) return undefined;
  const values = JSON.parse(formatJson(codedValues(trace))) as Given<T>;
  const again = surviving([], () => write(table, values).bytes);
  return again && isSameBytes(again, bytes) ? values : undefined;
}

/** Turns the units of a stream into documents. Each must have been given the ones before it that it depends on. */
export class StreamDumper {
  /** The bytes that each NAL unit was read from. */
  readonly originals = new WeakMap<NalDocument, Uint8Array>();

  constructor(readonly context = new StreamContext()) {}

  dump(source: ByteSource, entry: UnitEntry): UnitDocument {
    const bytes = source.read(entry.byteOffset, entry.byteLength);
    const payload = bytes.subarray(UNIT_HEADER_BYTES);
    return {
      ...(entry.declaredLength !== entry.byteLength && { ssvu_v3c_unit_size: entry.declaredLength }),
      v3c_unit_header: exactValues(v3c_unit_header, bytes.subarray(0, UNIT_HEADER_BYTES))!,
      ...(this.content(entry, payload) ?? { payload }),
    };
  }

  private content({ header, index }: UnitEntry, payload: Uint8Array): Partial<UnitDocument> | undefined {
    if (header.vuh_unit_type === UnitType.VPS) {
      this.context.addVps(payload);
      const values = exactValues(v3c_parameter_set, payload);
      return values && { v3c_parameter_set: values };
    }
    const decoder = holdsNals(header) && payload.length > 0 ? this.context.decoderFor(header) : undefined;
    if (!decoder) return undefined;
    const { nals, findings } = splitNals({ unit: index, bitOffset: 0, payload });
    const whole = nals.slice(0, findings.find(({ nal }) => nal !== undefined)?.nal);
    const nal_units = whole.map((nal) => {
      const document: NalDocument = exactValues(decoder.table, nal.bytes) ?? { bytes: nal.bytes };
      this.originals.set(document, nal.bytes);
      decoder.push(nal.bytes, nal);
      return document;
    });
    const last = whole.at(-1);
    const rest = payload.subarray(last ? last.byteOffset + last.bytes.length : 1);
    return {
      ssnh_unit_size_precision_bytes_minus1: payload[0]! >> 5,
      ...(payload[0]! & 31 && { ssnh_reserved_zero_5bits: payload[0]! & 31 }),
      nal_units,
      ...(rest.length > 0 && { payload: rest }),
    };
  }
}

/** How a stream frames its units, and what follows the last. */
export function framingOf(source: ByteSource, units: readonly UnitEntry[]): Framing & { sizePrecision: number } {
  const first = source.read(0, 1)[0] ?? 0;
  const last = units.at(-1);
  const end = last ? last.byteOffset + last.byteLength : 1;
  return {
    sizePrecision: (first >> 5) + 1,
    reservedBits: first & 31,
    tail: end < source.byteLength ? sliceSource(source, end, source.byteLength - end) : undefined,
  };
}

/** The text of a stream's document, unit by unit. Building it gives the same bytes, however damaged they are. */
export function* dumpStream(source: ByteSource, given?: GivenReadings): Generator<string> {
  const {
    units,
    toolset,
    readings: { partitions },
  } = new Bitstream(source, given);
  const readings = partitions === usualReadings(toolset).partitions ? undefined : { partitions };
  const { sizePrecision, reservedBits, tail } = framingOf(source, units);
  const head = {
    format: DOCUMENT_FORMAT,
    version: DOCUMENT_VERSION,
    ssvh_unit_size_precision_bytes_minus1: sizePrecision - 1,
    ssvh_reserved_zero_5bits: reservedBits || undefined,
    readings,
  };
  yield `${formatJson(head).slice(0, -2)},\n  "units": [`;
  const dumper = new StreamDumper(new StreamContext({ readings }));
  for (const unit of units) yield `${unit.index > 0 ? ',' : ''}\n    ${formatJson(dumper.dump(source, unit), '    ')}`;
  yield '\n  ]';
  if (tail) {
    yield ',\n  "tail": "';
    for (const chunk of chunksOf(tail, 3 * 2 ** 20)) yield toBase64(chunk);
    yield '"';
  }
  yield '\n}\n';
}
