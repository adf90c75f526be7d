import { invalid } from '../base/errors';
import type { BitReader } from './bit-reader';
import type { BitWriter } from './bit-writer';
import type { ElementValue } from './field';

/** One descriptor of 23090-5, 8.2: how a value lies in bits. */
export interface Coding<V extends ElementValue = ElementValue> {
  readonly descriptor: string;
  readonly kind: 'integer' | 'float' | 'text' | 'bytes' | 'bits';
  /** Integers: the values that fit. */
  readonly min?: number;
  readonly max?: number;
  /** Bytes and bits: how many, unless they run to the end of the data. */
  readonly length?: number;
  read(bits: BitReader): V;
  write(bits: BitWriter, value: V): void;
}

function cached<T>(make: (bitCount: number) => T): (bitCount: number) => T {
  const made: T[] = [];
  return (bitCount) => {
    if (!Number.isInteger(bitCount) || bitCount < 0 || bitCount > 53) {
      throw invalid('syntax.width', `earlier elements give this one an impossible width of ${bitCount} bits`);
    }
    return (made[bitCount] ??= make(bitCount));
  };
}

export const unsigned = cached((n): Coding<number> => ({
  descriptor: `u(${n})`,
  kind: 'integer',
  min: 0,
  max: 2 ** n - 1,
  read: (bits) => bits.u(n),
  write: (bits, value) => bits.u(n, value),
}));

export const fixedPattern = cached((n): Coding<number> => ({ ...unsigned(n), descriptor: `f(${n})` }));

export const signed = cached((n): Coding<number> => {
  const half = Math.floor(2 ** n / 2);
  return {
    descriptor: `i(${n})`,
    kind: 'integer',
    min: 0 - half,
    max: Math.max(0, half - 1),
    read(bits) {
      const code = bits.u(n);
      return n > 0 && code >= half ? code - 2 ** n : code;
    },
    write: (bits, value) => bits.u(n, value < 0 ? value + 2 ** n : value),
  };
});

export const expGolomb: Coding<number> = {
  descriptor: 'ue(v)',
  kind: 'integer',
  min: 0,
  max: 2 ** 33 - 2,
  read: (bits) => bits.ue(),
  write: (bits, value) => bits.ue(value),
};

export const signedExpGolomb: Coding<number> = {
  descriptor: 'se(v)',
  kind: 'integer',
  min: 1 - 2 ** 32,
  max: 2 ** 32 - 1,
  read: (bits) => bits.se(),
  write: (bits, value) => bits.se(value),
};

const scratch = new DataView(new ArrayBuffer(4));

export const float32: Coding<number> = {
  descriptor: 'fl(32)',
  kind: 'float',
  read(bits) {
    scratch.setUint32(0, bits.u(32));
    return scratch.getFloat32(0);
  },
  write(bits, value) {
    scratch.setFloat32(0, value);
    bits.u(32, scratch.getUint32(0));
  },
};

export function fromBinary16(code: number): number {
  const exponent = (code >> 10) & 31;
  const fraction = code & 1023;
  const sign = code & 0x8000 ? -1 : 1;
  if (exponent === 31) return fraction === 0 ? sign * Infinity : NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25));
}

function toBinary16(value: number): number {
  if (Number.isNaN(value)) return 0x7e00;
  const sign = value < 0 || Object.is(value, -0) ? 0x8000 : 0;
  const size = Math.abs(value);
  if (size >= 65520) return sign | 0x7c00;
  const exponent = Math.max(-14, Math.floor(Math.log2(size)));
  return sign | ((exponent + 14) * 1024 + Math.round(size * 2 ** (10 - exponent)));
}

export const float16: Coding<number> = {
  descriptor: 'fl(16)',
  kind: 'float',
  read: (bits) => fromBinary16(bits.u(16)),
  write: (bits, value) => bits.u(16, toBinary16(value)),
};

export const text: Coding<string> = {
  descriptor: 'st(v)',
  kind: 'text',
  read(bits) {
    const bytes: number[] = [];
    for (let byte = bits.u(8); byte !== 0; byte = bits.u(8)) bytes.push(byte);
    return new TextDecoder('utf-8', { ignoreBOM: true }).decode(Uint8Array.from(bytes));
  },
  write(bits, value) {
    for (const byte of new TextEncoder().encode(`${value}\0`)) bits.u(8, byte);
  },
};

/** Bytes as hexadecimal digits, or bits as binary digits; `count` says how many there are to read. */
export function run(kind: 'bytes' | 'bits', count: number | ((bits: BitReader) => number)): Coding<string> {
  const [width, radix, digits] = kind === 'bytes' ? [8, 16, 2] : [1, 2, 1];
  return {
    descriptor: kind === 'bytes' ? 'b(8)' : 'u(v)',
    kind,
    length: typeof count === 'number' ? count : undefined,
    read(bits) {
      const length = typeof count === 'number' ? count : count(bits);
      bits.require(length * width);
      return Array.from({ length }, () => bits.u(width).toString(radix).padStart(digits, '0')).join('');
    },
    write(bits, value) {
      for (let at = 0; at < value.length; at += digits) bits.u(width, parseInt(value.slice(at, at + digits), radix));
    },
  };
}

/** What a value must be for `coding` to hold it, if it is not that. */
export function misfit(coding: Coding, value: unknown): string | undefined {
  const { min = 0, max = 0, length } = coding;
  const isRun = (pattern: RegExp, digits: number): boolean =>
    typeof value === 'string' &&
    pattern.test(value) &&
    (length === undefined ? value.length % digits === 0 : value.length === length * digits);
  switch (coding.kind) {
    case 'integer':
      return typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max
        ? undefined
        : `a whole number from ${min} to ${max}`;
    case 'float':
      return typeof value === 'number' ? undefined : 'a number';
    case 'text':
      return typeof value === 'string' && !value.includes('\0') ? undefined : 'text without a null character';
    case 'bytes':
      return isRun(/^[0-9a-f]*$/i, 2) ? undefined : `${length ?? 'whole'} bytes in hexadecimal digits`;
    case 'bits':
      return isRun(/^[01]*$/, 1) ? undefined : `${length ?? 'a run of'} binary digits`;
  }
}
