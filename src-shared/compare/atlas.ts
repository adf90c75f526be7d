import type { AtlasFrame, FrameMetadata } from '../atlas/frame';
import { alignBy } from './align';
import { ABSENT, type Mismatch } from './report';
import { valueDifferences } from './values';

/** How a value was coded, and where, is a matter of syntax. */
const CODING = ['address', 'addresses', 'bitCount', 'mode', 'reference'];

function firstMismatch(subject: string, a: unknown, b: unknown): Mismatch | undefined {
  for (const { path, ...values } of valueDifferences(a, b, CODING)) {
    return { subject: path.length > 0 ? `${subject}: ${path.join('.')}` : subject, ...values };
  }
  return undefined;
}

const layoutOf = ({ width, height, tiles }: AtlasFrame): object => ({
  width,
  height,
  tiles: tiles.map(({ box, auxiliaryBox }) => ({ box, auxiliaryBox })),
});

function patchMismatch(a: AtlasFrame, b: AtlasFrame): Mismatch | undefined {
  const count = Math.max(a.patches.length, b.patches.length);
  const mismatches = Array.from({ length: count }, (_, index) => {
    const [ours, theirs] = [a.patches[index], b.patches[index]];
    const mismatch = firstMismatch(`atlas ${a.atlasId}, patch ${index}`, ours, theirs);
    const patch = ours && { atlas: a.atlasId, index };
    return mismatch ? [{ ...mismatch, patch, syntax: { a: ours?.address, b: theirs?.address } }] : [];
  }).flat();
  const counts = a.patches.length === b.patches.length ? '' : `; A has ${a.patches.length}, B has ${b.patches.length}`;
  return mismatches[0] && { ...mismatches[0], detail: `${mismatches.length} of ${count} patches differ${counts}` };
}

/** The first difference in the decoded tiles, patches and views. */
export function atlasDifference(a: FrameMetadata, b: FrameMetadata): Mismatch | undefined {
  for (const { a: ours, b: theirs } of alignBy(a.atlases, b.atlases, ({ atlasId }) => String(atlasId))) {
    const subject = `atlas ${(ours ?? theirs)!.atlasId}`;
    if (!ours || !theirs) return { subject, a: ours ? 'present' : ABSENT, b: theirs ? 'present' : ABSENT };
    const mismatch = firstMismatch(subject, layoutOf(ours), layoutOf(theirs)) ?? patchMismatch(ours, theirs);
    if (mismatch) return mismatch;
  }
  for (const { a: ours, b: theirs } of alignBy(a.common?.views ?? [], b.common?.views ?? [], ({ id }) => String(id))) {
    const mismatch = firstMismatch(`view ${(ours ?? theirs)!.id}`, ours, theirs);
    if (mismatch) return mismatch;
  }
  return undefined;
}
