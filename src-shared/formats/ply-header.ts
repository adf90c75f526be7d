import { InputError } from '../base/errors';

export const PLY_TYPES = {
  char: 1,
  uchar: 1,
  short: 2,
  ushort: 2,
  int: 4,
  uint: 4,
  int64: 8,
  uint64: 8,
  float: 4,
  double: 8,
} as const;

export type PlyType = keyof typeof PLY_TYPES;

const SYNONYMS = new Map<string, PlyType>([
  ...(Object.keys(PLY_TYPES) as PlyType[]).map((type) => [type, type] as const),
  ['int8', 'char'],
  ['uint8', 'uchar'],
  ['int16', 'short'],
  ['uint16', 'ushort'],
  ['int32', 'int'],
  ['uint32', 'uint'],
  ['float32', 'float'],
  ['float64', 'double'],
]);

export interface PlyProperty {
  /** In lower case. */
  name: string;
  type: PlyType;
  /** For a list, the type of its length. */
  lengthType?: PlyType;
}

export interface PlyElement {
  name: string;
  count: number;
  properties: PlyProperty[];
}

const FORMATS = ['ascii', 'binary_little_endian', 'binary_big_endian'] as const;

export interface PlyHeader {
  format: (typeof FORMATS)[number];
  elements: PlyElement[];
  byteLength: number;
  lineCount: number;
}

const MOST_HEADER_BYTES = 2 ** 20;

/** Text from a file, fit for a message. */
export const quoted = (text: string): string =>
  `"${text.slice(0, 60).replaceAll(/[^ -~]/g, '?')}${text.length > 60 ? '...' : ''}"`;

/** One character for each byte. */
const headOf = (bytes: Uint8Array, length: number): string =>
  new TextDecoder('latin1').decode(bytes.subarray(0, length));

/** In UTF-8 or UTF-16, with or without a byte order mark. */
export const isPly = (head: Uint8Array): boolean =>
  /^[\s\u00ef\u00bb\u00bf\u00fe\u00ff]*ply\s/i.test(headOf(head, 64).replaceAll('\0', ''));

export function readPlyHeader(bytes: Uint8Array, name: string): PlyHeader {
  if (bytes.length === 0) throw new InputError(`${name} is empty.`);
  const head = headOf(bytes, MOST_HEADER_BYTES);
  if (head.startsWith('version https://git-lfs')) {
    throw new InputError(`${name} is a Git LFS pointer, not the PLY file itself. Run "git lfs pull".`);
  }
  if (!isPly(bytes)) throw new InputError(`${name} is not a PLY file: it does not start with "ply".`);
  const end = /[\r\n][ \t]*end_header[ \t]*(\r\n|\r|\n|$)/i.exec(head);
  if (!end)
    throw new InputError(`${name} has no "end_header" line${bytes.length > head.length ? ' in its first MiB' : ''}.`);
  // Where lines end in CR alone, an LF behind the last one is the first byte of the data.
  const isLfData = end[1] === '\r\n' && !head.slice(0, end.index + 1).includes('\n');
  const lines = head.slice(0, end.index + 1).split(/\r\n|\r|\n/);
  const first = lines.findIndex((line) => /ply/i.test(line));

  let format: PlyHeader['format'] | undefined;
  const elements: PlyElement[] = [];
  for (const [i, line] of lines.entries()) {
    const [keyword = '', ...words] = line.trim().toLowerCase().split(/\s+/);
    if (i <= first || /^(comment.*|obj_info|#.*|)$/.test(keyword)) continue;
    const fail = (cause: string): never => {
      throw new InputError(`${name}, line ${i + 1}: ${cause}, in ${quoted(line.trim())}.`);
    };
    const typeOf = (word = ''): PlyType => SYNONYMS.get(word) ?? fail(`${quoted(word)} is not a PLY type`);
    if (keyword === 'format') {
      format = FORMATS.find((known) => known === words[0]) ?? fail(`the format is none of ${FORMATS.join(', ')}`);
    } else if (keyword === 'element') {
      if (!/^\d+$/.test(words[1] ?? '') || words.length > 2) fail('an element needs a name and a whole number');
      elements.push({ name: words[0]!, count: Number(words[1]), properties: [] });
    } else if (keyword === 'property') {
      const { properties } = elements.at(-1) ?? fail('a property stands before any element');
      const lengthType = words[0] === 'list' ? typeOf(words.splice(0, 2)[1]) : undefined;
      const property = { type: typeOf(words[0]), name: words.slice(1).join(' ') || fail('the property has no name') };
      properties.push({ ...property, lengthType });
    } else fail('this is no line of a PLY header');
  }
  if (!format) throw new InputError(`${name} has no "format" line.`);
  return { format, elements, byteLength: end.index + end[0].length - Number(isLfData), lineCount: lines.length };
}
