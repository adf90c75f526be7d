// Makes the sample streams in resources/ with our own encoders, from scenes that are computed here.
import path from 'node:path';
import { encodingChoices } from '@shared/author/encoding-choices';
import { plyChunks } from '@shared/formats/ply-writer';
import { encode } from '../../src-main/engine/encode';
import { writeWhole } from '../../src-main/engine/files/atomic';
import { temporaryFolder } from '../../src-main/engine/files/temporary';
import { knot } from './knot';
import { writeStillLife } from './miv-sequence';

const KNOT_FRAMES = 16;

async function makeSamples(): Promise<void> {
  const clouds = temporaryFolder().path;
  for (let frame = 0; frame < KNOT_FRAMES; frame++)
    await writeWhole(path.join(clouds, `${frame}.ply`), plyChunks(knot(frame / KNOT_FRAMES)));
  const choices = encodingChoices.parse({ rate: 'r4', occupancyPrecision: 1, groupSize: 8, hash: 'md5' });
  console.log(await encode(clouds, 'resources/sample-vpcc.bin', choices));
  const sequence = await writeStillLife(temporaryFolder().path);
  console.log(await encode(sequence, 'resources/sample-miv.bit', encodingChoices.parse({ rate: 'r5' })));
}

void makeSamples();
