import { probeMiv } from '../miv/probe';
import { reconstructMiv } from '../miv/reconstruct';
import type { DecodedFrame } from '../nominal/decoded-frame';
import { probeVpcc } from '../vpcc/probe';
import { reconstructVpcc } from '../vpcc/reconstruct';
import type { SampleHistory, SamplePosition } from '../cloud/history';
import type { ReconstructionOptions } from '../cloud/options';
import type { Reconstruction } from '../cloud/point-cloud';

/** The points of a frame of either toolset. The findings take in those of video decoding. */
export function reconstruct(frame: DecodedFrame, options: ReconstructionOptions): Reconstruction {
  const { cloud, findings } = (frame.metadata.toolset === 'miv' ? reconstructMiv : reconstructVpcc)(frame, options);
  return { cloud, findings: [...new Set([...frame.findings, ...findings])] };
}

export const probe = (frame: DecodedFrame, at: SamplePosition[], options: ReconstructionOptions): SampleHistory[] =>
  (frame.metadata.toolset === 'miv' ? probeMiv : probeVpcc)(frame, at, options);
