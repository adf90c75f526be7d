import { labelOf } from '../bits/field';
import type { TraceNode } from '../bits/trace';
import type { Bitstream } from '../stream/bitstream';
import { unitTypeName } from '../syntax/v3c/unit';

/** One line for each structure and element: bit position in the file, length in bits, descriptor, name and value. */
function traceLines(nodes: readonly TraceNode[], depth = 0): string[] {
  return nodes.flatMap(({ name, indices, bitOffset, bitCount, children, descriptor = '', value, meaning }) => {
    const label = labelOf(name, indices);
    const start = `${String(bitOffset).padStart(10)} ${String(bitCount).padStart(7)} ${descriptor.padEnd(8)} ${'  '.repeat(depth)}${label}`;
    if (children) return [`${start}( )`, ...traceLines(children, depth + 1)];
    // Quoting keeps text from the stream from acting on a terminal.
    const shown = typeof value === 'string' ? JSON.stringify(value).replaceAll(/[\u007f-\u009f]/g, '\ufffd') : value;
    return [`${start} = ${shown}${meaning === undefined ? '' : ` (${meaning})`}`];
  });
}

/** The whole trace as text, in pieces, so that a stream of any length can be written out. */
export function* traceAsText(bitstream: Bitstream, units = bitstream.units): Generator<string> {
  yield `${'bit'.padStart(10)} ${'bits'.padStart(7)} ${'coding'.padEnd(8)} element\n`;
  for (const { index, header, byteOffset, byteLength } of units) {
    const { trace, nals } = bitstream.unitSyntax(index);
    const title = `unit ${index}: ${unitTypeName(header.vuh_unit_type)}, ${byteLength} bytes at byte ${byteOffset}`;
    yield ['', title, ...traceLines(trace), ''].join('\n');
    for (const nal of nals) {
      const nalTitle = `unit ${index}, NAL unit ${nal.nal}: ${nal.typeName}, ${nal.byteLength} bytes at byte ${nal.byteOffset}`;
      yield [nalTitle, ...traceLines(bitstream.nalSyntax(index, nal.nal), 1), ''].join('\n');
    }
  }
}

const toJson = ({ name, indices, bitOffset, bitCount, descriptor, value, meaning, children }: TraceNode): object => ({
  name,
  indices,
  bitOffset,
  bitCount,
  descriptor,
  value: typeof value === 'number' && !Number.isFinite(value) ? String(value) : value,
  meaning,
  children: children?.map(toJson),
});

/** The same as one JSON value, `{ "units": [{ ..., "syntax", "nals": [{ ..., "syntax" }] }] }`, in pieces. */
export function* traceAsJson(bitstream: Bitstream, units = bitstream.units): Generator<string> {
  yield '{"units":[';
  for (const [i, { index, header, byteOffset, byteLength }] of units.entries()) {
    const { trace, nals } = bitstream.unitSyntax(index);
    const unit = {
      index,
      type: unitTypeName(header.vuh_unit_type),
      byteOffset,
      size: byteLength,
      syntax: trace.map(toJson),
    };
    yield `${i > 0 ? ',' : ''}\n${JSON.stringify(unit).slice(0, -1)},"nals":[`;
    for (const [j, nal] of nals.entries()) {
      const syntax = bitstream.nalSyntax(index, nal.nal).map(toJson);
      const entry = {
        index: nal.nal,
        type: nal.typeName,
        byteOffset: nal.byteOffset,
        size: nal.byteLength,
        frame: nal.frame,
        syntax,
      };
      yield `${j > 0 ? ',' : ''}\n${JSON.stringify(entry)}`;
    }
    yield ']}';
  }
  yield '\n]}\n';
}
