// The blocks of one picture. They need no samples, only the motion of the pictures that its motion is predicted from.
import { LRUCache } from 'lru-cache';
import type { ByteSource } from '@shared/base/byte-source';
import { invalid } from '@shared/base/errors';
import type { Finding } from '@shared/base/findings';
import type { PictureBlocks } from '@shared/video/hevc/blocks';
import { NO_HEADER } from '@shared/video/hevc/plan';
import { SegmentPlans, type PlacedPlan } from '@shared/video/hevc/segment-plans';
import type { VideoIndex, VideoSegment } from '@shared/video/types';
import readBlocksJob from '../jobs/read-blocks';
import { runJob } from '../pool';

interface Read {
  blocks: PictureBlocks;
  findings: Finding[];
  motion: Uint8Array;
}

const BUDGET_BYTES = 2 ** 27;
/** About what the arrays take for a coding block, with its share of the others. */
const BYTES_PER_BLOCK = 80;

const cache = new LRUCache<PlacedPlan, Read>({
  maxSize: BUDGET_BYTES,
  maxEntrySize: Number.MAX_SAFE_INTEGER,
  sizeCalculation: ({ blocks, motion }) =>
    Math.min(BUDGET_BYTES, motion.length + BYTES_PER_BLOCK * blocks.coding.count),
});
const running = new Map<PlacedPlan, Promise<Read>>();
const plansOfSegments = new WeakMap<VideoSegment, SegmentPlans>();

async function read(plans: SegmentPlans, placed: PlacedPlan, known: Map<PlacedPlan, Read>): Promise<Read> {
  const sources = plans.collocatedWith(placed);
  const motions = new Map(
    sources.flatMap((source) => (source ? [[source.plan.number, known.get(source)!.motion]] : [])),
  );
  const { blocks, motion, faults } = await runJob(readBlocksJob, plans.workOf(placed, motions));
  const findings = faults.map(({ message, nal, bit }): Finding => {
    const { unit, nal: inUnit, byteOffset } = placed.places[nal]!;
    return { severity: 'error', rule: 'video.damaged', message, unit, nal: inUnit, bitOffset: 8 * byteOffset + bit };
  });
  if (sources.some((source) => !source || known.get(source)!.findings.length > 0)) {
    const message = 'its motion vectors may be wrong, since they are predicted from a picture that is damaged or lost';
    findings.push({ severity: 'error', rule: 'video.damaged', message, ...blocks.slices[0]?.address });
  }
  const result = { blocks, findings, motion };
  cache.set(placed, result);
  return result;
}

/** The result is shared with a cache. Throws a `StreamError` if no block can be read. */
export async function pictureBlocks(
  source: ByteSource,
  index: VideoIndex,
  segment: VideoSegment,
  picture: number,
  signal: AbortSignal | undefined,
): Promise<Omit<Read, 'motion'>> {
  if (!plansOfSegments.has(segment)) plansOfSegments.set(segment, new SegmentPlans(source, index, segment));
  const plans = plansOfSegments.get(segment)!;
  const wanted = plans.planOf(index.nals[index.pictures[picture]!.firstSlice]!.accessUnit);
  if (!wanted) throw invalid('video.damaged', NO_HEADER);

  const [needed, known] = [new Set([wanted]), new Map<PlacedPlan, Read>()];
  for (const placed of needed) {
    if (cache.has(placed)) known.set(placed, cache.get(placed)!);
    else for (const earlier of plans.collocatedWith(placed)) if (earlier) needed.add(earlier);
  }
  const chain = [...needed].sort((a, b) => a.plan.number - b.plan.number);
  for (const placed of chain.filter((each) => !known.has(each))) {
    signal?.throwIfAborted();
    // Other requests may wait for the same picture, so a job that has been asked for is not cancelled.
    if (!running.has(placed) && !cache.has(placed))
      running.set(
        placed,
        read(plans, placed, known).finally(() => running.delete(placed)),
      );
    known.set(placed, cache.get(placed) ?? (await running.get(placed)!));
    for (const earlier of known.keys()) if (!isStillNeeded(earlier, placed)) known.delete(earlier);
  }
  return known.get(wanted)!;
}

const isStillNeeded = ({ plan: { number } }: PlacedPlan, { plan }: PlacedPlan): boolean =>
  number >= plan.number || plan.kept.includes(number);
