import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { fixtureFile } from '@test/corpus';
import { scratchFolder } from '@test/scratch';

const BUILT = path.resolve('out/main/library.cjs');
const library = createRequire(import.meta.url)(BUILT);
const manual = readFileSync('docs/library.md', 'utf8');
const words = (text: string) => text.trim().split(/\s+/);

// Programs rely on these: add to the lists, and never take from them.
const VALUES = words(`
  openStream Stream checkStream InputError StreamError describeFinding plyChunks Bitstream memorySource
  exportStream writeCloud writeViewport findCloudFiles readCloud readPly formatCamera parseCamera parseSequence
  parsePoseTrace diff metrics rateDistortion bdRate rdSvg build dump edit encode extract join mux saveStream split bytesOf
  READINGS annotations htmlReport querySyntax frameBlocks frameCosts videoSamples BLOCK_MODES blockAt PARTITIONS writeLogs
`);
const TYPES = words(`
  StreamOptions CheckReport StreamInfo AtlasFrame Box CommonAtlasFrame Conventions FrameMetadata Patch Tile Camera View
  TraceNode SampleHistory SamplePosition ReconstructionOptions Stage PointCloud Reconstruction Finding DecodedFrame
  DecodedVideo Picture ByteSource
  FrameRange FileCloud Sequence Pose ExportKind ExportOptions ExportResult Viewport DiffOptions MetricsOptions RdInput
  RdOptions BdRate RdReport DiffReport MetricsReport EncodeOptions ExtractOptions Edit EncodingResult
  GivenReadings ReadingDecision Readings FrameAnnotations SyntaxMatch FrameBlocks FrameCosts VideoSample PictureBlocks
  LogComparison LogDifference
`);
const MEMBERS = {
  stream: words(`
    bitstream name paths options frameCount info metadata decoded withDecoded runOnFrame points probe render mapFrames
    tracksOf decoders close`),
  bitstream: words(`
    source sizePrecision units groups containerFindings toolset frameCount groupOfFrame groupOfUnit frame unitBytes
    unitSyntax nalSyntax findings`),
  group: words(`
    index units vps toolset firstFrame frameCount assumeFrameCount atlases common videos traced findings firstFramesOf
    frame videoAccessPoints forget`),
};

test('the library offers exactly its list of values and types, and the manual names each value', () => {
  expect(Object.keys(library).sort()).toEqual(VALUES.toSorted());
  const declared = [...readFileSync('src-main/entries/library.ts', 'utf8').matchAll(/(\w+)\s*[,}]/g)];
  const types = declared.map(([, name]) => name).filter((name) => /^[A-Z]/.test(name) && !VALUES.includes(name));
  expect(types.sort()).toEqual(TYPES.toSorted());
  expect(VALUES.filter((name) => !new RegExp(`\`(await )?${name}\\b`).test(manual))).toEqual([]);
});

test('a stream keeps the members that it was released with', async () => {
  const stream = await library.openStream(fixtureFile('files/tiny.bit'));
  const objects = { stream, bitstream: stream.bitstream, group: stream.bitstream.groups[0] };
  for (const [kind, names] of Object.entries(MEMBERS))
    expect(names.filter((name) => !(name in objects[kind]))).toEqual([]);
  await stream.close();
});

test('a wrong option is named', async () => {
  await expect(library.encode('a.ply', 'a.bin', { rate: 'r9' })).rejects.toThrow(/^options\.rate: /);
});

const examples = [...manual.matchAll(/^```js\n(.*?)^```/gms)].map(([, code]) => code);

test.each(examples.map((code) => [/import \{ (.*?) \}/s.exec(code)![1], code]))(
  'the example of %s prints what its comments say',
  (_, code) => {
    const cwd = scratchFolder();
    cpSync('resources', path.join(cwd, 'resources'), { recursive: true });
    writeFileSync(path.join(cwd, 'example.mjs'), code.replace("'v3c-studio'", JSON.stringify(pathToFileURL(BUILT))));
    const { stdout, stderr } = spawnSync(process.execPath, ['example.mjs'], { cwd, encoding: 'utf8' });
    const said = [...code.matchAll(/console\.log\(.*; \/\/ (.*)/g)].map(([, text]) => text);
    expect([stderr, stdout.trimEnd().split(/\r?\n/).join('; ')]).toEqual(['', said.join('; ')]);
  },
);

test('the points of a frame whose atlas hash fails come with a warning, until the hash is renewed', async () => {
  const stream = await library.openStream(fixtureFile('corpus/vpcc/hash-md5.bin'));
  const move = { kind: 'patch', frame: 1, atlas: 0, patch: 0, offsetU: 3 };
  async function rulesAfter(edits: object[], frame: number) {
    const edited = await library.openStream(library.edit(stream, edits).source);
    const { findings } = await edited.points(frame).finally(() => edited.close());
    return findings.map(({ severity, rule }) => `${severity} ${rule}`);
  }
  expect(await rulesAfter([move], 1)).toEqual(['warning hash.atlas']);
  expect(await rulesAfter([move], 0)).toEqual([]);
  expect(await rulesAfter([move, { kind: 'rehash' }], 1)).toEqual([]);
  await stream.close();
});
