import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { corpusFile, corpusStreams, expectedOf, hasCorpus } from '@test/corpus';
import { openStream } from '../../src-main/engine/stream';
import { readPly } from '../formats/ply-reader';
import { probeVpcc } from './probe';
import { reconstructVpcc } from './reconstruct';

async function firstFrame(name: string) {
  const stream = await openStream(corpusFile(name));
  try {
    return await stream.decoded(0);
  } finally {
    await stream.close();
  }
}

const bytesOf = (values: Float32Array) => Buffer.from(values.buffer, values.byteOffset, values.byteLength);

describe.skipIf(!hasCorpus)('against TMC2', () => {
  test.each(corpusStreams('vpcc'))('%s', async (name) => {
    const frame = await firstFrame(name);
    const reference = readPly(gunzipSync(readFileSync(corpusFile(name.replace('.bin', '.f0.ply.gz')))), name);
    const { cloud, findings } = reconstructVpcc(frame, { origins: true });

    expect(findings).toEqual([]);
    expect(cloud.count).toBe(expectedOf(name).frames[0].points);
    expect(bytesOf(cloud.positions).equals(bytesOf(reference.positions))).toBe(true);
    expect(cloud.colours === undefined).toBe(reference.colours === undefined);

    // Only a colour that comes from neighbours may differ, where TMC2 breaks ties by its tree.
    const { type, displacement, x, y, patch } = cloud.origins!;
    let [squares, compared, inexact] = [0, 0, 0];
    for (let point = 0; cloud.colours && point < cloud.count; point++) {
      // TMC2 drops the upper bits of these RAW colours, and moved points take them over.
      if (name.includes('lossy-raw') && (type[point] === 4 || displacement![point])) continue;
      let error = 0;
      for (let at = 3 * point; at < 3 * point + 3; at++) error += (cloud.colours[at]! - reference.colours![at]!) ** 2;
      squares += error;
      compared += 3;
      if (error > 0 && !displacement?.[point] && type[point] !== 1 && type[point] !== 2) inexact++;
    }
    if (cloud.colours) expect(10 * Math.log10((255 ** 2 * compared) / squares)).toBeGreaterThan(45);
    if (!name.includes('attr-smoothing')) expect(inexact).toBe(0);

    const picks = [0, 0.3, 0.6, 0.9, 0.999, 1].map((part) => Math.round(part * (cloud.count - 1)));
    const { patches } = frame.metadata.atlases[0]!;
    const histories = probeVpcc(
      frame,
      picks.map((i) => ({ atlas: 0, x: x[i]!, y: y[i]!, aux: patches[patch[i]!]!.isAuxiliary })),
    );
    picks.forEach((point, i) => {
      const of = (values?: Float32Array | Uint8Array) => values && [...values.subarray(3 * point, 3 * point + 3)];
      const points = histories[i]!.points.map(({ position, colour }) => [position, colour]);
      expect(points).toContainEqual([of(reference.positions), of(cloud.colours)]);
    });
  });
});
