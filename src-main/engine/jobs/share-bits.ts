import { surviving } from '@shared/base/errors';
import type { ReconstructionOptions } from '@shared/cloud/options';
import { costsOf } from '@shared/inspect/blocks/costs';
import type { CodedBlocks, FrameCosts } from '@shared/inspect/blocks/types';
import type { DecodedFrame } from '@shared/nominal/decoded-frame';
import { findPicture } from '@shared/nominal/find-picture';
import { reconstruct } from '@shared/reconstruction';
import { defineJob } from '../pool/job';

interface Input {
  frame: DecodedFrame;
  pictures: CodedBlocks[];
  options: Pick<ReconstructionOptions, 'rec' | 'stages'>;
  hasGrids: boolean;
}

/** These move and colour points, but make and drop none. */
const NEEDLESS = { geometrySmoothing: false, attributeTransfer: false, attributeSmoothing: false };

export default defineJob('share-bits', ({ frame, pictures, options, hasGrids }: Input): FrameCosts => {
  const { metadata } = frame;
  const findings = [...frame.findings];
  const lost = pictures.find(({ id }) => id.component !== 'attribute' && !findPicture(frame.videos, id));
  const costs = surviving(findings, () => {
    if (lost) return undefined;
    const stages = { ...options.stages, ...NEEDLESS };
    const { cloud, findings } = reconstruct(frame, { rec: options.rec, stages, origins: true, borrow: true });
    return { ...costsOf({ metadata, cloud, pictures, hasGrids }), findings };
  });
  if (costs) return costs;
  const cause = lost ? `video ${lost.video} could not be decoded` : findings.at(-1)!.message;
  const problems = [`the occupied samples are not known: ${cause}`];
  return { frame: metadata.index, points: 0, components: {}, patches: [], problems, findings };
});
