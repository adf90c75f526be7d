import type { ReconstructionOptions } from '@shared/cloud/options';
import type { DecodedFrame } from '@shared/nominal/decoded-frame';
import { reconstruct } from '@shared/reconstruction';
import { defineJob } from '../pool/job';

export default defineJob('points', ({ frame, options }: { frame: DecodedFrame; options: ReconstructionOptions }) =>
  reconstruct(frame, options),
);
