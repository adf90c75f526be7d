import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { corpusFile, hasCorpus } from '@test/corpus';
import { bitstreamOf, idrTile, intra, mivUnits, openUnits, pTile, skip, vpccUnits } from '@test/streams';
import { seiNal, writeStream } from '../document/compose';
import { completeSelection } from './complete-selection';
import { addGroup, emptyStatistics, PARTS } from './statistics';
import { addressKey } from './syntax-address';
import { unitText } from './syntax-text';
import { SyntaxTree } from './syntax-tree';

/** Frame 0 has patches of 2 by 1 and 3 by 2 blocks; frame 1 keeps the first. The atlas has 16 by 8 blocks. */
const units = () => vpccUnits({ nals: [idrTile([intra(0, 0, 2, 1), intra(4, 2, 3, 2)]), pTile(1, [skip()])] });
const tree = new SyntaxTree(openUnits(units()));
const rowsOf = (of: SyntaxTree) => of.children().flatMap((unit) => [...of.walk(unit)].map(([row]) => row));
const named = (name: string, of = tree) => rowsOf(of).filter((row) => row.name === name);

function statisticsOf(bitstream: any) {
  const statistics = emptyStatistics(bitstream);
  for (const group of bitstream.groups) Array.from(addGroup(statistics, bitstream, group));
  return statistics;
}

test('each coded element is found again from its first and last bit, and from its address', () => {
  const elements = rowsOf(tree).filter(({ kind, bitCount }) => kind === 'element' && bitCount > 0);
  expect(elements.length).toBeGreaterThan(100);
  for (const { address, bitOffset, bitCount } of elements) {
    const found = [tree.rowAt(bitOffset), tree.rowAt(bitOffset + bitCount - 1), tree.lineage(address).at(-1)];
    expect(found.map((row) => addressKey(row!.address))).toEqual(Array(3).fill(addressKey(address)));
  }
  expect(tree.rowAt(0)?.name).toBe('ssvh_unit_size_precision_bytes_minus1');
  expect(tree.rowAt(tree.bitstream.source.byteLength * 8)).toBeUndefined();
});

test('an address that an edit has left behind leads as far as it can', () => {
  expect(tree.lineage({ unit: 1, nal: 9 }).map(({ name }) => name)).toEqual(['V3C_AD']);
  expect([tree.children({ unit: 7 }), tree.children({ unit: 1, nal: 9 }), tree.lineage({ unit: 7 })]).toEqual([
    [],
    [],
    [],
  ]);
});

test('text from the stream stays on its line', () => {
  const label = seiNal('object_label_information', { oli_num_label_updates: 1, oli_label: ['a\nb = 1'] });
  const { lines } = unitText(new SyntaxTree(openUnits(vpccUnits({ nals: [label, idrTile([])] }))), 1, 2);
  expect(lines.map(({ text }) => text.trim())).toContain('oli_label[0] = "a\\nb = 1"  // st(v)');
});

