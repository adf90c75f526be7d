import type { FrameMetadata } from '@shared/atlas/frame';
import { surviving } from '@shared/base/errors';
import type { ReconstructionOptions } from '@shared/cloud/options';
import { toDisplayCloud, type DisplayCloud } from '@shared/inspect/display/cloud';
import { contoursOf, type Segment } from '@shared/inspect/display/contours';
import { viewingSpaceOf } from '@shared/miv/viewing-space';
import type { DecodedFrame } from '@shared/nominal/decoded-frame';
import type { SceneFrame } from '@shared/protocol/display';
import { encodeMessage } from '@shared/protocol/encoding';
import { reconstruct } from '@shared/reconstruction';
import { defineJob } from '../pool/job';

interface Input {
  frame: DecodedFrame;
  options: ReconstructionOptions;
  mostPoints?: number | undefined;
  next?: { mostPoints?: number | undefined } | undefined;
  displacement: boolean;
}

/** A space without an end is drawn as far as the scene and its cameras reach. */
function outlineViewingSpace(metadata: FrameMetadata, { bounds }: DisplayCloud): Segment[] | undefined {
  const space = viewingSpaceOf(metadata);
  if (!space) return undefined;
  const places = [
    ...(metadata.common?.views.map(({ position }) => position) ?? []),
    ...(bounds ? [bounds.min, bounds.max] : []),
  ];
  const reach = 2 ** Math.ceil(Math.log2(Math.max(1, ...places.flat().map(Math.abs))));
  return contoursOf((point) => space.signedDistance(point), {
    min: [-reach, -reach, -reach],
    max: [reach, reach, reach],
  });
}

/** Gives the frame with `mostPoints`, and from the same reconstruction with those of `next`, which are more. */
export default defineJob('display-cloud', ({ frame, options, mostPoints, next, displacement }: Input) => {
  const { metadata } = frame;
  const findings = [...frame.findings];
  const thinnedTo = (next ?? { mostPoints }).mostPoints ?? Infinity;
  const made = surviving(
    findings,
    () => reconstruct(frame, { ...options, mostPoints: thinnedTo, origins: true, borrow: true }),
    { frame: metadata.index },
  );
  const cloud = made?.cloud ?? { count: 0, positions: new Float32Array(), attributes: [] };
  const values = displacement ? cloud.origins?.displacement : undefined;
  const encode = (shown: DisplayCloud): Uint8Array =>
    encodeMessage({
      metadata,
      findings: [...new Set([...findings, ...(made?.findings ?? [])])],
      cloud: shown,
      viewingSpace: outlineViewingSpace(metadata, shown),
    } satisfies SceneFrame);
  const first = toDisplayCloud(cloud, { metadata, values, mostPoints, thinnedTo });
  const hasMore = next !== undefined && first.count < first.wholeCount;
  return {
    encoded: encode(first),
    next: hasMore ? encode(toDisplayCloud(cloud, { metadata, values, mostPoints: thinnedTo })) : undefined,
  };
});
