import { createHash } from 'node:crypto';
import { checkPictureHash, type Md5 } from '@shared/video/hash';
import type { Picture } from '@shared/video/picture';
import type { PictureHash, VideoFormat } from '@shared/video/types';
import { defineJob } from '../pool/job';

export const md5: Md5 = (bytes) => createHash('md5').update(bytes).digest('hex');

export default defineJob(
  'hash-picture',
  ({ picture, hash, format }: { picture: Picture; hash: PictureHash; format: VideoFormat }) =>
    checkPictureHash(picture, hash, format, md5),
);
