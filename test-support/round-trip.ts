import { expect } from 'vitest';
import { fromBinary16 } from '@shared/bits/codings';
import { read } from '@shared/bits/read';
import { codedValues } from '@shared/bits/trace';
import { write } from '@shared/bits/write';
import { seededRandom } from './random';

/** Draws each element within its range, mostly near 0 so that loops stay short. */
export function randomFiller(seed: number) {
  const random = seededRandom(seed);
  const below = (count: number) => Math.floor(random() * count);
  const digits = (count: number, radix: number) =>
    Array.from({ length: count }, () => below(radix).toString(radix)).join('');
  return {
    value({ coding, options, path }: any) {
      if (coding.kind === 'text') return ['', 'a', 'żółw 龜', '<b>=1'][below(4)]!;
      if (coding.kind === 'bytes') return digits(2 * (coding.length ?? below(5)), 16);
      if (coding.kind === 'bits') return digits(coding.length ?? 1 + below(9), 2);
      const min = Math.max(options.min ?? -Infinity, coding.min ?? -Infinity);
      const max = Math.min(options.max ?? Infinity, coding.max ?? Infinity);
      if (coding.kind === 'float')
        return Math.min(max, Math.max(min, fromBinary16(below(0x7c00) | (below(2) << 15)) + 0));
      const name = path().findLast((step: unknown) => typeof step === 'string');
      const mayCount = coding.descriptor.includes('(v)') || /count|num_|cnt|updates|length|minus/.test(name);
      if (!mayCount && below(3) === 0) return min + below(max - min + 1);
      const low = Math.min(max, Math.max(min, -3));
      return low + below(Math.min(max - low + 1, low < 0 ? 7 : 4));
    },
    isPresent: (path: any[]) => !/reserved_payload_extension|surplus/.test(path.at(-1)) && below(2) === 0,
    choice: (choices: readonly any[]) => choices[0],
  };
}

/** Writes seeded random values around `given`; reading must give them back, and writing those the same bytes. */
export function expectRoundTrips(table: any, given: any = {}, runs = 40) {
  for (let seed = 1; seed <= runs; seed++) {
    const written = write(table, given, { fill: randomFiller(seed), trace: true });
    const back = read(table, written.bytes, { trace: true });
    expect(back.value, `seed ${seed}`).toEqual(written.value);
    expect([back.isComplete, back.bitCount], `seed ${seed}`).toEqual([true, written.bitCount]);
    const document = JSON.parse(JSON.stringify(codedValues(back.trace)));
    expect(write(table, document).bytes, `seed ${seed}`).toEqual(written.bytes);
  }
}
