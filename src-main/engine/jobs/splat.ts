import type { Camera } from '@shared/atlas/view';
import type { ReconstructionOptions } from '@shared/cloud/options';
import { reconstruct } from '@shared/toolsets/reconstruct';
import type { DecodedFrame } from '@shared/nominal/decoded-frame';
import { moviePicture } from '@shared/inspect/raster/movie-picture';
import { splatCloud } from '@shared/inspect/raster/splat';
import { defineJob } from '../pool/job';

interface Shot {
  frame: DecodedFrame;
  camera: Camera;
  spacing: number;
  reconstruction: ReconstructionOptions;
}

export default defineJob('splat', ({ frame, camera, spacing, reconstruction }: Shot) => {
  const { cloud, findings } = reconstruct(frame, { ...reconstruction, borrow: true });
  return { picture: moviePicture(splatCloud(cloud, camera, spacing), camera.width, camera.height), findings };
});
