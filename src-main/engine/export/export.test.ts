import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import Papa from 'papaparse';
import { Color, SRGBColorSpace } from 'three';
import { GLTFLoader } from 'three/examples/jsm/loaders/GLTFLoader.js';
import { PLYLoader } from 'three/examples/jsm/loaders/PLYLoader.js';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { cli } from '@test/cli';
import { corpusFile, expectedOf, hasCorpus } from '@test/corpus';
import { scratchFolder } from '@test/scratch';
import { openStream } from '../stream';
import { exportFrames } from '.';

const PLAIN = 'vpcc/ai-rec0-plain.bin';
const GROUPS = 'vpcc/ld-inter-3gof.bin';
const hasFfmpeg = spawnSync('ffmpeg', ['-version']).status === 0;

const md5 = (bytes: Uint8Array) => createHash('md5').update(bytes).digest('hex');
const bufferOf = (bytes: Uint8Array) => new Uint8Array(bytes).buffer;
const decode = (file: string, ...args: string[]) =>
  spawnSync('ffmpeg', ['-v', 'error', '-i', file, '-vsync', '0', ...args, '-f', 'rawvideo', '-'], {
    maxBuffer: 2 ** 28,
  }).stdout;

/** Runs the command in an empty folder, and gives the path of the file whose name has some text in it. */
function exported(stream: string, ...args: string[]) {
  const cwd = scratchFolder();
  const { status, stderr } = cli(['export', corpusFile(stream), ...args], { cwd });
  expect(status, stderr).toBe(0);
  return Object.assign(
    (part: string) =>
      path.join(
        cwd,
        readdirSync(cwd).find((name) => name.includes(part))!,
      ),
    { stderr },
  );
}

function loadPly(bytes: Uint8Array) {
  const loader = new PLYLoader();
  // Its own `color` is linear light in 8 bits, which loses levels.
  const hasPatch = Buffer.from(bytes.subarray(0, 400)).includes('patch');
  loader.setCustomPropertyNameMapping({ rgb: ['red', 'green', 'blue'], ...(hasPatch && { patch: ['patch'] }) });
  return loader.parse(bufferOf(bytes)).attributes as any;
}

/** Positions with their sRGB colours, in any order. */
function digestOf({ position, color, rgb }: any) {
  const hex = (i: number) =>
    rgb
      ? (rgb.getX(i) << 16) | (rgb.getY(i) << 8) | rgb.getZ(i)
      : new Color().fromBufferAttribute(color, i).getHex(SRGBColorSpace);
  const rows = Array.from(
    { length: position.count },
    (_, i) => `${position.getX(i)} ${position.getY(i)} ${position.getZ(i)} ${hex(i)}`,
  );
  return md5(Buffer.from(rows.sort().join()));
}

const referenceCloud = () => loadPly(gunzipSync(readFileSync(corpusFile('vpcc/ai-rec0-plain.f1.ply.gz'))));

