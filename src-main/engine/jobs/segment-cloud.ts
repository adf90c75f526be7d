import { segment } from '@shared/author/vpcc-encoder/segmentation';
import { voxelise, type VoxelGrid } from '@shared/author/vpcc-encoder/voxels';
import { readCloudFile } from '../files/cloud-files';
import { defineJob } from '../pool/job';

export default defineJob(
  'segment-cloud',
  ({ file, grid, isLossless }: { file: string; grid: VoxelGrid; isLossless: boolean }) =>
    segment(voxelise(readCloudFile(file), grid, isLossless), isLossless),
);
