import { paint } from '@shared/author/vpcc-encoder/painting';
import { defineJob } from '../pool/job';

export default defineJob('paint-atlas', (input: Parameters<typeof paint>) => paint(...input));
