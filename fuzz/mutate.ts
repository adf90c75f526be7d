import { concatBytes } from '@shared/base/bytes';
import { seededRandom } from '@test/random';

export class Dice {
  private readonly random: () => number;

  constructor(seed: number) {
    this.random = seededRandom(seed);
  }

  below(count: number): number {
    return Math.floor(this.random() * count);
  }

  chance(probability: number): boolean {
    return this.random() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)]!;
  }
}

type Mutation = (bytes: Uint8Array, at: number, dice: Dice) => Uint8Array;

const replaced = (bytes: Uint8Array, at: number, count: number, values: ArrayLike<number>): Uint8Array =>
  concatBytes([bytes.subarray(0, at), Uint8Array.from(values), bytes.subarray(at + count)]);

const flip: Mutation = (bytes, at, dice) => replaced(bytes, at, 1, [bytes[at]! ^ (1 << dice.below(8))]);

/** Most keep the length, since a stream whose sizes are wrong is hardly parsed further. */
const MUTATIONS: Mutation[] = [
  flip,
  flip,
  flip,
  flip,
  flip,
  (bytes, at, dice) => replaced(bytes, at, 1, [dice.below(256)]),
  (bytes, at, dice) => replaced(bytes, at, 1, [dice.pick([0, 1, 0x7f, 0x80, 0xff])]),
  // Zeros make long Exp-Golomb codes, and ones turn on every flag.
  (bytes, at, dice) => bytes.slice().fill(dice.pick([0, 0xff]), at, at + 1 + dice.below(4)),
  (bytes, at, dice) => bytes.slice().copyWithin(dice.below(bytes.length), at, at + 1 + dice.below(16)),
  (bytes, at, dice) => replaced(bytes, at, dice.below(8), bytes.subarray(at, at + dice.below(32))),
  (bytes, at) => bytes.subarray(0, at),
];

export function mutateBytes(original: Uint8Array, dice: Dice): Uint8Array {
  let bytes = original;
  for (let left = dice.pick([1, 1, 1, 2, 3, 8]); left > 0 && bytes.length > 0; left--) {
    // Parameter sets and headers lie at the front, and all else depends on them.
    const reach = dice.chance(0.3) ? Math.min(bytes.length, 160) : bytes.length;
    bytes = dice.pick(MUTATIONS)(bytes, dice.below(reach), dice);
  }
  return bytes;
}

const NUMBERS = [
  '0',
  '1',
  '1',
  '2',
  '3',
  '7',
  '15',
  '31',
  '63',
  '255',
  '1023',
  '4095',
  '65535',
  '1000000',
  '4294967294',
  '-1',
  '-4096',
];
const ODDITIES = ['1e308', '0.5', '1e-320', 'null', '""', '"x"', '[]', '{}', '[[1]]', 'true', 'NaN', ''];

/** Changes whole numbers and lines, which leaves most of a text readable. Bytes that are no text are kept. */
export function mutateText(original: Uint8Array, dice: Dice): Uint8Array {
  let text = Buffer.from(original).toString('latin1');
  for (let left = dice.pick([1, 1, 2, 4]); left > 0; left--) {
    const isLine = dice.chance(0.1);
    const found = [...text.matchAll(isLine ? /.*\n/g : /(?<![\w"])-?\d[\d.]*/g)];
    if (found.length === 0) break;
    const { 0: old, index } = dice.pick(found);
    const fresh = isLine ? old.repeat(dice.pick([0, 2])) : dice.pick(dice.chance(0.85) ? NUMBERS : ODDITIES);
    text = text.slice(0, index) + fresh + text.slice(index + old.length);
  }
  return new Uint8Array(Buffer.from(text, 'latin1'));
}
