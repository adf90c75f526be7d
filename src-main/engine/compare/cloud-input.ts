import type { PointCloud } from '@shared/cloud/point-cloud';
import { transformed, type Transform } from '@shared/compare/metrics/cloud-metrics';
import { readCloudFile } from '../files/cloud-files';

/** A file is read by the worker thread that needs it. */
export interface CloudInput {
  source: PointCloud | string;
  transform?: Transform | undefined;
}

export function loadCloud({ source, transform }: CloudInput): PointCloud {
  const cloud = typeof source === 'string' ? readCloudFile(source) : source;
  return transform ? transformed(cloud, transform) : cloud;
}
