import type { PointCloud } from '@shared/cloud/point-cloud';
import { cloudDifference, unsharedAttributes } from '@shared/compare/clouds';
import { loadCloud, type CloudInput } from '../compare/cloud-input';
import { defineJob } from '../pool/job';

export default defineJob('compare-clouds', (input: { a: CloudInput; b: CloudInput }) => {
  const clouds: [PointCloud, PointCloud] = [loadCloud(input.a), loadCloud(input.b)];
  return { mismatch: cloudDifference(...clouds), unshared: unsharedAttributes(...clouds) };
});
