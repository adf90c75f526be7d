import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { corpusFile, hasCorpus } from '@test/corpus';
import { seededRandom } from '@test/random';
import { bitstreamOf, idrTile, inter, intra, mivUnits, pTile, vpccUnits } from '@test/streams';
import { bytesOf, joinSources, memorySource } from '../../base/byte-source';
import { InputError } from '../../base/errors';
import { nodeAt, walkTrace } from '../../bits/trace';
import { checkBitstream } from '../../check/checker';
import { atlasUnit, seiNal, writeStream } from '../../document/compose';
import { UnitType } from '../../syntax/v3c/unit';
import { Editor } from './editor';
import { editSchema } from './edits';
import { nalTemplates } from './templates';

const ASPS = 'atlas_sequence_parameter_set_rbsp';
const nals = () => [idrTile([intra(1, 2, 3, 4, { pdu_3d_offset_u: 700 })]), pTile(1, [inter({ ipdu_2d_pos_x: 1 })])];
const editorOf = (units = vpccUnits({ nals: nals() })) => new Editor(memorySource(writeStream(units)));
const corpusEditor = (name: string) => new Editor(memorySource(new Uint8Array(readFileSync(corpusFile(name)))));
const set = (editor: Editor, unit: number, nal: number | undefined, path: any[], value: number) =>
  editor.apply({ kind: 'element', unit, nal, path, value });
const patchOf = (editor: Editor, frame = 0) => editor.bitstream.frame(frame).atlases[0]!.patches[0]!;
const nalTypes = (editor: Editor, unit = 1) => editor.bitstream.unitSyntax(unit).nals.map(({ type }) => type);

describe('elements', () => {
  test('a wider field in the ASPS codes the tiles anew with their values', () => {
    const editor = editorOf();
    set(editor, 1, 0, [ASPS, 'asps_geometry_3d_bit_depth_minus1'], 15);
    expect([patchOf(editor).offsetU, patchOf(editor, 1).box.x, editor.bitstream.findings()]).toEqual([700, 32, []]);
  });

  test('a field too narrow for a later value is refused by name, and nothing changes', () => {
    const editor = editorOf();
    expect(() => set(editor, 1, 0, [ASPS, 'asps_geometry_3d_bit_depth_minus1'], 7)).toThrow(
      /NAL unit 2 of unit 1: pdu_3d_offset_u: 700/,
    );
    expect(editor.steps).toEqual([]);
  });

  test('what a flag brings in gets its presets, in later NAL units too', () => {
    const editor = editorOf();
    const before = patchOf(editor).box;
    set(editor, 1, 0, [ASPS, 'asps_patch_size_quantizer_present_flag'], 1);
    const path = ['atlas_tile_layer_rbsp', 'atlas_tile_header', 'ath_patch_size_x_info_quantizer'];
    expect([nodeAt(editor.bitstream.nalSyntax(1, 2), path)!.value, patchOf(editor).box]).toEqual([4, before]);
  });

  test('a later group that borrows the ASPS is coded anew', () => {
    const [vps, atlas] = vpccUnits({ nals: nals() });
    const editor = editorOf([vps, atlas, vps, atlasUnit(nals())]);
    expect(set(editor, 1, 0, [ASPS, 'asps_geometry_3d_bit_depth_minus1'], 15)!.units).toEqual([1, 3]);
    expect(patchOf(editor, 2).offsetU).toBe(700);
  });

  test('a reference can be broken and mended again', () => {
    const editor = editorOf();
    const original = bytesOf(editor.bitstream.source);
    const path = ['atlas_tile_layer_rbsp', 'atlas_tile_header', 'ath_atlas_frame_parameter_set_id'];
    set(editor, 1, 3, path, 5);
    expect(editor.bitstream.findings().map(({ rule }) => rule)).toEqual(['atlas.parameter-set']);
    set(editor, 1, 3, path, 0);
    expect(bytesOf(editor.bitstream.source)).toEqual(original);
  });

  test('the VPS and unit headers can be set, but not what is derived', () => {
    const editor = editorOf();
    set(editor, 0, undefined, ['v3c_parameter_set', 'profile_tier_level', 'ptl_level_idc'], 60);
    set(editor, 1, undefined, ['v3c_unit_header', 'vuh_atlas_id'], 63);
    expect(editor.bitstream.groups[0]!.vps!.profile_tier_level.ptl_level_idc).toBe(60);
    expect([...editor.bitstream.unitBytes(1).subarray(0, 4)]).toEqual([0x08, 0x7e, 0, 0]);
    expect(() => set(editor, 0, undefined, ['ssvu_v3c_unit_size'], 9)).toThrow(/follows from other values/);
    expect(() => set(editor, 0, undefined, ['__proto__', 'x'], 9)).toThrow(/no syntax element/);
  });
});

