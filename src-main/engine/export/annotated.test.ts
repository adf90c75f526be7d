import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Vector3 } from 'three';
import { GLTFLoader } from 'three/examples/jsm/loaders/GLTFLoader.js';
import { expect, test } from 'vitest';
import { seiNal } from '@shared/document/compose';
import { annotated, cameraSei, labelsSei, objectsSei, patchesSei, viewportSei } from '@test/annotated';
import { cli } from '@test/cli';
import { fixtureFile } from '@test/corpus';
import { scratchFolder } from '@test/scratch';

function folderWith(before: any[][], vui?: any) {
  const cwd = scratchFolder();
  writeFileSync(path.join(cwd, 'in.bin'), annotated(fixtureFile('corpus/vpcc/ra-inter-gpa.bin'), before, vui));
  return {
    run: (...args: string[]) => cli([args[0], 'in.bin', ...args.slice(1)], { cwd }),
    read: (name: string) => readFileSync(path.join(cwd, name)),
  };
}

const rowsOf = (ply: Buffer) => ply.toString().split('end_header\n')[1].split('\n').filter(Boolean);

test('an object is listed, and exported alone by its label', () => {
  const { run, read } = folderWith([
    [labelsSei({ 1: 'ears' }), objectsSei([{ index: 3, label: 1 }]), patchesSei({ 1: [3], 4: [3] })],
    [patchesSei({}, { pi_reset_flag: 1 }), seiNal('recovery_point', { recovery_afoc_cnt: 1, broken_link_flag: 1 })],
  ]);
  expect(run('annotations', '--frames', '0').stdout).toBe('frame 0\n  Object 3 "ears"\n    Patches: 1, 4\n');
  run('export', '--frames', '0', '--ply', 'all.ply', '--ascii', '--patch-index');
  const { status, stderr } = run('export', '--frames', '0-1', '--ply', 'ears%d.ply', '--ascii', '--object', 'ears');
  const wanted = rowsOf(read('all.ply')).flatMap((row) => /^(.*) [14] 0$/.exec(row)?.[1] ?? []);
  expect(wanted.length).toBeGreaterThan(100);
  expect([status, rowsOf(read('ears0.ply')), rowsOf(read('ears1.ply'))]).toEqual([0, wanted, []]);
  expect(stderr).toMatch(/"ears" in frame 1, so it has no points[^]*broken link says that frame 1 should not be shown/);
  expect(run('export', '--ply', 'x%d.ply', '--object', '2')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('The objects with points are 3 "ears".'),
  });
});

test('a frame that is not to be reconstructed gives no file, and no failure', () => {
  const { run } = folderWith([[], [seiNal('no_reconstruction')]]);
  const { status, stderr, json } = run('export', '--frames', '1-2', '--ply', 'f%d.ply', '--json');
  expect([status, json().files]).toEqual([0, ['f2.ply']]);
  expect(stderr).toContain('No file is written for frame 1');
});

test.skipIf(spawnSync('ffmpeg', ['-version']).status !== 0)('a movie follows a signalled viewport', () => {
  // Both look along -z with y up, from 640 before the middle of the figure's space; the second from 100 further right.
  const [first, second] = [128, 228].map((x) => viewportSei([x, 128, 768], [-0.5, 0.5, 0.5]));
  const { run, read } = folderWith([[cameraSei(), first], [second]]);
  expect(run('export', '--frames', '0-1', '--mp4', 'm.mp4', '--viewport', '3').stderr).toContain(
    'Its viewports are 0.',
  );
  run('export', '--frames', '0-1', '--mp4', 'm.mp4', '--viewport', '0');
  const decoding = ['-v', 'error', '-i', '-', '-pix_fmt', 'gray', '-f', 'rawvideo', '-'];
  const grey = spawnSync('ffmpeg', decoding, { input: read('m.mp4'), maxBuffer: 2 ** 24 }).stdout;
  const middles = [0, 1].map((frame) => {
    const picture = grey.subarray(frame * 1280 * 640, (frame + 1) * 1280 * 640);
    const columns = [...picture.keys()].filter((at) => Math.abs(picture[at] - 96) > 20).map((at) => at % 1280);
    return columns.reduce((a, b) => a + b) / columns.length;
  });
  expect(grey.length).toBe(2 * 1280 * 640);
  expect([Math.abs(middles[0] - 640), Math.abs(middles[1] - 540)].map((miss) => miss < 15)).toEqual([true, true]);
});

test.each([1, 0])("glTF turns the VUI's axes into its own, with a left sign of %i", async (csp_left_sign) => {
  const { run, read } = folderWith([], {
    vui_coordinate_system_parameters_present_flag: 1,
    coordinate_system_parameters: { csp_forward_axis: 1, csp_delta_left_axis_minus1: 1, csp_up_sign: 0, csp_left_sign },
    vui_unit_in_metres_flag: 1,
    vui_display_box_info_present_flag: 1,
    vui_display_box_origin: [10, 20, 30],
    vui_display_box_size: [2, 4, 6],
    vui_anchor_point_present_flag: 1,
    vui_anchor_point: [10, 20, 30],
  });
  run('export', '--frames', '0', '--gltf', 'a.glb');
  const [cloud] = (await new GLTFLoader().parseAsync(new Uint8Array(read('a.glb')).buffer, '')).scene.children;
  const placeOf = (name: string) => cloud.getObjectByName(name)!.getWorldPosition(new Vector3()).toArray();
  // The box's middle is at 1, 2, 3 from the anchor: 2 forward (+y), 1 left (+x) or right, and 3 down (up is -z).
  const near = (values: number[]) => values.map((value) => expect.closeTo(value, 5));
  expect(placeOf('display_box')).toEqual(near([csp_left_sign ? 1 : -1, -3, 2]));
  expect(placeOf('anchor_point')).toEqual(near([0, 0, 0]));
  expect(cloud.userData.unit).toBe('metre');
});
