import type { ReconstructionOptions } from '@shared/cloud/options';
import { toDisplayViews } from '@shared/inspect/display/views';
import type { DecodedFrame } from '@shared/nominal/decoded-frame';
import type { ViewsFrame } from '@shared/protocol/display';
import { encodeMessage } from '@shared/protocol/encoding';
import { defineJob } from '../pool/job';

export default defineJob(
  'display-views',
  ({ frame, options }: { frame: DecodedFrame; options: ReconstructionOptions }) => {
    const { views, findings } = toDisplayViews(frame, options);
    return encodeMessage({
      metadata: frame.metadata,
      findings: [...frame.findings, ...findings],
      views,
    } satisfies ViewsFrame);
  },
);
