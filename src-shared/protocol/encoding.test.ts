import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeMessage, encodeMessage } from './encoding';

const across = (value: unknown): any => decodeMessage(encodeMessage(value));

test('what structured cloning keeps comes across', () => {
  const anything = fc.anything({
    withMap: true,
    withSet: true,
    withTypedArray: true,
    key: fc.constantFrom('a', 'b', '$', 'items'),
  });
  fc.assert(
    fc.property(anything, (value) => void expect(across(value)).toEqual(value)),
    { seed: 1, numRuns: 300 },
  );
});

test('a view on shared memory crosses as a copy of just what it shows', () => {
  const shared = new Uint16Array(new SharedArrayBuffer(2 ** 20)).fill(7);
  const message = encodeMessage({ odd: Uint8Array.of(1), plane: shared.subarray(3, 6) });
  shared.fill(0);
  expect(message.length).toBeLessThan(200);
  expect((decodeMessage(message) as any).plane).toEqual(Uint16Array.of(7, 7, 7));
});

test('a message that lies at an odd offset of a larger buffer is read', () => {
  const message = encodeMessage(Float64Array.of(Math.PI));
  const larger = new Uint8Array(message.length + 3);
  larger.set(message, 1);
  expect(decodeMessage(larger.subarray(1, -2))).toEqual(Float64Array.of(Math.PI));
});

test('a member named __proto__ stays a member', () => {
  const value = across(JSON.parse('{"__proto__":{"isAdmin":true}}'));
  expect([value.isAdmin, Object.keys(value)]).toEqual([undefined, ['__proto__']]);
});
