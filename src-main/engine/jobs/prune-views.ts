import { pruneViews } from '@shared/author/miv-encoder/pruning';
import { readDisparity, readTexture, type ViewFiles } from '../encode/source-files';
import { defineJob } from '../pool/job';

export default defineJob(
  'prune-views',
  ({ views, basicCount, frame }: { views: ViewFiles[]; basicCount: number; frame: number }) =>
    pruneViews(
      views.map((files) => ({
        source: files.source,
        texture: readTexture(files, frame),
        disparity: readDisparity(files, frame),
      })),
      basicCount,
    ),
);
