import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fixtureFile } from '@test/corpus';
import { bitstreamOf, idrTile, inter, intra, mivUnits, openUnits, pTile, skip, vpccUnits } from '@test/streams';
import { followPatch } from './follow-patch';
import { followSelection } from './follow-selection';
import { searchSyntax } from './syntax-search';
import { SyntaxTree } from './syntax-tree';

const at = (u: number, more: any = {}) => intra(u / 32, 0, 1, 1, { pdu_3d_offset_u: u, ...more });
const follow = (bitstream: any, frame: number, index: number, to: number) => {
  const found = followPatch(bitstream, { frame, atlas: 0, index }, to);
  return found && `${found.index} by ${found.by}`;
};

/** Frame 1 predicts its patch 0 from patch 1, and moves it onto patch 0's place. Frame 2 goes on with it, and adds one. */
const predicted = () =>
  openUnits(
    vpccUnits({
      nals: [
        idrTile([at(0), at(64), at(128)]),
        pTile(1, [inter({ ipdu_patch_index: 1, ipdu_3d_offset_u: -64 })]),
        pTile(2, [skip(), at(128)]),
      ],
    }),
  );

test('a patch is followed by prediction in both directions, even away from its place', () => {
  const bitstream = predicted();
  expect(follow(bitstream, 0, 1, 1)).toBe('0 by prediction');
  expect(follow(bitstream, 0, 1, 2)).toBe('0 by prediction');
  expect(follow(bitstream, 2, 0, 0)).toBe('1 by prediction');
});

test('without prediction it is the patch that overlaps most, and none if none does', () => {
  const frames = [
    [at(0), at(64)],
    [at(64, { pdu_3d_offset_v: 12 }), at(0), at(64, { pdu_3d_offset_v: 2 })],
  ];
  const bitstream = openUnits(frames.flatMap((patches) => vpccUnits({ nals: [idrTile(patches)] })));
  expect([follow(bitstream, 0, 0, 1), follow(bitstream, 0, 1, 1)]).toEqual(['1 by match', '2 by match']);
  expect([follow(predicted(), 0, 2, 1), follow(predicted(), 0, 2, 2)]).toEqual([undefined, '1 by match']);
});

test('a MIV patch stays in its view', () => {
  const views = { mvp_num_views_minus1: 1 };
  const asps = { asps_extended_projection_enabled_flag: 1, asps_max_number_projections_minus1: 1 };
  const frames = [0, 1].map((first) => [at(0, { pdu_projection_id: first }), at(0, { pdu_projection_id: 1 - first })]);
  const bitstream = openUnits(frames.flatMap((patches) => mivUnits({ views, asps, nals: [idrTile(patches)] })));
  expect(follow(bitstream, 0, 0, 1)).toBe('1 by match');
});

test("in TMC2's stream, patch 23 goes on as 22, which skips one index", () => {
  const bitstream = bitstreamOf(readFileSync(fixtureFile('corpus/vpcc/ra-inter-gpa.bin')));
  expect([follow(bitstream, 0, 23, 1), follow(bitstream, 1, 22, 0)]).toEqual(['22 by prediction', '23 by prediction']);
});

function step(bitstream: any, query: string, ordinal: number, frame: number) {
  const tree = new SyntaxTree(bitstream);
  const row = [...searchSyntax(tree, query)].flatMap(({ rows }) => rows)[ordinal]!;
  const { selection, syntaxFrame } = followSelection(
    tree,
    { picked: { syntax: row.address }, frame: row.frame! },
    frame,
  );
  const { name, value } = tree.lineage(selection.syntax!).at(-1)!;
  return { name, value, unit: selection.syntax!.unit, patch: selection.patch?.index, syntaxFrame };
}

test('an element goes along to the same element of what its patch has become', () => {
  const offset = 'pdu_3d_offset_u == *';
  expect(step(predicted(), offset, 1, 1)).toMatchObject({ name: 'ipdu_3d_offset_u', value: -64, patch: 0 });
  expect(step(predicted(), offset, 1, 2)).toMatchObject({ name: 'patch_information_data', patch: 0 });
  expect(step(predicted(), 'ath_atlas_frm_order_cnt_lsb', 0, 2)).toMatchObject({ value: 2, syntaxFrame: undefined });
});

test('what a frame has nothing like stays selected, with its own frame named', () => {
  expect(step(predicted(), 'pdu_3d_offset_u == 128', 0, 1)).toMatchObject({
    value: 128,
    patch: undefined,
    syntaxFrame: 0,
  });
});

test('a parameter set stays while it is in force, and gives way to that of the next group', () => {
  expect(step(predicted(), 'asps_frame_width', 0, 2)).toMatchObject({ unit: 1, syntaxFrame: undefined });
  const groups = openUnits([
    ...vpccUnits(),
    ...vpccUnits({ asps: { asps_frame_width: 128 }, ptl: { ptl_level_idc: 60 } }),
  ]);
  expect(step(groups, 'asps_frame_width', 0, 1)).toMatchObject({ unit: 3, value: 128 });
  expect(step(groups, 'ptl_level_idc', 0, 1)).toMatchObject({ unit: 2, value: 60 });
});
