import type { SamplePosition } from '@shared/cloud/history';
import type { ReconstructionOptions } from '@shared/cloud/options';
import type { DecodedFrame } from '@shared/nominal/decoded-frame';
import { probe } from '@shared/reconstruction';
import { defineJob } from '../pool/job';

interface Input {
  frame: DecodedFrame;
  at: SamplePosition[];
  options: ReconstructionOptions;
}

export default defineJob('probe', ({ frame, at, options }: Input) => probe(frame, at, options));