describe('documents', () => {
  const place = { unit: 1, nal: 0 };
  const shown = (text: string, { offset, length }: any) => text.slice(offset, offset + length);

  test('an unchanged text has no problem and is no edit', () => {
    const editor = editorOf();
    for (const at of [{ unit: 0 }, { unit: 1 }, place]) {
      const text = editor.document(at);
      expect([editor.review(at, text).problems, editor.apply({ kind: 'document', ...at, text })]).toEqual([
        [],
        undefined,
      ]);
    }
  });

  test.each([
    ['"asps_map_count_minus1": 0', '"asps_map_count_minus1": 16', '"asps_map_count_minus1": 16', true, /0 to 15/],
    ['"asps_frame_width": 256', '"asps_frame_width": 0', '"asps_frame_width": 0', false, /must be 1 to/],
    ['"asps_frame_width": 256', '"asps_frame_width": 256, "typo": 1', '"typo": 1', false, /not written/],
    ['"asps_frame_width": 256,', '"asps_frame_width": 256', '"asps_frame_height"', true, /comma expected/i],
    ['"asps_geometry_3d_bit_depth_minus1": 9', '"asps_geometry_3d_bit_depth_minus1": 3', '{', true, /NAL unit 2/],
  ])('a review points at the fault: %s as %s', (from, to, span, blocks, message) => {
    const editor = editorOf();
    const text = editor.document(place).replace(from, to);
    const { problems } = editor.review(place, text);
    expect(problems.map((problem) => [shown(text, problem), problem.blocks])).toEqual([[span, blocks]]);
    expect(problems[0]!.message).toMatch(message);
  });

  test('a review lists what a flag brings in, and applying adds it', () => {
    const editor = editorOf();
    const text = editor
      .document(place)
      .replace('"asps_extended_projection_enabled_flag": 0', '"asps_extended_projection_enabled_flag": 1');
    expect(editor.review(place, text).problems).toMatchObject([
      { severity: 'note', message: 'asps_max_number_projections_minus1 is missing, and will be 5' },
    ]);
    editor.apply({ kind: 'document', ...place, text });
    expect(editor.document(place)).toContain('"asps_max_number_projections_minus1": 5');
  });
});

describe('lists', () => {
  test('NAL units are added, moved, copied and removed', () => {
    const editor = editorOf();
    editor.apply({ kind: 'insert-nal', unit: 1, nal: 4, template: 'geometry_smoothing' });
    editor.apply({ kind: 'move-nal', unit: 1, nal: 4, to: 2 });
    editor.apply({ kind: 'copy-nal', unit: 1, nal: 0 });
    editor.apply({ kind: 'remove-nal', unit: 1, nal: 5 });
    expect(nalTypes(editor)).toEqual([36, 36, 37, 45, 23]);
  });

  test('tiles keep their bytes while their parameter set is away', () => {
    const editor = editorOf();
    const original = bytesOf(editor.bitstream.source);
    editor.apply({ kind: 'move-nal', unit: 1, nal: 0, to: 3 });
    expect(editor.bitstream.frameCount).toBe(0);
    editor.apply({ kind: 'move-nal', unit: 1, nal: 3, to: 0 });
    expect(bytesOf(editor.bitstream.source)).toEqual(original);
  });

  test('every template gives a NAL unit that reads without a fault', () => {
    for (const [unit, unitType] of [
      [1, UnitType.CAD],
      [2, UnitType.AD],
    ] as const) {
      const editor = editorOf(mivUnits());
      for (const { template } of nalTemplates(unitType)) {
        editor.apply({ kind: 'insert-nal', unit, nal: nalTypes(editor, unit).length, template });
        expect(editor.bitstream.findings(), template).toEqual([]);
      }
    }
  });

  test('SEI messages are added, moved and removed, and the last takes its NAL unit along', () => {
    const editor = editorOf(vpccUnits({ nals: [seiNal('geometry_smoothing'), ...nals()] }));
    const at = { unit: 1, nal: 2 };
    const types = () => editor.bitstream.frame(0).atlases[0]!.sei.map(({ message }) => message.payloadType);
    editor.apply({ kind: 'insert-sei', ...at, message: 1, payloadType: 67 });
    editor.apply({ kind: 'move-sei', ...at, message: 1, to: 0 });
    expect(types()).toEqual([67, 66]);
    for (const _ of types()) editor.apply({ kind: 'remove-sei', ...at, message: 0 });
    expect(nalTypes(editor)).toEqual([36, 37, 23, 1]);
  });
});

