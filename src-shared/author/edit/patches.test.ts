import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { corpusFile, hasCorpus } from '@test/corpus';
import { idrTile, inter, intra, merge, pTile, skip, vpccUnits } from '@test/streams';
import { memorySource } from '../../base/byte-source';
import { writeStream } from '../../document/compose';
import { TileType } from '../../syntax/atlas/tile-header';
import { Editor } from './editor';

const raw = { raw_patch_data_unit: { rpdu_2d_pos_y: 6, rpdu_points_minus1: 9 } };
const eom = {
  eom_patch_data_unit: {
    epdu_2d_pos_y: 7,
    epdu_patch_count_minus1: 1,
    epdu_associated_patch_idx: [0, 2],
    epdu_points: [5, 7],
  },
};

/** Three projected patches, a RAW and an EOM patch, through frames of every predicted mode. */
function predicted() {
  const nals = [
    idrTile([intra(0, 0, 2, 1), intra(4, 0, 1, 3, { pdu_3d_offset_u: 9 }), intra(8, 0, 2, 2), raw, eom]),
    pTile(1, [
      skip(),
      merge({ mpdu_override_2d_params_flag: 1, mpdu_2d_pos_y: 1 }),
      inter({ ipdu_3d_offset_v: 3 }),
      skip(),
      skip(),
    ]),
    pTile(2, [], { ath_type: TileType.SKIP }),
    pTile(3, [inter({ ipdu_patch_index: 1, ipdu_2d_pos_x: 1 }), skip()]),
  ];
  return new Editor(
    memorySource(
      writeStream(vpccUnits({ nals, asps: { asps_raw_patch_enabled_flag: 1, asps_eom_patch_enabled_flag: 1 } })),
    ),
    { patchSize: 'before-orientation' },
  );
}

/** The decoded values of each frame's patches, without how they are coded. */
const framesOf = ({ bitstream }: Editor): any[][] =>
  Array.from({ length: bitstream.frameCount }, (_, frame) =>
    bitstream
      .frame(frame)
      .atlases[0]!.patches.map(
        ({ mode: _m, reference: _r, address: _a, bitCount: _b, index: _i, indexInTile: _t, ...values }) => values,
      ),
  );

const at = (frame: number, patch: number) => ({ frame, atlas: 0, patch });

test.each([0, 1, 2, 3])('a patch changes in frame %i alone', (frame) => {
  const editor = predicted();
  const expected = framesOf(editor);
  const box = { x: 160, y: 32, width: 48, height: 16 };
  editor.apply({ kind: 'patch', ...at(frame, 1), box, orientation: 6, offsetD: 40 });
  Object.assign(expected[frame]![1], { box, orientation: 6, offsetD: 40, w: 16, h: 48 });
  expect([framesOf(editor), editor.bitstream.findings()]).toEqual([expected, []]);
});

test.each([0, 1, 2])('a patch is deleted from frame %i alone, and EOM patches count anew', (frame) => {
  const editor = predicted();
  const expected = framesOf(editor);
  editor.apply({ kind: 'delete-patch', ...at(frame, 1) });
  expected[frame]!.splice(1, 1);
  expected[frame]![3].eom = [
    { patchIndex: 0, pointCount: 5 },
    { patchIndex: 1, pointCount: 7 },
  ];
  expect([framesOf(editor), editor.bitstream.findings()]).toEqual([expected, []]);
});

test('when asked, later frames follow a move and a deletion, and the skip tile stays one', () => {
  const editor = predicted();
  editor.apply({ kind: 'patch', ...at(0, 1), box: { x: 100 }, follow: true });
  expect(framesOf(editor).map((patches) => patches.find(({ offsetU }) => offsetU === 9).box.x)).toEqual([
    96, 96, 96, 112,
  ]);
  editor.apply({ kind: 'delete-patch', ...at(0, 1), follow: true });
  expect(framesOf(editor).map((patches) => patches.map(({ box }) => box.x))).toEqual([
    [0, 128, 0, 0],
    [0, 128, 0, 0],
    [0, 128, 0, 0],
    [128],
  ]);
  expect(editor.bitstream.frame(2).atlases[0]!.tiles[0]!.type).toBe('skip');
});

test('a turned patch keeps its own size, and none may leave its tile', () => {
  const editor = predicted();
  editor.apply({ kind: 'patch', ...at(0, 1), orientation: 1 });
  expect(framesOf(editor)[0]![1].box).toEqual({ x: 64, y: 0, width: 48, height: 16 });
  expect(() => editor.apply({ kind: 'patch', ...at(0, 1), box: { x: 240 } })).toThrow(/leave its tile/);
  expect(() => editor.apply({ kind: 'patch', ...at(1, 1), offsetU: 1024 })).toThrow(/below 1024/);
});

describe.skipIf(!hasCorpus)('reference streams', () => {
  const streams = ['plr', 'ld-multiref', 'size-quantiser', 'tiles-roi', 'lod', 'lossless-aux'].map(
    (name) => `vpcc/${name}.bin`,
  );
  test.each([...streams, 'miv/moving-cameras.bit'])('in %s, the other patches keep their values', (name) => {
    const editor = new Editor(memorySource(readFileSync(corpusFile(name))));
    const others = (frames: any[][], drop: number) =>
      frames.map((patches, frame) =>
        patches.slice(frame === 0 ? drop : 0).map(({ rangeD: _r, eom: _e, ...values }) => values),
      );
    const before = framesOf(editor);
    const { bounds, steps } = editor.patchGrid(at(0, 0));
    const box = {
      x: bounds!.x + steps.x,
      y: bounds!.y,
      width: before[0]![0].box.width - steps.width,
      height: before[0]![0].box.height,
    };
    editor.apply({ kind: 'patch', ...at(0, 0), box, offsetU: 3 });
    expect(framesOf(editor)[0]![0]).toMatchObject({ box, offsetU: 3 });
    expect(others(framesOf(editor), 1)).toEqual(others(before, 1));
    editor.apply({ kind: 'delete-patch', ...at(0, 0) });
    expect([others(framesOf(editor), 0), editor.bitstream.findings()]).toEqual([others(before, 1), []]);
  });
});
