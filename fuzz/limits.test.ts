import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { memorySource } from '@shared/base/byte-source';
import { StreamError } from '@shared/base/errors';
import { LIMITS } from '@shared/base/limits';
import { read } from '@shared/bits/read';
import { writeStream } from '@shared/document/compose';
import { renderViewport } from '@shared/miv/render';
import { reconstruct } from '@shared/reconstruction';
import { bitstreamOf, idrTile, intra, mivUnits, vpccUnits } from '@test/streams';
import { indexNals, nalWriter } from '@test/video';
import { streamIn } from '../src-main/engine/inputs/open';
import { Dice } from './mutate';
import { syntheticFrame } from './pictures';

const limits: Record<string, number> = LIMITS;

/** For a limit that it would take long to reach. The input is made first, since the writer has the limits too. */
function lower(name: string, value: number) {
  const before = limits[name]!;
  limits[name] = value;
  onTestFinished(() => void (limits[name] = before));
}

const findingsOf = (units: any[], name: string, value: number) => {
  const bytes = writeStream(units);
  lower(name, value);
  return bitstreamOf(bytes).findings();
};

const frameOf = (units: any[]) => syntheticFrame(bitstreamOf(writeStream(units)), 0, new Dice(1));
const threePatches = () => vpccUnits({ nals: [idrTile([0, 2, 4].map((x) => intra(x, 0, 2, 2)))] });
const nested = (s: any): any => s.struct('inner', nested);

const PAST: Record<string, (name: string) => any[]> = {
  'atlas side': (name) => findingsOf(vpccUnits(), name, 255),
  'samples in an atlas or picture'() {
    const nal = nalWriter('hevc');
    const sps = nal(33, { pic_width_in_luma_samples: 2 ** 20, pic_height_in_luma_samples: 2 ** 20 });
    return indexNals([sps, nal(34), nal(19, { first_slice_segment_in_pic_flag: 1 })], 'hevc').index.findings;
  },
  'tiles in an atlas frame': (name) => findingsOf(vpccUnits(), name, 0),
  'patches in an atlas frame': (name) => findingsOf(threePatches(), name, 2),
  views: (name) => findingsOf(mivUnits({ views: { mvp_num_views_minus1: 2 } }), name, 2),
  'pixels in a viewport'() {
    const frame = frameOf(mivUnits());
    return renderViewport(frame, { ...frame.metadata.common!.views[0]!, width: 2 ** 20, height: 2 ** 20 }).findings;
  },
  'points in a frame'(name) {
    const frame = frameOf(threePatches());
    lower(name, 10);
    return reconstruct(frame, {}).findings;
  },
  'syntax elements in a unit': (name) => findingsOf(vpccUnits(), name, 10),
  'index of a syntax element': () => read<any>((s) => s.flag(['far', 2 ** 30]), Uint8Array.of(0)).findings,
  'nesting of syntax structures': () => read(nested, Uint8Array.of(0)).findings,
  'bytes in a parameter set or atlas unit'() {
    const atlas = bitstreamOf(writeStream(threePatches())).unitBytes(1).subarray(4);
    const { read } = memorySource(atlas);
    return streamIn({ byteLength: 2 ** 40, read: (at, length) => read(at % (atlas.length - 1), length) }, 'atlas')
      .findings!;
  },
  'V3C units in a stream': (name) => findingsOf(vpccUnits(), name, 1),
  'bytes unpacked from a zip'(name) {
    const zip = zipSync({ 'a.bin': writeStream(Array.from({ length: 50 }, () => vpccUnits()).flat()) });
    lower(name, 1000);
    return streamIn(memorySource(zip), 'zip').findings!;
  },
};

test.each(Object.keys(LIMITS))('input past the limit on %s is refused by name', (name) => {
  let findings;
  try {
    findings = PAST[name]!(name);
  } catch (error) {
    if (!(error instanceof StreamError)) throw error;
    findings = [error.finding];
  }
  expect(findings.find(({ rule }) => rule === 'limit')?.message).toContain(`limit on ${name},`);
});

test('the manual gives each limit', () => {
  const page = readFileSync('docs/limits.md', 'utf8');
  for (const [name, value] of Object.entries(LIMITS))
    expect(page).toContain(`| ${name} | ${value.toLocaleString('en')} |`);
});
