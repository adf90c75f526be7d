import { Option } from 'commander';
import { InputError } from '@shared/base/errors';
import type { Finding } from '@shared/base/findings';
import { csvRows } from '@shared/formats/csv';
import {
  BLOCK_KINDS,
  blockTableHeader,
  blockTableRows,
  COST_TABLE_HEADER,
  costTableRows,
  pictureReport,
  type BlockKind,
} from '@shared/inspect/blocks/report';
import { videoName, type VideoId } from '@shared/syntax/v3c/video-id';
import { frameBlocks, frameCosts } from '../../engine/blocks';
import type { Stream } from '../../engine/stream';
import type { CommandDefinition } from '../command';
import { framesOf, framesOption, withStream, withStreamFlags, type FrameRange, type StreamFlags } from '../options';
import { print, reportFindings } from '../output';

interface Flags extends StreamFlags {
  frames?: FrameRange;
  json?: boolean;
  kind?: BlockKind;
  video?: string;
  costs?: boolean;
}

interface FramePart {
  /** An object in JSON, or rows of CSV. */
  text: string;
  problems: string[];
  findings: Finding[];
}

async function blocksPart(stream: Stream, index: number, flags: Flags, signal: AbortSignal): Promise<FramePart> {
  const { json, kind, video } = flags;
  const names = (id: VideoId): string[] => [id.component, videoName(id), videoName({ ...id, map: 0 })];
  const { pictures, findings } = await frameBlocks(stream, index, {
    signal,
    isWanted: (id) => !video || names(id).includes(video),
  });
  const text = json
    ? JSON.stringify({ index, pictures: pictures.map((coded) => pictureReport(coded, kind ? [kind] : BLOCK_KINDS)) })
    : pictures.map((coded) => csvRows(blockTableRows(index, coded, kind ?? 'coding'))).join('');
  return {
    text,
    findings,
    problems: pictures.flatMap(({ video, problem }) => (problem ? `video ${video}: ${problem}` : [])),
  };
}

async function costsPart(stream: Stream, index: number, { json }: Flags, signal: AbortSignal): Promise<FramePart> {
  const costs = await frameCosts(stream, index, { signal });
  const { points, components, patches, problems, findings } = costs;
  const text = json ? JSON.stringify({ index, points, components, patches, problems }) : csvRows(costTableRows(costs));
  return { text, problems, findings };
}

function requireHevc({ bitstream }: Stream, frames: number[], choice: string | undefined): void {
  const videos = [...new Set(frames.map((frame) => bitstream.groupOfFrame(frame)))].flatMap((group) => group.videos);
  const chosen = videos.filter(({ id }) => !choice || [id.component, videoName(id)].includes(choice));
  if (videos.length === 0) throw new InputError('The stream carries no video.');
  if (chosen.length === 0) {
    const names = new Set(videos.map(({ id }) => videoName(id)));
    throw new InputError(`There is no video ${choice}. The stream has ${[...names].join(', ')}.`);
  }
  if (!chosen.some(({ index }) => index.codec === 'hevc'))
    throw new InputError(`The video is ${chosen[0]!.index.codec.toUpperCase()}, and only the blocks of HEVC are read.`);
}

const define: CommandDefinition = (command, run) => {
  command
    .description('list the coding blocks of HEVC video, with mode, QP and bits')
    .argument('<file>')
    .addOption(framesOption())
    .option('--json', 'print JSON')
    .addOption(new Option('--csv', 'print CSV, as by default').conflicts('json'))
    .addOption(
      new Option('--kind <kind>', 'which blocks; by default coding blocks, or in JSON all').choices(BLOCK_KINDS),
    )
    .option('--video <name>', 'only a component, such as geometry, or a video, such as atlas0_attribute0')
    .addOption(new Option('--costs', 'give the bits of patches, padding and headers').conflicts(['kind', 'video']));
  withStreamFlags(command).action((file: string, flags: Flags) =>
    withStream(file, flags, async (stream) => {
      const frames = framesOf(stream, flags.frames);
      requireHevc(stream, frames, flags.video);
      const header = flags.costs ? COST_TABLE_HEADER : blockTableHeader(flags.kind ?? 'coding');
      await print(flags.json ? '{"frames":[' : csvRows([header]), run);
      const partOf = (frame: number) => (flags.costs ? costsPart : blocksPart)(stream, frame, flags, run.signal);
      const [findings, problems] = [[...stream.bitstream.findings(flags.frames && frames)], new Set<string>()];
      let separator = '\n';
      for await (const part of stream.mapFrames(frames, partOf, run)) {
        await print(flags.json ? separator + part.text : part.text, run);
        separator = ',\n';
        findings.push(...part.findings);
        for (const problem of part.problems) problems.add(problem);
      }
      if (flags.json) await print('\n]}\n', run);
      for (const problem of problems) console.error(`Left out: ${problem}`);
      reportFindings(findings, run);
    }),
  );
};

export default define;
