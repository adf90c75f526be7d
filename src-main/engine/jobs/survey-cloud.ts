import { boundsOf } from '@shared/space/bounds';
import { readCloudFile } from '../files/cloud-files';
import { defineJob } from '../pool/job';

export default defineJob('survey-cloud', (file: string) => {
  const { count, positions, colours, attributes } = readCloudFile(file);
  return {
    file,
    count,
    extent: boundsOf(positions),
    hasColours: colours !== undefined,
    attributes: attributes.map(({ name }) => name),
  };
});
