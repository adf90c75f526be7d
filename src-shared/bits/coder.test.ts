import { expect, test } from 'vitest';
import { expectRoundTrips } from '@test/round-trip';
import { rbsp_trailing_bits, zeroBitsToAlignment } from './alignment';
import { read } from './read';
import { codedValues, nodeAt } from './trace';
import { presets, write } from './write';

const list = (s) => {
  const count = s.ue('count', { max: 2 });
  for (let i = 0; i < count; i++) {
    s.struct(['entry', i], (e) => (e.flag('is_signed') ? e.se('delta') : e.infer('delta', 0)));
  }
  rbsp_trailing_bits(s);
};

test('each element is located, and the same bits write back', () => {
  const bytes = Uint8Array.of(0b011_1_0010, 0b1_0_1_00000); // two entries: -2, then none
  const { value, trace, findings } = read(list, bytes, { trace: true, bitOffset: 80 });
  expect(value).toMatchObject({ count: 2, entry: [{ delta: -2 }, { delta: 0 }] });
  expect(nodeAt(trace, ['entry', 0, 'delta'])).toMatchObject({ bitOffset: 84, bitCount: 5, descriptor: 'se(v)' });
  expect(findings).toEqual([]);
  expect(codedValues(trace)).toEqual({ count: 2, entry: [{ is_signed: 1, delta: -2 }, { is_signed: 0 }] });
  expect(write(list, codedValues(trace)).bytes).toEqual(bytes);
});

test('data that ends early keeps what was read and names the element and bit', () => {
  const { value, isComplete, findings } = read(list, Uint8Array.of(0b011_1_0010));
  expect([isComplete, value.count]).toEqual([false, 2]);
  expect(findings).toMatchObject([{ rule: 'syntax.truncated', path: ['entry', 0, 'delta'], bitOffset: 4 }]);
});

test('a value out of range, a wrong pattern and extra bits are findings, and write back', () => {
  const bytes = Uint8Array.of(0b00100_000, 0b1_0000001, 0xab);
  const { trace, findings } = read(list, bytes, { trace: true });
  expect(findings.map(({ rule, bitOffset }) => [rule, bitOffset])).toEqual([
    ['syntax.range', 0],
    ['syntax.fixed-pattern', 9],
    ['syntax.leftover', 16],
  ]);
  expect(write(list, codedValues(trace)).bytes).toEqual(bytes);
});

test.each([
  ['u', 32, 0xfffffffe, [0xff, 0xff, 0xff, 0xfe]],
  ['i', 16, -2, [0xff, 0xfe]],
  ['fl', 32, -2.5, [0xc0, 0x20, 0, 0]],
  ['fl', 16, 1.5, [0x3e, 0]],
  ['fl', 16, 2 ** -24, [0, 1]],
  ['st', undefined, 'é', [0xc3, 0xa9, 0]],
  ['bytes', 2, '0aff', [0x0a, 0xff]],
])('%s(%s) holds %s', (method, width, x, bytes) => {
  const table = (s) => s[method]('x', width);
  expect([...write(table, { x }).bytes]).toEqual(bytes);
  expect(read(table, Uint8Array.from(bytes)).value).toEqual({ x });
});

test('a writer names a value that is missing or does not fit, and presets fill gaps', () => {
  expect(() => write(list, { count: 1 })).toThrow('is_signed: no value is given');
  expect(() => write(list, { count: -1 })).toThrow('count: -1 does not fit ue(v)');
  expect([...write(list, { count: 1 }, { fill: presets }).bytes]).toEqual([0b010_0_1_000]);
});

const sized = (s) => {
  const body = (p) => {
    p.ue('x');
    zeroBitsToAlignment(p, 'padding');
  };
  s.flag('before');
  s.payload(s.u('length', 3, { derived: s.measure(body) }), body);
  s.u('after', 4);
};

test('a length is derived from its payload, which aligns from its own start', () => {
  expect([...write(sized, { before: 1, length: 7, x: 0, after: 5 }).bytes]).toEqual([0b1_001_1000, 0b0000_0101]);
});

test('reading goes on behind a payload that fails', () => {
  const { value, findings } = read(sized, Uint8Array.of(0b1_001_0000, 0b0000_0101));
  expect([value.after, findings[0].element]).toEqual([5, 'x']);
});

test('the dialect is the one under which the trailing bits fall in place', () => {
  const table = (s) =>
    s.dialect('form', ['wide', 'narrow'], (d, form) => {
      d.u('x', form === 'wide' ? 5 : 3);
      rbsp_trailing_bits(d);
    });
  expect(read(table, Uint8Array.of(0b10111_100)).value).toMatchObject({ form: 'wide', x: 23 });
  expect(read(table, Uint8Array.of(0b101_10000)).value).toMatchObject({ form: 'narrow', x: 5 });
});

test('random values come back', () => {
  expectRoundTrips(list);
  expectRoundTrips(sized);
});
