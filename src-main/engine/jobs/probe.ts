import type { SamplePosition } from '@shared/cloud/history';
import type { ReconstructionOptions } from '@shared/cloud/options';
import { probe } from '@shared/toolsets/reconstruct';
import type { DecodedFrame } from '@shared/nominal/decoded-frame';
import { defineJob } from '../pool/job';

interface Input {
  frame: DecodedFrame;
  at: SamplePosition[];
  options: ReconstructionOptions;
}

export default defineJob('probe', ({ frame, at, options }: Input) => probe(frame, at, options));
