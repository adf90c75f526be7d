import { expect, test } from 'vitest';
import { idrTile, inter, intra, mivUnits, openUnits, pTile, vpccUnits } from '@test/streams';
import { alignBy } from './align';
import { atlasDifference } from './atlas';
import { cloudDifference } from './clouds';
import { settingDifferences } from './settings';
import { syntaxDifferences } from './syntax';
import { alignedChildren, alignedUnits } from './syntax-tree';

const pairOf = (a: any, b: any, units = vpccUnits) => ({ a: openUnits(units(a)), b: openUnits(units(b)) });
const first = idrTile([intra(0, 0, 2, 1), intra(4, 0, 1, 1)]);

test('alignment keeps both orders and finds its way back after an insertion', () => {
  const pairs = alignBy([...'abxcd'], [...'yabcdd'], (key) => key);
  expect(pairs.map(({ a = '-', b = '-' }) => a + b).join(' ')).toBe('-y aa bb x- cc dd -d');
});

test('a changed patch of the second frame is found in the syntax and in the atlas, and not before', () => {
  const withOffset = (offset: number) => ({
    nals: [first, idrTile([intra(0, 0, 2, 1), intra(4, 0, 1, 1, { pdu_3d_offset_u: offset })])],
  });
  const streams = pairOf(withOffset(3), withOffset(5));

  const found = syntaxDifferences(streams, 0, 0);
  expect([...found.keys()]).toEqual([1]);
  expect(found.get(1)!()).toMatchObject({
    subject: expect.stringContaining('pdu_3d_offset_u of patch 1'),
    a: 3,
    b: 5,
    syntax: { a: { unit: 1, nal: 3 } },
  });
  expect(atlasDifference(streams.a.frame(0), streams.b.frame(0))).toBeUndefined();
  expect(atlasDifference(streams.a.frame(1), streams.b.frame(1))).toMatchObject({
    subject: 'atlas 0, patch 1: offsetU',
    a: 3,
    b: 5,
    patch: { atlas: 0, index: 1 },
  });
  expect(settingDifferences(streams, 1)).toEqual([]);
});

test('the same patches coded in another way differ in syntax only', () => {
  const streams = pairOf(
    { nals: [first, pTile(1, [inter(), inter()])] },
    { nals: [first, pTile(1, [intra(0, 0, 2, 1), intra(4, 0, 1, 1)])] },
  );
  expect([...syntaxDifferences(streams, 0, 0).keys()]).toEqual([1]);
  expect(atlasDifference(streams.a.frame(1), streams.b.frame(1))).toBeUndefined();
});

test('settings name their parameter set, and the trees mark the same element', () => {
  const streams = pairOf(
    { ptl: { ptl_level_idc: 30 } },
    { ptl: { ptl_level_idc: 60 }, asps: { asps_patch_precedence_order_flag: 1 } },
  );
  expect(settingDifferences(streams, 0)).toEqual([
    { frame: 0, place: 'VPS', name: 'ptl_level_idc', a: 30, b: 60 },
    { frame: 0, place: 'atlas 0 ASPS', name: 'asps_patch_precedence_order_flag', a: 0, b: 1 },
  ]);
  const leaves = (nodes: any[]): string[] =>
    nodes.filter(({ differs }) => differs).flatMap((node) => (node.children ? leaves(node.children) : node.label));
  expect(alignedUnits(streams, 0).map(({ differs }) => differs)).toEqual([true, true]);
  expect(leaves(alignedChildren(streams, { a: { unit: 0 }, b: { unit: 0 } }))).toEqual(['ptl_level_idc']);
  expect(leaves(alignedChildren(streams, { a: { unit: 1 }, b: { unit: 1 } }))).toEqual(['NAL_ASPS']);
});

test('a moved camera is a difference in the views', () => {
  const at = (x: number) => ({ views: { camera_extrinsics: [{ ce_view_pos_x: x }] } });
  const { a, b } = pairOf(at(1), at(1.5), mivUnits);
  expect(atlasDifference(a.frame(0), b.frame(0))).toEqual({ subject: 'view 0: position[0]', a: 1, b: 1.5 });
});

const cloudOf = (...points: number[][]) => ({
  count: points.length,
  positions: Float32Array.from(points.flatMap(([x]) => [x, 0, 0])),
  colours: Uint8Array.from(points.flatMap(([, blue]) => [0, 0, blue])),
  attributes: [],
});

test('clouds are the same in any order, but not with another count of duplicates or one colour off by 1', () => {
  const cloud = cloudOf([1, 10], [2, 20], [1, 11]);
  expect(cloudDifference(cloud, cloudOf([1, 11], [1, 10], [2, 20]))).toBeUndefined();
  expect(cloudDifference(cloud, cloudOf([1, 10], [2, 20], [2, 20]))).toMatchObject({
    subject: 'points at (1, 0, 0)',
    a: 2,
    b: 1,
  });
  expect(cloudDifference(cloud, cloudOf([1, 11], [1, 10], [2, 21]))).toMatchObject({
    subject: 'colour at (2, 0, 0)',
    a: '(0, 0, 20)',
    b: '(0, 0, 21)',
  });
  expect(cloudDifference(cloud, cloudOf([1, 11], [1, 11], [2, 20]))?.subject).toBe('colour at (1, 0, 0)');
  expect(cloudDifference(cloud, { ...cloud, colours: undefined })?.subject).toBe('colours');
});