describe('a selection', () => {
  const second = named('pdu_2d_pos_x')[1]!;

  test('goes from a sample to its patch, its syntax and its bits', () => {
    const { selection } = completeSelection(tree, { sample: { atlas: 0, x: 111, y: 63 } }, 0);
    expect(selection.patch).toEqual({ atlas: 0, index: 1 });
    expect(selection.syntax?.path?.slice(-2)).toEqual(['patch_information_data', 1]);
    expect(selection.bits?.bitOffset).toBe(second.bitOffset);
    expect(completeSelection(tree, { sample: { atlas: 0, x: 112, y: 63 } }, 0).selection.patch).toBeUndefined();
  });

  test('goes from a bit to its element, its patch and its frame', () => {
    // The position 4 is 00101 in ue(v).
    const { selection, frame } = completeSelection(tree, { bits: { bitOffset: second.bitOffset + 4, bitCount: 1 } }, 1);
    expect([frame, selection.patch?.index, selection.bits]).toEqual([
      0,
      1,
      { bitOffset: second.bitOffset, bitCount: 5 },
    ]);
  });

  test('of a parameter set leaves the frame, and of a patch that the frame lacks is empty', () => {
    expect(completeSelection(tree, { syntax: named('asps_frame_width')[0]!.address }, 1).frame).toBe(1);
    expect(completeSelection(tree, { patch: { atlas: 0, index: 1 } }, 1).selection).toEqual({});
  });

  test('links a MIV view to its patches and its camera', () => {
    const views = { mvp_num_views_minus1: 1, camera_extrinsics: [{}, { ce_view_pos_x: 0.1 }] };
    const miv = new SyntaxTree(
      openUnits(
        mivUnits({
          views,
          asps: { asps_extended_projection_enabled_flag: 1, asps_max_number_projections_minus1: 1 },
          nals: [idrTile([intra(0, 0, 1, 1, { pdu_projection_id: 1 })])],
        }),
      ),
    );
    expect(completeSelection(miv, { patch: { atlas: 0, index: 0 } }, 0).selection.view).toBe(1);
    expect(completeSelection(miv, { syntax: named('ce_view_pos_x', miv)[1]!.address }, 0).selection.view).toBe(1);
    expect(unitText(miv, 1, 1).lines.map(({ text }) => text.trim())).toContain('ce_view_pos_x = 0.1  // fl(32)');
  });
});

test('statistics count patches and blocks, and give every bit of the file to a frame', () => {
  const bytes = writeStream([...units(), ...units()]);
  const { patches, fill, isRandomAccess, bits, bitsPerPatch } = statisticsOf(bitstreamOf(bytes));
  expect([...patches]).toEqual([2, 1, 2, 1]);
  expect([...fill]).toEqual([8, 2, 8, 2].map((blocks) => (100 * blocks) / 128));
  expect([...isRandomAccess]).toEqual([1, 0, 1, 0]);
  expect(bitsPerPatch[0]).toBeGreaterThan(bitsPerPatch[1]!);
  expect(bits.atlas.reduce((a, b) => a + b)).toBe(bytes.length * 8);
});

test('a damaged stream can be walked, measured and selected in', () => {
  const whole = writeStream([...units(), ...mivUnits()]);
  const place = fc.integer({ min: 1, max: whole.length - 1 });
  fc.assert(
    fc.property(fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 4 }), fc.option(place), (changes, length) => {
      const bytes = whole.slice(0, length ?? undefined);
      for (const [at, byte] of changes) bytes[at] = byte;
      const damaged = new SyntaxTree(bitstreamOf(bytes));
      const { frameCount } = damaged.bitstream;
      expect(statisticsOf(damaged.bitstream).patches).toHaveLength(frameCount);
      for (const { address } of rowsOf(damaged).filter((_, i) => i % 25 === 0))
        expect(completeSelection(damaged, { syntax: address }, 0).frame).toBeLessThan(Math.max(1, frameCount));
    }),
    { seed: 1, numRuns: 150 },
  );
});

describe.skipIf(!hasCorpus)('in the reference streams', () => {
  test.each([
    'vpcc/avc.bin',
    'vpcc/vvc.bin',
    'vpcc/lossless-aux.bin',
    'vpcc/ld-inter-3gof.bin',
    'miv/packed.bit',
    'miv/sei.bit',
    'miv/moving-cameras.bit',
  ])('%s: rows have their own addresses, and frames all bits', (name) => {
    const bytes = readFileSync(corpusFile(name));
    const bitstream = bitstreamOf(bytes);
    const keys = rowsOf(new SyntaxTree(bitstream)).map(({ address }) => addressKey(address));
    const seen = new Set();
    expect(keys.filter((key) => seen.size === seen.add(key).size)).toEqual([]);
    const { bits } = statisticsOf(bitstream);
    const all = PARTS.flatMap((part) => [...bits[part]]);
    expect([all.reduce((a, b) => a + b), Math.min(...all)]).toEqual([bytes.length * 8, 0]);
  });
});
