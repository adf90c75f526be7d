import type { ReconstructionOptions } from '@shared/cloud/options';
import { moviePicture } from '@shared/inspect/raster/movie-picture';
import { splatCloud } from '@shared/inspect/raster/splat';
import type { DecodedFrame } from '@shared/nominal/decoded-frame';
import { reconstruct } from '@shared/reconstruction';
import type { Camera } from '@shared/space/camera';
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
