import { unsupported } from '../errors';
import { probeMiv } from '../miv/probe';
import { reconstructMiv } from '../miv/reconstruct';
import type { DecodedFrame } from '../nominal/decoded-frame';
import type { SampleHistory, SamplePosition } from './history';
import type { ReconstructionOptions } from './options';
import type { Reconstruction } from './point-cloud';

function notBuilt(): never {
  throw unsupported('unsupported', 'V-PCC reconstruction is not built yet');
}

/** The points of a frame of either toolset. The findings take in those of video decoding. */
export function reconstruct(frame: DecodedFrame, options: ReconstructionOptions): Reconstruction {
  const { cloud, findings } = (frame.metadata.toolset === 'miv' ? reconstructMiv : notBuilt)(frame, options);
  return { cloud, findings: [...new Set([...frame.findings, ...findings])] };
}

export const probe = (frame: DecodedFrame, at: SamplePosition[], options: ReconstructionOptions): SampleHistory[] =>
  (frame.metadata.toolset === 'miv' ? probeMiv : notBuilt)(frame, at, options);
