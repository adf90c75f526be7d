import { createHash } from 'node:crypto';
import { frameHashes, type Md5 } from '@shared/check/logs/frame-hashes';
import type { DecodedFrame } from '@shared/nominal/decoded-frame';
import { defineJob } from '../pool/job';

const md5: Md5 = (...parts) =>
  parts
    .reduce(
      (hash, part) => hash.update(new Uint8Array(part.buffer, part.byteOffset, part.byteLength)),
      createHash('md5'),
    )
    .digest('hex');

export default defineJob('log-frame', ({ frame, videoNames }: { frame: DecodedFrame; videoNames: string[] }) =>
  frameHashes(frame, videoNames, md5),
);
