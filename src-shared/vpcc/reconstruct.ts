import type { AtlasFrame } from '../atlas/frame';
import { surviving } from '../base/errors';
import type { Finding } from '../base/findings';
import { joinClouds } from '../cloud/join';
import type { ReconstructionOptions } from '../cloud/options';
import type { Reconstruction } from '../cloud/point-cloud';
import type { DecodedFrame } from '../nominal/decoded-frame';
import { unpackFrame } from '../nominal/unpack';
import { cloudOf } from './atlas-cloud';
import { AtlasInput } from './atlas-input';
import { AtlasReconstruction, type Observer } from './atlas-reconstruction';
import { Occupancy } from './occupancy';
import { warnOfOrphans } from './orphans';
import { stagesToRun } from './stages';

/** For a frame that is unpacked. Where the atlas can give no points it gives nothing, and `findings` says why. */
export function reconstructAtlas(
  frame: DecodedFrame,
  atlas: AtlasFrame,
  options: ReconstructionOptions,
  findings: Finding[],
  observe?: Observer,
): AtlasReconstruction | undefined {
  const own: Finding[] = [];
  const result = surviving(own, () => {
    const input = new AtlasInput(frame, atlas, own);
    const picture = input.picture({ component: 'occupancy' })?.picture;
    if (!picture || input.geometry.length === 0) return undefined;
    const occupancy = new Occupancy(input, picture);
    warnOfOrphans(input, occupancy.mask);
    const state = new AtlasReconstruction(
      input,
      occupancy,
      stagesToRun(frame.metadata.vps, atlas, options),
      options.exactColours,
    );
    state.run(observe);
    return state;
  });
  for (const finding of own) findings.push({ frame: frame.metadata.index, atlas: atlas.atlasId, ...finding });
  return result;
}

/** The point cloud of a V-PCC frame: its atlases one after another, each with its points in TMC2's order. */
export function reconstructVpcc(packed: DecodedFrame, options: ReconstructionOptions = {}): Reconstruction {
  const findings: Finding[] = [];
  const frame = surviving(findings, () => unpackFrame(packed), { frame: packed.metadata.index }) ?? packed;
  findings.push(...frame.findings);
  const { atlases } = frame.metadata;
  const clouds = atlases.flatMap((atlas) => {
    const state = reconstructAtlas(frame, atlas, options, findings);
    return state ? cloudOf(state, { origins: options.origins, borrow: options.borrow && atlases.length === 1 }) : [];
  });
  return { cloud: surviving(findings, () => joinClouds(clouds)) ?? joinClouds([]), findings };
}