describe.skipIf(!hasCorpus)('exports, opened by other readers', () => {
  test("PLY and glTF hold TMC2's points and colours, with patch indices and unit normals", async () => {
    const file = exported(
      PLAIN,
      '--frames',
      '1',
      '--ply',
      'a_%04d.ply',
      '--gltf',
      'b.glb',
      '--patch-index',
      '--normals',
    );
    const text = exported(PLAIN, '--frames', '1', '--ply', 'c.ply', '--ascii', '--gltf', 'd.gltf');
    vi.stubGlobal('ProgressEvent', class {});
    const loadGltf = async (name: string) =>
      ((await new GLTFLoader().parseAsync(bufferOf(readFileSync(name)), '')).scene.children[0] as any).geometry
        .attributes;
    const clouds = [
      loadPly(readFileSync(file('a_0001'))),
      await loadGltf(file('b.')),
      loadPly(readFileSync(text('c.'))),
      await loadGltf(text('d.')),
    ];

    expect(clouds.map(digestOf)).toEqual(Array(4).fill(digestOf(referenceCloud())));
    const patchCount = expectedOf(PLAIN).frames[1].atlases[0].patches.length;
    for (const { normal, patch, _patch } of clouds.slice(0, 2)) {
      expect(new Set((patch ?? _patch).array).size).toBe(patchCount);
      expect(Math.hypot(...normal.array.subarray(300, 303))).toBeCloseTo(1);
    }
  });

  test("the patch table has the reference's patches, and the trace its units", () => {
    const file = exported(GROUPS, '--frames', '3-4', '--patches', 'p.csv', '--trace', 't.json');
    const { frames, units } = expectedOf(GROUPS);
    const rows = Papa.parse(readFileSync(file('csv'), 'utf8').trim(), { header: true, dynamicTyping: true }).data;
    expect(rows).toMatchObject(
      [3, 4].flatMap((frame) => frames[frame].atlases[0].patches.map((patch) => ({ frame, ...patch }))),
    );
    expect(JSON.parse(readFileSync(file('json'), 'utf8')).units).toMatchObject(units.slice(5, 10));
  });

  test('the cameras are those that the stream was encoded from', () => {
    const { cameras } = JSON.parse(readFileSync(exported('miv/main-hevc.bit', '--cameras', 'c.json')('json'), 'utf8'));
    const [source] = JSON.parse(readFileSync(corpusFile('miv/source/sequence.json'), 'utf8')).cameras;
    const near = (key: string) => [key, source[key].map((value: number) => expect.closeTo(value, 2))];
    expect(cameras[0]).toMatchObject(
      Object.fromEntries(['Position', 'Rotation', 'Resolution', 'Focal', 'Principle_point'].map(near)),
    );
  });

  test.skipIf(!hasFfmpeg)(
    "YUV, and Annex B through FFmpeg, have the reference's samples; a range is cut at random access",
    () => {
      const whole = exported(GROUPS, '--yuv', '.', '--video', '.');
      const { md5: expected } = expectedOf(GROUPS).videos.find(({ component }) => component === 'geometry');
      const yuv = readFileSync(whole('geometry_320x384_yuv420p10le.yuv'));
      expect([md5(yuv), md5(decode(whole('geometry.hevc')))]).toEqual([expected, expected]);

      const part = exported(GROUPS, '--frames', '4', '--yuv', '.', '--video', '.');
      const frames = (first: number, end: number) =>
        md5(yuv.subarray((first * yuv.length) / 7, (end * yuv.length) / 7));
      expect([md5(readFileSync(part('geometry_from4'))), md5(decode(part('geometry.hevc')))]).toEqual([
        frames(4, 5),
        frames(3, 6),
      ]);
      expect(part.stderr).toContain('holds frames 3 to 5');
    },
  );

  test.skipIf(!hasFfmpeg)(
    'PNG has the exact depth in 16 bits, the colours that FFmpeg finds, and overlays on the patches',
    () => {
      const file = exported(PLAIN, '--frames', '0', '--png', '.', '--yuv', '.', '--video', '.');
      const samples = 320 * 256;
      const depth = new Uint16Array(bufferOf(readFileSync(file('geometry_320x256')))).subarray(0, samples);
      expect(md5(decode(file('geometry_0000.png'), '-pix_fmt', 'gray16le'))).toBe(
        md5(new Uint8Array(depth.map((sample) => sample << 6).buffer)),
      );

      const theirs = decode(
        file('attribute0.hevc'),
        '-vf',
        'scale=in_range=full:in_color_matrix=bt709:flags=neighbor+accurate_rnd+full_chroma_int',
        '-pix_fmt',
        'rgb24',
      );
      const ours = decode(file('attribute0_0000.png'), '-pix_fmt', 'rgb24');
      expect(ours.reduce((sum, value, at) => sum + Math.abs(value - theirs[at]), 0) / (3 * samples)).toBeLessThan(1);

      const drawn = decode(
        exported(PLAIN, '--frames', '0', '--png', '.', '--overlays')('occupancy'),
        '-pix_fmt',
        'rgb24',
      );
      const { x, y } = expectedOf(PLAIN).frames[0].atlases[0].patches[1];
      const at = 3 * ((y + 15) * 320 + x);
      expect([drawn.length, ...drawn.subarray(at, at + 3)]).toEqual([3 * samples, 230, 159, 0]);
    },
  );

  test.skipIf(!hasFfmpeg)('a movie of V-PCC shows the cloud upright, in its colours', () => {
    const rgb = decode(exported(PLAIN, '--mp4', 'm.mp4', '--size', '255x256')('mp4'), '-pix_fmt', 'rgb24');
    expect(rgb.length).toBe(2 * 3 * 256 * 256);
    const second = rgb.subarray(rgb.length / 2);
    const pixels = Array.from({ length: 256 * 256 }, (_, i) => [
      i & 255,
      -(i >> 8),
      ...second.subarray(3 * i, 3 * i + 3),
    ]);
    const { position, rgb: colours } = referenceCloud();
    const points = Array.from({ length: position.count }, (_, i) => [
      position.getX(i),
      position.getY(i),
      ...colours.array.subarray(3 * i, 3 * i + 3),
    ]);
    // The far side is shaded, so only the points in front count.
    const byDepth = [...points.keys()].sort((a, b) => position.getZ(a) - position.getZ(b));
    const inFront = [...new Map(byDepth.map((i) => [points[i].slice(0, 2).join(), points[i]])).values()];
    const medianOf = (rows: number[][]) =>
      rows[0].map((_, c) => rows.map((row) => row[c]).sort((a, b) => a - b)[rows.length >> 1]);
    // The figure is an orange fox, whose white legs and tail lie below and behind the middle of its coat.
    const [seen, expected] = [pixels, inFront].map((rows) => {
      const coat = medianOf(rows.filter(([, , red, , blue]) => red > blue + 100));
      const white = medianOf(rows.filter(([, , , , blue]) => blue > 180));
      return { colour: coat.slice(2), side: [0, 1].map((axis) => Math.sign(white[axis] - coat[axis])) };
    });
    expect(seen.side).toEqual(expected.side);
    expect(Math.hypot(...seen.colour.map((value, c) => value - expected.colour[c]))).toBeLessThan(10);
  });
});

