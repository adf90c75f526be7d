import { memorySource, type ByteSource } from '../base/byte-source';
import { InputError, StreamError } from '../base/errors';
import type { Finding } from '../base/findings';
import { lineAndColumn, parseJson } from '../base/text';
import { sampleStream } from '../stream/sample-stream';
import { StreamContext } from './context';
import { formatPath, locator } from './json';
import { asStreamDocument } from './schema';
import type { StreamDocument } from './types';
import { requireBytes, StreamWriter, under, within, type WriterOptions } from './writer';

/** Paths, in the findings and in what is thrown, lead from the document. */
export function buildStream(
  document: Omit<StreamDocument, 'format' | 'version'>,
  options: WriterOptions = {},
): { source: ByteSource; findings: Finding[] } {
  const writer = new StreamWriter(options, new StreamContext({ readings: document.readings }));
  const findings: Finding[] = [];
  const items = document.units.map((unit, i) => {
    const written = within(['units', i], () => writer.write(unit));
    for (const finding of written.findings) findings.push(under(['units', i], finding));
    return { source: memorySource(written.bytes), declaredLength: unit.ssvu_v3c_unit_size };
  });
  const source = sampleStream(items, {
    sizePrecision: (document.ssvh_unit_size_precision_bytes_minus1 ?? 0) + 1,
    reservedBits: document.ssvh_reserved_zero_5bits,
    tail: document.tail === undefined ? undefined : memorySource(requireBytes(document.tail, 'tail')),
  });
  return { source, findings };
}

const MOST_REMARKS = 20;

/** Builds from a document's text. What is thrown, and each remark on a doubtful value, names the line and the path. */
export function buildFromText(text: string, name: string): { source: ByteSource; remarks: string[] } {
  const value = parseJson(text, name);
  let locate: ReturnType<typeof locator> | undefined;
  const describe = ({ path = [], message }: Finding): string => {
    const { line } = lineAndColumn(text, (locate ??= locator(text))(path).offset);
    return `${name}, line ${line}${path.length > 0 ? `, ${formatPath(path)}` : ''}: ${message}.`;
  };
  try {
    const { source, findings } = buildStream(asStreamDocument(value));
    const more = findings.length > MOST_REMARKS ? [`... and ${findings.length - MOST_REMARKS} more.`] : [];
    return { source, remarks: [...findings.slice(0, MOST_REMARKS).map(describe), ...more] };
  } catch (error) {
    throw error instanceof StreamError ? new InputError(describe(error.finding)) : error;
  }
}
