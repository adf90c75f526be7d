import { describe, expect, test } from 'vitest';
import { corpusStreams, expectedOf } from '@test/corpus';
import { corpusVideos } from '@test/video';
import { codedValues } from '../bits/trace';
import { isVideoNalEditable, traceVideoNal, writeVideoNal } from './trace';

describe.each([...corpusStreams('vpcc'), ...corpusStreams('miv')])('%s', (name) => {
  test('has the videos that the reference decoded', () => {
    const videos = corpusVideos(name);
    expect(videos.flatMap(({ index }) => index.findings)).toEqual([]);
    const line = (v: any) => [v.codec, v.width, v.height, v.bitDepth, v.chroma, v.frames].join(' ');
    const found = videos.map(({ index }) =>
      line({ ...index, ...index.segments[0]!.format, frames: index.pictures.length }),
    );
    expect(found.sort()).toEqual(expectedOf(name).videos.map(line).sort());
    const hasScreenContent = videos.map(
      ({ index }) => index.segments[0]!.format.undecodableTool === 'screen content coding',
    );
    expect(hasScreenContent).toEqual(videos.map(() => name.includes('lossless-ctc')));
  });

  test('traces without fault, and writes its parameter sets and SEI back', () => {
    for (const { source, index } of corpusVideos(name)) {
      index.nals.forEach(({ byteOffset, byteLength }, i) => {
        const { trace, findings } = traceVideoNal(source, index, i);
        expect(findings).toEqual([]);
        expect(trace.at(-1)!.bitOffset + trace.at(-1)!.bitCount).toBe((byteOffset + byteLength) * 8);
        if (!isVideoNalEditable(index, i)) return;
        const { bytes } = writeVideoNal(source, index, i, codedValues(trace));
        expect(Buffer.from(bytes).toString('hex')).toBe(
          Buffer.from(source.read(byteOffset, byteLength)).toString('hex'),
        );
      });
    }
  });
});
