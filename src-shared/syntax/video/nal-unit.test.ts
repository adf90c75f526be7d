import { expect, test } from 'vitest';
import { randomFiller } from '@test/round-trip';
import { nalWriter } from '@test/video';
import { StreamError } from '../../base/errors';
import { read } from '../../bits/read';
import { codedValues, walkTrace } from '../../bits/trace';
import { write } from '../../bits/write';
import { explain } from '../glossary/lookup';
import { escapeNal, unescapeNal } from './emulation';
import { H274_MESSAGES } from './sei/kinds';
import { videoSeiMessage } from './sei/message';

const SIZE = {
  pic_width_in_luma_samples: 300,
  pps_pic_width_in_luma_samples: 300,
  pps_pic_height_in_luma_samples: 300,
};
const VVC_SIZE = { sps_pic_width_max_in_luma_samples: 300, sps_pic_height_max_in_luma_samples: 300 };
const TYPES = { avc: [7, 8, 5, 1], hevc: [32, 33, 34, 19, 1], vvc: [14, 15, 16, 17, 19, 9, 0] };

/** Random parameter sets, and the headers that refer to them. A few draws contradict themselves, and are dropped. */
function* randomNals(codec: keyof typeof TYPES, runs: number) {
  for (let seed = 1; seed <= runs; seed++) {
    const nal = nalWriter(codec, randomFiller(seed));
    const given = { ...SIZE, ...VVC_SIZE, profile_idc: seed % 3 ? 100 : 66 };
    try {
      for (const type of TYPES[codec]) yield nal(type, given);
    } catch (error) {
      if (!(error instanceof StreamError)) throw error;
    }
  }
}

test.each(['avc', 'hevc', 'vvc'] as const)('the headers of %s read back what was written', (codec) => {
  let count = 0;
  for (const nal of randomNals(codec, 40)) {
    const { bytes } = unescapeNal(nal);
    const back = read(nal.table, bytes, { trace: true });
    expect(back.value).toEqual(nal.value);
    const again = write(nal.table, JSON.parse(JSON.stringify(codedValues(back.trace)))).bytes;
    expect(again).toEqual(bytes.subarray(0, Math.ceil(back.bitCount / 8)));
    count++;
  }
  expect(count).toBeGreaterThan(30 * TYPES[codec].length);
});

test('emulation prevention', () => {
  const [plain, escaped] = [
    Uint8Array.of(0, 0, 0, 0, 1, 0, 0, 4, 0, 0, 3),
    Uint8Array.of(0, 0, 3, 0, 0, 3, 1, 0, 0, 4, 0, 0, 3, 3),
  ];
  expect(escapeNal(plain)).toEqual(escaped);
  expect(unescapeNal(escaped)).toEqual({ bytes: plain, removedAt: [2, 4, 10] });
});

test('the glossary explains every element and structure', () => {
  const names = new Set(['rest_of_nal_unit', 'sei_rbsp', 'sei_message']);
  const note = ({ trace }: any) => walkTrace(trace, ({ name }) => names.add(name));
  (['vvc', 'hevc', 'avc'] as const).forEach((codec, column) => {
    for (const nal of randomNals(codec, 250)) note(nal);
    for (const [, ...types] of Object.values(H274_MESSAGES))
      for (let seed = 1; seed <= (codec === 'vvc' ? 40 : 6) && types[column]; seed++)
        note(
          write(videoSeiMessage({ codec }), { payloadType: types[column] }, { fill: randomFiller(seed), trace: true }),
        );
  });
  expect([...names].filter((name) => !explain(name, 'video'))).toEqual([]);
});
