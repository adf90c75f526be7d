import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { frame, gidr, hrdVui, miv, period, timing, TWO_TILES, vpcc } from '@test/check/streams';
import { corpusFile, corpusStreams, hasCorpus } from '@test/corpus';
import { seededRandom } from '@test/random';
import { bitstreamOf, inter, pTile } from '@test/streams';
import { writeStream } from '../document/compose';
import { RULES } from './catalogue';
import { checkBitstream } from './checker';

const checkFile = (name: string) => checkBitstream(bitstreamOf(readFileSync(corpusFile(name))));

describe('reference streams', () => {
  test('have no error, and each note is a departure that its rule describes', () => {
    for (const name of [...corpusStreams('vpcc'), ...corpusStreams('miv')]) {
      const unexpected = checkFile(name).findings.filter(
        ({ rule, knownIn }) => !(knownIn && RULES.get(rule)?.departure) && rule !== 'video.undecodable',
      );
      expect(unexpected, name).toEqual([]);
    }
  });

  test.skipIf(!hasCorpus).each([
    [
      'vpcc/ai-rec1-ctc.bin',
      ['order.first-frame', 'aaps.missing', 'order.idr-count', 'afps.empty-extension', 'sei.dialect'],
    ],
    ['vpcc/ra-inter-gpa.bin', ['reference.buffer-size']],
    ['vpcc/lossless-eom-raw.bin', ['patch.raw-points']],
    ['vpcc/hash-md5.bin', ['sei.nal-type', 'hash.form']],
    ['miv/edition2-anchor.bit', ['toolset.miv-extension', 'profile.max-decodes-bits']],
    ['miv/nine-views.bit', ['view.parent-count-bits']],
    ['miv/tiles.bit', ['patch.origin-reading']],
  ])('%s departs from the text as its encoder is known to', (name, rules) => {
    expect(checkFile(name).findings.map(({ rule }) => rule)).toEqual(expect.arrayContaining(rules));
  });
});

test('a damaged stream gets findings of the catalogue, and never an exception', () => {
  const second = gidr([], { ath_id: 1 });
  const originals = [
    vpcc({
      asps: hrdVui(),
      nals: [period(), timing(), gidr(), timing(1), pTile(1, [inter()]), period(), timing(2), frame(2)],
    }),
    vpcc({ afps: TWO_TILES, nals: [gidr(), second] }),
    miv({ frames: 2, views: { mvp_num_views_minus1: 2, mvp_pruning_graph_params_present_flag: 1 } }),
  ].map((units) => writeStream(units));
  const random = seededRandom(1);
  for (let run = 0; run < 450; run++) {
    const bytes = originals[run % originals.length]!.slice();
    for (let flips = 1 + (run % 4); flips > 0; flips--)
      bytes[Math.floor(random() * bytes.length)]! ^= 1 << Math.floor(random() * 8);
    const { findings } = checkBitstream(bitstreamOf(bytes));
    expect(
      findings.filter(({ rule, message }) => !RULES.has(rule) || /undefined|NaN\b(?!,)|\[object/.test(message)),
      `run ${run}`,
    ).toEqual([]);
  }
});
