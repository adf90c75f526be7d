import { readPicture } from '@shared/video/hevc/block-records';
import { defineJob } from '../pool/job';

export default defineJob('read-blocks', readPicture);
