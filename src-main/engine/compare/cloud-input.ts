import type { PointCloud } from '@shared/cloud/point-cloud';
import { transformed, type Transform } from '@shared/compare/metrics/cloud-metrics';
import { readCloudFile } from '../files/cloud-files';

/** A file is read by the worker thread that needs it. */
export interface CloudInput {
  source: PointCloud | string;
  transform?: Transform | undefined;
}

/** The notes say what reading a file changed. */
export function loadCloud({ source, transform }: CloudInput): PointCloud & { notes: string[] } {
  const cloud = typeof source === 'string' ? readCloudFile(source) : { ...source, notes: [] };
  return transform ? { ...transformed(cloud, transform), notes: cloud.notes } : cloud;
}
