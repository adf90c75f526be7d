import { unsupported } from '../errors';
import type { DecodedFrame } from '../nominal/decoded-frame';
import type { SampleHistory, SamplePosition } from './history';
import type { ReconstructionOptions } from './options';
import type { Reconstruction } from './point-cloud';

export function reconstruct(_frame: DecodedFrame, _options: ReconstructionOptions): Reconstruction {
  throw unsupported('unsupported', 'reconstruction is not built yet');
}

export function probe(_frame: DecodedFrame, _at: SamplePosition[], _options: ReconstructionOptions): SampleHistory[] {
  throw unsupported('unsupported', 'reconstruction is not built yet');
}