test('one camera changes, although all share their intrinsics', () => {
  const editor = editorOf(mivUnits({ views: { mvp_num_views_minus1: 2 } }));
  editor.apply({
    kind: 'camera',
    frame: 0,
    view: 1,
    camera: { position: [1, 2, 3], rotation: [0, 0, -3, -4], focal: [50, 60] },
  });
  const views: any[] = editor.bitstream.frame(0).common!.views;
  expect(views.map(({ focal }) => focal)).toEqual([
    [200, 200],
    [50, 60],
    [200, 200],
  ]);
  expect(views[1]).toMatchObject({
    position: [1, 2, 3],
    rotation: [0, 0, expect.closeTo(0.6, 8), expect.closeTo(0.8, 8)],
  });
});

test('editing beside a 5 GB unit does not read it', () => {
  const head = writeStream(vpccUnits({ nals: nals() }));
  const units = bitstreamOf(head).units.map(({ byteOffset, byteLength }) => [
    0,
    0,
    0,
    0,
    byteLength,
    ...head.subarray(byteOffset, byteOffset + byteLength),
  ]);
  let bytesRead = 0;
  const huge = {
    byteLength: 5 * 2 ** 30 - 4,
    read: (_: number, length: number) => new Uint8Array(((bytesRead += length), length)),
  };
  const editor = new Editor(
    joinSources([memorySource(Uint8Array.from([0x80, ...units.flat(), 1, 0x40, 0, 0, 0, 0x18, 0, 0, 0])), huge]),
  );
  editor.apply({ kind: 'patch', frame: 0, atlas: 0, patch: 0, box: { x: 64 } });
  set(editor, 2, undefined, ['v3c_unit_header', 'vuh_map_index'], 1);
  expect([patchOf(editor).box.x, editor.bitstream.units[2]!.byteLength]).toEqual([64, 5 * 2 ** 30]);
  expect(bytesRead).toBeLessThan(2 ** 20);
});

function randomEdit(editor: Editor, below: (count: number) => number): any {
  const { bitstream } = editor;
  const unit = below(bitstream.units.length);
  const count = bitstream.unitSyntax(unit).nals.length;
  const [nal, frame] = [count > 0 && below(6) > 0 ? below(count) : undefined, below(bitstream.frameCount)];
  const patch = { frame, atlas: 0, patch: below(3), follow: below(2) === 0 };
  const templates = nalTemplates(UnitType.AD);
  const paths: any[] = [];
  walkTrace(nal === undefined ? bitstream.unitSyntax(unit).trace : bitstream.nalSyntax(unit, nal), (_, path) =>
    paths.push(path),
  );
  const element = { kind: 'element', unit, nal, path: paths[below(paths.length)], value: below(4) };
  const edits = [
    ...Array.from({ length: 6 }, () => element),
    { kind: 'insert-nal', unit, nal: nal ?? 0, template: templates[below(templates.length)]!.template },
    { kind: ['copy-nal', 'remove-nal'][below(2)], unit, nal: nal ?? 0 },
    { kind: 'move-nal', unit, nal: nal ?? 0, to: below(count) },
    { kind: 'patch', ...patch, box: { x: 16 * below(8) }, orientation: below(8), offsetU: below(200) },
    { kind: 'delete-patch', ...patch },
    { kind: 'camera', frame, view: 0, camera: { position: [below(5), 0, 0] } },
  ];
  return edits[below(edits.length)];
}

