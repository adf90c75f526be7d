import type { ReconstructionOptions } from '@shared/cloud/options';
import { reconstruct } from '@shared/toolsets/reconstruct';
import type { DecodedFrame } from '@shared/nominal/decoded-frame';
import { defineJob } from '../pool/job';

export default defineJob('points', ({ frame, options }: { frame: DecodedFrame; options: ReconstructionOptions }) =>
  reconstruct(frame, options),
);
