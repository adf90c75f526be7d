import { measureClouds } from '@shared/compare/metrics/cloud-metrics';
import { loadCloud, type CloudInput } from '../compare/cloud-input';
import { readCloudFile } from '../files/cloud-files';
import { defineJob } from '../pool/job';

export interface CloudsToMeasure {
  a: CloudInput;
  b: CloudInput;
  normalsFile?: string | undefined;
  estimateNormals?: boolean | undefined;
}

export function loadAndMeasure({ a, b, normalsFile, estimateNormals }: CloudsToMeasure, perPoint = false) {
  const clouds = { a: loadCloud(a), b: loadCloud(b) };
  const normals = normalsFile === undefined ? undefined : readCloudFile(normalsFile);
  const measurement = measureClouds(clouds.a, clouds.b, { normals, estimateNormals, perPoint });
  measurement.notes.unshift(...clouds.a.notes, ...clouds.b.notes);
  return { clouds, measurement };
}

export default defineJob('measure-clouds', (input: CloudsToMeasure) => loadAndMeasure(input).measurement);
