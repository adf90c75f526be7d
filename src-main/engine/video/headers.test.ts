import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { walkTrace } from '@shared/bits/trace';
import { sniffCodec, splitAnnexB } from '@shared/video/annexb';
import { checkPictureHash } from '@shared/video/hash';
import { pictureByteLength, pictureIn } from '@shared/video/picture';
import { traceVideoNal } from '@shared/video/trace';
import { indexNals, joinAnnexB } from '@test/video';

const run = (program: string, args: string, input?: Uint8Array) =>
  spawnSync(program, args.split(' '), { input, maxBuffer: 2 ** 28 });
const hasFfmpeg =
  String(run('ffmpeg', '-v error -encoders').stdout).includes('libx265') && !run('ffprobe', '-version').error;
const FORMATS = { avc: 'h264', hevc: 'hevc' };

const HRD = 'vbv-maxrate=500:vbv-bufsize=500:bitrate=200';
const COLOUR = 'colorprim=bt709:transfer=linear:colormatrix=bt2020nc:chromaloc=2';
const HDR = 'master-display=G(1,2)B(3,4)R(5,6)WP(7,8)L(900,10):max-cll=1000,400:atc-sei=18';
const CASES: [codec: 'avc' | 'hevc', size: string, pixels: string, parameters: string][] = [
  ['hevc', '64x64', 'yuv420p10le', 'bframes=7:b-adapt=0:keyint=16:min-keyint=16:open-gop=1:hash=1:log2-max-poc-lsb=4'],
  [
    'hevc',
    '130x134',
    'yuv422p',
    `slices=2:ctu=16:pools=2:keyint=8:open-gop=0:repeat-headers=1:aud=1:hash=1:${COLOUR}:range=full:sar=2`,
  ],
  ['hevc', '264x64', 'gray12le', `temporal-layers=1:bframes=3:b-adapt=0:hash=3:hrd=1:${HRD}`],
  [
    'hevc',
    '64x64',
    'yuv444p',
    `keyint=8:min-keyint=8:open-gop=0:radl=2:b-adapt=0:scaling-list=default:lossless=1:hash=2:ctu=64:${HDR}`,
  ],
  ['hevc', '64x64', 'yuv422p', 'keyint=6:bframes=0:open-gop=1:hash=3'],
  ['avc', '64x64', 'yuv420p', 'bframes=5:b-adapt=0:b-pyramid=normal:keyint=16:open-gop=1:weightp=2'],
  ['avc', '66x70', 'yuv420p10le', `slices=3:keyint=8:aud=1:${COLOUR}:fullrange=on:sar=5/7:frame-packing=3`],
  ['avc', '70x66', 'yuv444p', `bframes=0:keyint=20:nal-hrd=vbr:${HRD}:cqm=jvt`],
  ['avc', '64x68', 'yuv422p', 'interlaced=1:bframes=2:b-adapt=0'],
  ['avc', '65x63', 'gray', 'keyint=10'],
];

