import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { InputError } from './errors';

function decodeUtf32(bytes: Uint8Array, isLittleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: Math.floor(bytes.length / 4) }, (_, i) =>
    String.fromCodePoint(view.getUint32(4 * i, isLittleEndian)),
  ).join('');
}

/** Our text formats all start with ASCII, so without a byte order mark the zero bytes tell the encoding. */
function encodingOf([a, b, c, d]: Uint8Array): string {
  if (a === 0 && b === 0) return 'utf-32be';
  if (c === 0 && d === 0 && (b === 0 || (a === 0xff && b === 0xfe))) return 'utf-32le';
  if (a === 0 || (a === 0xfe && b === 0xff)) return 'utf-16be';
  return b === 0 || (a === 0xff && b === 0xfe) ? 'utf-16le' : 'utf-8';
}

/** Text in UTF-8, UTF-16 or UTF-32, without its byte order mark. `name` is the file's, for messages. */
export function decodeText(bytes: Uint8Array, name: string): string {
  const encoding = encodingOf(bytes);
  try {
    const text = encoding.startsWith('utf-32')
      ? decodeUtf32(bytes, encoding.endsWith('le'))
      : new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return text.replace(/^\ufeff+/, '');
  } catch (error) {
    if (error instanceof Error && 'code' in error && error.code === 'ERR_STRING_TOO_LONG')
      throw new InputError(`${name} is too large to be read as text.`);
    throw new InputError(`${name} is not text in UTF-8, UTF-16 or UTF-32. Save it as UTF-8.`);
  }
}

export function lineAndColumn(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return { line: lines.length, column: lines.at(-1)!.length + 1 };
}

/** JSON, also with comments and trailing commas. A fault is named with its line. */
export function parseJson(source: Uint8Array | string, name: string): unknown {
  const text = typeof source === 'string' ? source : decodeText(source, name);
  if (text.trim() === '') throw new InputError(`${name} is empty.`);
  try {
    return JSON.parse(text);
  } catch {
    const errors: ParseError[] = [];
    let value: unknown;
    try {
      value = parse(text, errors, { allowTrailingComma: true });
    } catch {
      throw new InputError(`${name} is not valid JSON: it is nested too deeply.`);
    }
    if (!errors[0]) return value;
    const { line, column } = lineAndColumn(text, errors[0].offset);
    const cause = printParseErrorCode(errors[0].error)
      .replaceAll(/(?<=.)[A-Z]/g, ' $&')
      .toLowerCase();
    throw new InputError(`${name} is not valid JSON: ${cause} at line ${line}, column ${column}.`);
  }
}
