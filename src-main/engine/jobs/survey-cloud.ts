import { extentOf } from '@shared/author/vpcc-encoder/voxels';
import { readCloudFile } from '../files/cloud-files';
import { defineJob } from '../pool/job';

export default defineJob('survey-cloud', (file: string) => {
  const cloud = readCloudFile(file);
  return {
    file,
    count: cloud.count,
    extent: extentOf(cloud),
    hasColours: cloud.colours !== undefined,
    leftOut: [...cloud.attributes.map(({ name }) => name), ...cloud.unread],
    notes: cloud.notes,
  };
});