describe.skipIf(!hasFfmpeg).each(CASES)('%s %s %s %s', (codec, size, pixels, parameters) => {
  const format = FORMATS[codec];
  let made: any;
  function encoded() {
    const x = codec === 'avc' ? 'x264' : 'x265';
    const input = `-v error -f lavfi -i testsrc=s=${size} -frames:v 36 -pix_fmt ${pixels}`;
    const settings = `scenecut=0:${codec === 'hevc' ? 'log-level=error:frame-threads=1:' : ''}${parameters}`;
    if (made) return made;
    const annexB = new Uint8Array(
      run('ffmpeg', `${input} -c:v lib${x} -preset veryfast -${x}-params ${settings} -f ${format} -`).stdout,
    );
    return (made = { annexB, ...indexNals(splitAnnexB(annexB), codec) });
  }
  const gray = pixels.startsWith('gray') ? ' -vf extractplanes=y' : '';
  const decode = (bytes: Uint8Array) =>
    run('ffmpeg', `-v error -threads 1 -f ${format} -i - -vsync passthrough${gray} -f rawvideo -`, bytes).stdout;

  test('has the pictures that ffprobe finds, in the same order', () => {
    const { annexB, index } = encoded();
    const { frames } = JSON.parse(
      String(run('ffprobe', `-v error -f ${format} -show_frames -of json -`, annexB).stdout),
    );
    expect([sniffCodec(annexB), index.findings, frames.length]).toEqual([codec, [], 36]);
    const positions = frames.map(({ pkt_pos }: any) => Number(pkt_pos)).sort((a: number, b: number) => a - b);
    expect(index.pictures.map(({ type, firstSlice }: any) => [type, index.nals[firstSlice].accessUnit])).toEqual(
      frames.map(({ pict_type, pkt_pos }: any) => [pict_type, positions.indexOf(Number(pkt_pos))]),
    );
    const { width, height, colour } = index.segments[0].format;
    expect(`${width}x${height}`).toBe(size);
    if (parameters.includes(COLOUR))
      expect(colour).toEqual({ isFullRange: true, primaries: 1, transfer: 8, matrix: 9, chromaLocation: 2 });
  });

  test('has the elements that FFmpeg traces, at the same bits', () => {
    const { annexB, source, index } = encoded();
    const log = String(
      run('ffmpeg', `-hide_banner -nostats -f ${format} -i - -c copy -bsf:v trace_headers -f null -`, annexB).stderr,
    );
    const rows = [...log.slice(log.indexOf('Packet:')).matchAll(/\] (\d+) +(\w+)\S* +([01]+) = (-?\d+)/g)];
    const starts = rows.flatMap((row, i) => (row[2] === 'forbidden_zero_bit' ? i : []));
    expect(starts.length).toBe(index.nals.length);
    index.nals.forEach(({ byteOffset }: any, i: number) => {
      const { trace, findings } = traceVideoNal(source, index, i);
      expect(findings).toEqual([]);
      const theirs = new Map(rows.slice(starts[i], starts[i + 1]).map((row) => [Number(row[1]), row]));
      walkTrace(trace, ({ name, descriptor, bitOffset, bitCount, value }) => {
        if (typeof value !== 'number' || bitCount === 0 || /zero_bit$|to_zero$|^(sei_)?payload/.test(name)) return;
        const before = Buffer.from(source.read(byteOffset, Math.floor(bitOffset / 8) - byteOffset)).toString('latin1');
        const row = theirs.get(bitOffset - 8 * (byteOffset + before.split('\0\0\x03').length - 1));
        // FFmpeg 5 has no table for some SEI messages, and names the elements of others without their prefix.
        if (row?.[2]!.startsWith('payload_byte') || name.startsWith('fp_')) return;
        expect(Number(row?.[4]), `${name} ${descriptor}`).toBe(value);
        if (!/^(dph|mdcv|clli|sei)_/.test(name))
          expect(row![2]!.replace('num_allowed', 'num_value_allowed')).toContain(
            name.replace(/_coef(f|ficient)s$/, ''),
          );
      });
    });
  });

  test('has segments that decode on their own, to pictures with the signalled hash', () => {
    const { annexB, source, index } = encoded();
    const whole = decode(annexB);
    const { format: pictureFormat } = index.segments[0];
    const bytes = pictureByteLength(pictureFormat);
    const md5 = (data: Uint8Array) => createHash('md5').update(data).digest('hex');
    for (const { nals, firstPicture, pictureCount } of index.segments.slice(-2)) {
      const alone = decode(
        joinAnnexB(nals.map((i: number) => source.read(index.nals[i].byteOffset, index.nals[i].byteLength))),
      );
      expect(md5(alone)).toBe(md5(whole.subarray(firstPicture * bytes, (firstPicture + pictureCount) * bytes)));
    }
    if (codec === 'avc') return;
    const picture = pictureIn(pictureFormat, Uint8Array.from(whole.subarray(5 * bytes, 6 * bytes)).buffer);
    const verdict = () => checkPictureHash(picture, index.pictures[5].hash, pictureFormat);
    if (size === '130x134') return expect(verdict().result).toBe('unverifiable');
    expect(verdict()).toEqual({ result: 'match' });
    const last = picture.planes.at(-1)!;
    last[last.length - 1]! ^= 1;
    expect(verdict()).toMatchObject({ result: 'mismatch', plane: picture.planes.length - 1 });
  });

  test.runIf(parameters.includes('keyint=16'))(
    'gives what FFmpeg gives when it starts at an open random access point',
    () => {
      const { source, index } = encoded();
      const first = index.pictures[16].firstSlice;
      const kept = index.nals.filter(({ typeName }: any, i: number) => i >= first || /^[VSP]PS/.test(typeName));
      const nals = kept.map(({ byteOffset, byteLength }: any) => source.read(byteOffset, byteLength));
      const cut = indexNals(nals, codec).index;
      expect([index.segments.length, cut.pictures.length]).toEqual([1, 20]);
      const fed = joinAnnexB(cut.segments[0]!.nals.map((i) => nals[i]));
      expect(
        decode(fed).equals(decode(encoded().annexB).subarray(16 * pictureByteLength(index.segments[0].format))),
      ).toBe(true);
    },
  );
});
