import { InputError } from '../base/errors';
import { sumOf } from '../base/math';
import { PLY_TYPES, quoted, type PlyHeader, type PlyProperty, type PlyType } from './ply-header';

/** Properties that are read together, and their values point by point. */
export interface PlyColumns {
  properties: PlyProperty[];
  values: Float32Array | Float64Array;
}

/** A property, and where its value of each row goes if it is wanted. */
export interface PlyField {
  type: PlyType;
  lengthType: PlyType | undefined;
  target: PlyColumns['values'] | undefined;
  stride: number;
  offset: number;
}

/** The numbers behind a PLY header, one after the other. */
export interface PlyValues {
  /** Undefined at the end of the file. */
  next(type: PlyType): number | undefined;
  endRow(): void;
  /** Takes all the rows of an element at once if it can, which is several times as fast. */
  takeRows?(count: number, fields: readonly PlyField[]): boolean;
  /** Whether more than blank space is left. */
  hasMore(): boolean;
  /** Names the file, and the line or byte reached. */
  place(): string;
}

export const plyValues = (bytes: Uint8Array, header: PlyHeader, name: string): PlyValues =>
  header.format === 'ascii' ? new TextValues(bytes, header, name) : new BinaryValues(bytes, header, name);

class BinaryValues implements PlyValues {
  private readonly view: DataView;
  private readonly isLittle: boolean;
  private at: number;

  constructor(
    private readonly bytes: Uint8Array,
    header: PlyHeader,
    private readonly name: string,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.isLittle = header.format === 'binary_little_endian';
    this.at = header.byteLength;
  }

  next(type: PlyType): number | undefined {
    const { view, at, isLittle } = this;
    this.at += PLY_TYPES[type];
    if (this.at > this.bytes.length) return undefined;
    switch (type) {
      case 'float':
        return view.getFloat32(at, isLittle);
      case 'uchar':
        return view.getUint8(at);
      case 'double':
        return view.getFloat64(at, isLittle);
      case 'char':
        return view.getInt8(at);
      case 'short':
        return view.getInt16(at, isLittle);
      case 'ushort':
        return view.getUint16(at, isLittle);
      case 'int':
        return view.getInt32(at, isLittle);
      case 'uint':
        return view.getUint32(at, isLittle);
      case 'int64':
        return Number(view.getBigInt64(at, isLittle));
      case 'uint64':
        return Number(view.getBigUint64(at, isLittle));
    }
  }

  takeRows(count: number, fields: readonly PlyField[]): boolean {
    const { view, bytes, isLittle } = this;
    const rowLength = sumOf(fields, ({ type }) => PLY_TYPES[type]);
    const end = this.at + count * rowLength;
    const isUsual = ({ type, lengthType, target }: PlyField): boolean =>
      !lengthType && (!target || type === 'float' || type === 'uchar');
    if (end > bytes.length || !fields.every(isUsual)) return false;
    for (const { type, target, stride, offset } of fields) {
      const isFloat = type === 'float';
      for (let from = this.at, to = offset; target && from < end; from += rowLength, to += stride) {
        target[to] = isFloat ? view.getFloat32(from, isLittle) : bytes[from]!;
      }
      this.at += PLY_TYPES[type];
    }
    this.at = end;
    return true;
  }

  endRow(): void {}

  hasMore(): boolean {
    const rest = this.bytes.subarray(this.at);
    return rest.length > 2 || rest.some((byte) => byte !== LF && byte !== CR);
  }

  place(): string {
    return `${this.name}, byte ${Math.min(this.at, this.bytes.length)}`;
  }
}

const LF = 10;
const CR = 13;
const SPACE = 32;
const NUMBER = /^[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|nan|inf(inity)?)$/i;

/** One row to a line: a row that is too short or too long would shift every value behind it. */
class TextValues implements PlyValues {
  private at: number;
  private line: number;
  private isInRow = false;

  constructor(
    private readonly bytes: Uint8Array,
    header: PlyHeader,
    private readonly name: string,
  ) {
    this.at = header.byteLength;
    this.line = header.lineCount + 1;
  }

  next(): number | undefined {
    const { bytes } = this;
    const hasLeftLine = this.skipBlanks();
    if (this.at >= bytes.length) return undefined;
    if (hasLeftLine && this.isInRow) this.fail('the line before has fewer values than the header has properties');
    this.isInRow = true;
    const start = this.at;
    const isNegative = bytes[start] === 0x2d;
    let at = isNegative ? start + 1 : start;
    let digits = 0;
    let whole = 0;
    let divisor = 0;
    for (; at < bytes.length; at++) {
      const digit = bytes[at]! - 0x30;
      if (digit >= 0 && digit <= 9) {
        whole = whole * 10 + digit;
        divisor *= 10;
        digits++;
      } else if (bytes[at] === 0x2e && divisor === 0) divisor = 1;
      else break;
    }
    // Up to 15 digits both numbers are exact, so their quotient is rounded correctly.
    const isPlain = digits > 0 && digits <= 15 && !(bytes[at]! > SPACE);
    while (bytes[at]! > SPACE) at++;
    this.at = at;
    if (isPlain) return (isNegative ? -whole : whole) / (divisor || 1);
    const word = String.fromCharCode(...bytes.subarray(start, Math.min(at, start + 400)));
    if (NUMBER.test(word)) return Number(word);
    const hint = /[,;]/.test(word) ? ' (PLY has spaces between values and a point before decimals)' : '';
    return this.fail(`${quoted(word)} is not a number${hint}`);
  }

  endRow(): void {
    const { bytes } = this;
    for (; this.at < bytes.length && bytes[this.at] !== LF && bytes[this.at] !== CR; this.at++) {
      if (bytes[this.at]! > SPACE) this.fail('the line has more values than the header has properties');
    }
    this.isInRow = false;
  }

  hasMore(): boolean {
    this.skipBlanks();
    return this.at < this.bytes.length;
  }

  place(): string {
    return `${this.name}, line ${this.line}`;
  }

  /** Says whether a line ended. */
  private skipBlanks(): boolean {
    const { bytes, line } = this;
    for (; bytes[this.at]! <= SPACE; this.at++) {
      if (bytes[this.at] === LF || (bytes[this.at] === CR && bytes[this.at + 1] !== LF)) this.line++;
    }
    return this.line > line;
  }

  private fail(cause: string): never {
    throw new InputError(`${this.place()}: ${cause}.`);
  }
}
