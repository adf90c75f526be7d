import { paintColours } from '@shared/author/vpcc-encoder/colour-pictures';
import { defineJob } from '../pool/job';

export default defineJob('paint-colours', paintColours);
