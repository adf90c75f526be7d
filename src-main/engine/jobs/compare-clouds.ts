import { cloudDifference, uncompared } from '@shared/compare/clouds';
import { loadCloud, type CloudInput } from '../compare/cloud-input';
import { defineJob } from '../pool/job';

export default defineJob('compare-clouds', (input: { a: CloudInput; b: CloudInput }) => {
  const [a, b] = [loadCloud(input.a), loadCloud(input.b)];
  return { mismatch: cloudDifference(a, b), notes: [...a.notes, ...b.notes, ...uncompared(a, b)] };
});
