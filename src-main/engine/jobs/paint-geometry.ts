import { paintGeometry } from '@shared/author/vpcc-encoder/geometry-pictures';
import { defineJob } from '../pool/job';

export default defineJob('paint-geometry', paintGeometry);