function expectUndoAndReplay(open: () => Editor, seed: number) {
  const editor = open();
  const random = seededRandom(seed);
  const states = [Buffer.from(bytesOf(editor.bitstream.source))];
  const isAt = (other: Editor, position: number) => states[position]!.equals(bytesOf(other.bitstream.source));
  for (let i = 0; i < 16; i++) {
    const before = editor.bitstream;
    try {
      const step = editor.apply(randomEdit(editor, (count) => Math.floor(random() * count)));
      if (!step) continue;
      states.push(Buffer.from(bytesOf(editor.bitstream.source)));
      for (const { index } of before.units.filter(({ index }) => !step.units.includes(index)))
        expect(Buffer.compare(editor.bitstream.unitBytes(index), before.unitBytes(index))).toBe(0);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(editor.bitstream).toBe(before);
    }
  }
  const replayed = open();
  for (const edit of JSON.parse(JSON.stringify(editor.steps.map((step) => step.edit))))
    replayed.apply(editSchema.parse(edit));
  expect(isAt(replayed, states.length - 1)).toBe(true);
  for (let position = states.length - 2; position >= 0; position--)
    expect([editor.undo(), isAt(editor, position)][1]).toBe(true);
  for (let position = 1; position < states.length; position++)
    expect([editor.redo(), isAt(editor, position)][1]).toBe(true);
  return states.length - 1;
}

test('seeded random edits undo, redo and replay to the same bytes', () => {
  let count = 0;
  for (let seed = 1; seed <= 10; seed++)
    count +=
      expectUndoAndReplay(editorOf, seed) + expectUndoAndReplay(() => editorOf(mivUnits({ nals: nals() })), seed);
  expect(count).toBeGreaterThan(100);
});

describe.skipIf(!hasCorpus)('reference streams', () => {
  test.each(['vpcc/plr.bin', 'vpcc/ld-inter-3gof.bin', 'miv/moving-cameras.bit'])('random edits of %s undo', (name) => {
    expect(expectUndoAndReplay(() => corpusEditor(name), 1)).toBeGreaterThan(0);
  });

  test.each(['md5', 'crc', 'checksum'])(
    'the %s hashes of TMC2 are recomputed, and come back with the patch',
    (type) => {
      const editor = corpusEditor(`vpcc/hash-${type}.bin`);
      const original = Buffer.from(bytesOf(editor.bitstream.source));
      const errors = () =>
        checkBitstream(editor.bitstream).findings.filter(({ severity }) => severity === 'error').length;
      // TMC2's CRC covers every fourth byte only; the high byte of this offset is among them.
      const { offsetV } = patchOf(editor);
      expect(editor.apply({ kind: 'rehash' })).toBeUndefined();
      editor.apply({ kind: 'patch', frame: 0, atlas: 0, patch: 0, offsetV: offsetV + 256 });
      expect(errors()).toBeGreaterThan(0);
      editor.apply({ kind: 'rehash' });
      expect(errors()).toBe(0);
      editor.apply({ kind: 'patch', frame: 0, atlas: 0, patch: 0, offsetV });
      editor.apply({ kind: 'rehash' });
      expect(original.equals(bytesOf(editor.bitstream.source))).toBe(true);
    },
  );

  test('an element of a video parameter set changes only its unit', () => {
    const editor = corpusEditor('vpcc/ai-rec0-plain.bin');
    const pictures = () => editor.bitstream.groups[0]!.videos.map(({ index }) => index.pictures.length);
    const before = pictures();
    let path: any;
    walkTrace(editor.bitstream.nalSyntax(3, 1), ({ name }, at) => (path = name === 'general_level_idc' ? at : path));
    expect(set(editor, 3, 1, path, 93)!.units).toEqual([3]);
    expect([set(editor, 3, 1, path, 93), set(editor, 3, undefined, ['v3c_unit_header', 'vuh_map_index'], 0)]).toEqual([
      undefined,
      undefined,
    ]);
    expect([nodeAt(editor.bitstream.nalSyntax(3, 1), path)!.value, pictures()]).toEqual([93, before]);
  });
});
