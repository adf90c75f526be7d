import { expect, test } from 'vitest';
import { Editor } from '@shared/author/edit/editor';
import { memorySource } from '@shared/base/byte-source';
import { writeStream } from '@shared/document/compose';
import { vpccUnits } from '@test/streams';
import { completionsAt, helpAt } from './document-help';

const editor = new Editor(memorySource(writeStream(vpccUnits())));
const place = { unit: 1, nal: 0 };
const text = editor.document(place).replace('"asps_plr_enabled_flag": 0', '"asps_plr_enabled_flag": 1');
const { trace } = editor.review(place, text);

test('a half-typed name completes to what the flag has brought in', () => {
  const typing = text.replace('"asps_plr_enabled_flag"', '"asps_p"\n"asps_plr_enabled_flag"');
  const offered = completionsAt(trace, typing, typing.indexOf('"asps_p"') + 7);
  expect(offered).toMatchObject([
    { text: '"asps_dialect": "text",' },
    { text: '"asps_plr_information": {\n  "plri_map_present_flag": [0]\n},' },
  ]);
});

test('a value completes to its names', () => {
  const offered = completionsAt(trace, text, text.indexOf('"nal_unit_type": ') + 17);
  expect(offered).toContainEqual({ label: '37: NAL_AFPS', text: '37' });
});

test('help gives the meaning, descriptor, range and clause', () => {
  expect(helpAt(trace, text, text.indexOf('asps_log2_patch'))).toEqual([
    expect.stringMatching(/side of the blocks/),
    'u(3) · 0 to 7 · now: blocks of 16 · V3C 8.4.6.1.1',
  ]);
});
