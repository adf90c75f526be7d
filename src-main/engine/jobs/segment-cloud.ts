import { segment } from '@shared/author/vpcc-encoder/segmentation';
import type { Rate } from '@shared/author/vpcc-encoder/settings';
import { voxelise, type VoxelGrid } from '@shared/author/vpcc-encoder/voxels';
import { readCloudFile } from '../files/cloud-files';
import { defineJob } from '../pool/job';

export default defineJob('segment-cloud', ({ file, grid, rate }: { file: string; grid: VoxelGrid; rate: Rate }) => {
  const { cloud, duplicates } = voxelise(readCloudFile(file), grid, !rate.qp);
  return segment(cloud, duplicates, rate);
});