describe.skipIf(!hasCorpus)('exports that fail', () => {
  test.each(['yuv', 'mp4', 'patches'] as const)('cancelling %s leaves no file', async (kind) => {
    const folder = scratchFolder();
    const stream = await openStream(corpusFile(PLAIN));
    onTestFinished(() => stream.close());
    const controller = new AbortController();
    const request = { kind, target: kind === 'yuv' ? folder : path.join(folder, `out.${kind}`), frames: [0, 1] };
    await expect(
      exportFrames(stream, request, { signal: controller.signal, progress: () => controller.abort() }),
    ).rejects.toMatchObject({ name: 'AbortError' });
    expect(readdirSync(folder)).toEqual([]);
  });

  test('wrong usage and undecodable video are named, and write nothing', () => {
    const cwd = scratchFolder();
    copyFileSync(corpusFile(PLAIN), path.join(cwd, 'in.bin'));
    const refusal = (status: number, text: string) => ({ status, stderr: expect.stringContaining(text) });
    expect(cli(['export', 'in.bin', '--ply', 'f.ply'], { cwd })).toMatchObject(refusal(2, 'f_%04d.ply'));
    expect(cli(['export', 'in.bin', '--patches', 'in.bin'], { cwd })).toMatchObject(refusal(2, 'is an input'));
    expect(cli(['export', 'in.bin', '--yuv', '.', '--ascii'], { cwd })).toMatchObject(refusal(2, 'without --ply'));
    const failing = ['export', 'in.bin', '--decoder', 'hevc=no-such-decoder {in} {out}'];
    expect(cli([...failing, '--ply', 'f%d.ply'], { cwd })).toMatchObject(refusal(1, 'no-such-decoder'));
    expect(cli([...failing, '--yuv', '.'], { cwd })).toMatchObject(refusal(1, 'no-such-decoder'));
    expect(readdirSync(cwd)).toEqual(['in.bin']);
  });
});
