// From a frame into its videos: blocks, the history of a sample, and where the bits go.
import { StreamError } from '@shared/base/errors';
import type { Finding } from '@shared/base/findings';
import { countFrom } from '@shared/base/math';
import type { SamplePosition } from '@shared/cloud/history';
import type { ReconstructionOptions } from '@shared/cloud/options';
import { videoSamplesOf } from '@shared/inspect/blocks/sample';
import type { CodedBlocks, FrameBlocks, FrameCosts, VideoSample } from '@shared/inspect/blocks/types';
import type { SubBitstream } from '@shared/stream/sub-bitstreams';
import { videoName, type VideoId } from '@shared/syntax/v3c/video-id';
import type { Cancellable } from '../abort';
import shareBitsJob from '../jobs/share-bits';
import type { Stream } from '../stream';
import { CODEC_NAMES } from '../video/decoder';
import { segmentOf } from '../video/picture-store';
import { pictureBlocks } from './picture-blocks';

export interface BlockOptions extends Cancellable {
  /** Chooses pictures, by their sub-bitstream with the map that they carry. By default all of the frame. */
  isWanted?(id: VideoId): boolean;
}

async function codedBlocksOf(
  { bitstream }: Stream,
  frame: number,
  video: SubBitstream,
  slot: number,
  signal: AbortSignal | undefined,
): Promise<{ coded?: CodedBlocks; findings: Finding[] }> {
  const { index } = video;
  const { picture, isHeld } = bitstream.groupOfFrame(frame).pictureAt(video, frame, slot);
  const name = videoName(video.id);
  const placed = (finding: Finding): Finding => ({
    frame,
    atlas: video.id.atlas,
    ...finding,
    message: `video ${name}: picture ${picture}: ${finding.message}`,
  });
  const segment = segmentOf(video, picture);
  if (!segment) {
    // Auxiliary video may end with the last frame that has patches in it.
    const missing: Finding = { severity: 'error', rule: 'video.missing-picture', message: 'it is not there' };
    return { findings: video.id.aux ? [] : [placed(missing)] };
  }
  const { orderCount, byteLength, firstSlice } = index.pictures[picture]!;
  const { unit, nal } = index.nals[firstSlice]!;
  const coded: CodedBlocks = {
    id: { ...video.id, map: video.id.map + slot },
    video: name,
    picture,
    orderCount,
    address: { unit, nal },
    size: { width: segment.format.width, height: segment.format.height },
    ...(isHeld && { isHeld }),
    bitCount: 8 * byteLength,
  };
  if (index.codec !== 'hevc')
    return {
      coded: { ...coded, problem: `the blocks of ${CODEC_NAMES[index.codec]} video are not read` },
      findings: [],
    };
  try {
    const { blocks, findings } = await pictureBlocks(bitstream.source, index, segment, picture, signal);
    return { coded: { ...coded, blocks }, findings: findings.map(placed) };
  } catch (error) {
    if (!(error instanceof StreamError)) throw error;
    return { coded: { ...coded, problem: error.message }, findings: [placed({ unit, nal, ...error.finding })] };
  }
}

/** The coded pictures of a frame. No samples are decoded for this. The blocks are shared with a cache: never change them. */
export async function frameBlocks(
  stream: Stream,
  frame: number,
  { isWanted, signal }: BlockOptions = {},
): Promise<FrameBlocks> {
  const results = await Promise.all(
    stream.bitstream.groupOfFrame(frame).videos.flatMap((video) =>
      countFrom(0, video.picturesPerFrame)
        .filter((slot) => isWanted?.({ ...video.id, map: video.id.map + slot }) ?? true)
        .map((slot) => codedBlocksOf(stream, frame, video, slot, signal)),
    ),
  );
  return {
    frame,
    pictures: results.flatMap(({ coded }) => coded ?? []),
    findings: results.flatMap(({ findings }) => findings),
  };
}

/** An atlas sample in each picture of the frame that holds it. */
export async function videoSamples(
  stream: Stream,
  frame: number,
  at: SamplePosition,
  { signal }: Cancellable = {},
): Promise<VideoSample[]> {
  const { pictures } = await frameBlocks(stream, frame, { signal, isWanted: ({ atlas }) => atlas === at.atlas });
  return stream.withDecoded(frame, { signal }, (decoded) => videoSamplesOf(decoded, pictures, at));
}

export interface CostOptions extends Cancellable, Pick<ReconstructionOptions, 'rec' | 'stages'> {
  /** Also gives `FrameCosts.grids`. */
  grids?: boolean | undefined;
}

/** Where the video bits of a frame go. It is decoded and reconstructed, to find its points. */
export async function frameCosts(
  stream: Stream,
  frame: number,
  { rec, stages, grids, signal }: CostOptions = {},
): Promise<FrameCosts> {
  const { pictures, findings } = await frameBlocks(stream, frame, { signal });
  const lost = findings.filter(({ rule }) => rule === 'video.missing-picture').map(({ message }) => message);
  if (lost.length > 0 || !pictures.some(({ blocks }) => blocks)) {
    const causes = new Set([...lost, ...pictures.flatMap(({ problem }) => problem ?? [])]);
    const problems = causes.size > 0 ? [...causes] : ['the stream carries no video'];
    return { frame, points: 0, components: {}, patches: [], problems, findings };
  }
  const input = { pictures, options: { rec, stages }, hasGrids: grids ?? false };
  const costs = await stream.runOnFrame(shareBitsJob, frame, input, { signal });
  return { ...costs, findings: [...findings, ...costs.findings] };
}
