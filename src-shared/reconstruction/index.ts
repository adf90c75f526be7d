import { isForReconstruction } from '../atlas/activity';
import { unsupported } from '../base/errors';
import type { SampleHistory, SamplePosition } from '../cloud/history';
import { joinClouds } from '../cloud/join';
import type { ReconstructionOptions } from '../cloud/options';
import type { Reconstruction } from '../cloud/point-cloud';
import type { DecodedFrame } from '../nominal/decoded-frame';

/** What `processes.ts` in the folder of a toolset exports. */
interface Processes {
  reconstruct(frame: DecodedFrame, options: ReconstructionOptions): Reconstruction;
  probe(frame: DecodedFrame, at: SamplePosition[], options: ReconstructionOptions): SampleHistory[];
}

const found = import.meta.glob<Processes>('../*/processes.ts', { eager: true });

function processesOf({ metadata: { toolset, vps, index } }: DecodedFrame): Processes {
  const processes = found[`../${toolset}/processes.ts`];
  if (processes) return processes;
  const idc = vps.profile_tier_level.ptl_profile_toolset_idc;
  throw unsupported('toolset.unknown', `toolset ${idc} is not one that we know, so its points cannot be made`, {
    clause: 'V3C 8.4.4.2',
    element: 'ptl_profile_toolset_idc',
    found: idc,
    frame: index,
  });
}

/** The points of a frame of any toolset. The findings take in those that came with the frame. */
export function reconstruct(frame: DecodedFrame, options: ReconstructionOptions): Reconstruction {
  const processes = processesOf(frame);
  const { metadata } = frame;
  if (metadata.omitted) return { cloud: joinClouds([]), findings: frame.findings };
  const wanted = { ...frame, metadata: { ...metadata, atlases: metadata.atlases.filter(isForReconstruction) } };
  const { cloud, findings } = processes.reconstruct(wanted, options);
  return { cloud, findings: [...new Set([...frame.findings, ...findings])] };
}

export const probe: Processes['probe'] = (frame, at, options) => processesOf(frame).probe(frame, at, options);
