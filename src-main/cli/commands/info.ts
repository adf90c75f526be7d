import { READINGS, type ReadingDecision } from '@shared/atlas/readings';
import { table } from '@shared/formats/table';
import { describeSpace } from '@shared/inspect/annotations/space';
import { videoName } from '@shared/syntax/v3c/video-id';
import type { StreamInfo } from '../../engine/info';
import type { CommandDefinition } from '../command';
import { withStream, withStreamFlags, type StreamFlags } from '../options';
import { print, printJson, reportFindings } from '../output';

const kilobits = (bitRate: number): number => Math.round(bitRate / 100) / 10;

function readingsText(readings: readonly ReadingDecision[]): string {
  const rows = readings
    .filter(({ basis }) => basis !== 'unused')
    .map(({ name, value, flag, evidence, isDoubtful }) => [
      READINGS[name].title,
      `${flag} ${value}`,
      isDoubtful ? `WEAK: ${evidence}` : evidence,
    ]);
  return rows.length > 0 ? `\n${table([['reading', 'taken as', 'evidence'], ...rows])}` : '';
}

function asText(info: StreamInfo, decoders: string[]): string {
  const { profile, frameRate, videos, bitRates } = info;
  const facts = [
    ['File', `${info.name}, ${info.byteLength} bytes, ${info.units.length} V3C units in ${info.groupCount} group(s)`],
    ['Profile', profile ? `${profile.name}, level ${profile.level}, ${profile.tier} tier` : 'unknown'],
    [
      'Frames',
      `${info.frameCount} at ${frameRate} per second${info.isFrameRateSignalled ? '' : ' (assumed; the stream gives no rate)'}`,
    ],
    [
      'kbit/s',
      Object.entries(bitRates)
        .filter(([, rate]) => rate > 0)
        .map(([part, rate]) => `${part} ${kilobits(rate)}`)
        .join(', '),
    ],
    ...(info.space ? describeSpace(info.space) : []),
    ...decoders.map((description) => ['Decoder', description]),
  ];
  const rows = videos.map((video) => [
    videoName(video),
    video.codec,
    video.width === undefined ? 'unknown' : `${video.width}x${video.height}`,
    video.bitDepth ?? '',
    video.chroma ?? '',
    video.frames,
    video.byteLength,
    video.md5 ?? '',
  ]);
  const heading = [
    'video',
    'codec',
    'size',
    'bits',
    'chroma',
    'pictures',
    'bytes',
    videos.some(({ md5 }) => md5) ? 'md5' : '',
  ];
  return `${table(facts)}\n${videos.length > 0 ? table([heading, ...rows]) : 'The stream carries no video.\n'}${readingsText(info.readings)}`;
}

const define: CommandDefinition = (command, run) => {
  command
    .description('describe a stream: profile, frames, units, videos, bit rates and readings')
    .argument('<file>')
    .option('--md5', 'decode each video and give the MD5 of its pictures')
    .option('--json', 'print JSON');
  withStreamFlags(command).action((file: string, flags: StreamFlags & { md5?: boolean; json?: boolean }) =>
    withStream(file, flags, async (stream) => {
      const info = await stream.info({ md5: flags.md5, signal: run.signal });
      if (flags.json) await printJson(info, run);
      else
        await print(
          asText(
            info,
            (await stream.decoders()).map(({ codec, description }) => `${codec}: ${description}`),
          ),
          run,
        );
      reportFindings(info.findings, run);
      if (flags.md5 && info.videos.some(({ md5 }) => !md5)) run.fail();
    }),
  );
};

export default define;
