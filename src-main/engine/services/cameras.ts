import { readFile } from 'node:fs/promises';
import { parseCamera } from '@shared/formats/camera-json';
import { parsePoseTrace } from '@shared/formats/pose-trace';
import { cameraService } from '@shared/protocol/cameras';
import { fileError } from '../files/atomic';
import { implement, type CallContext } from '../host/implement';

const read = (path: string, { session }: CallContext): Promise<Uint8Array> =>
  readFile(session.guard.read(path)).catch((error: unknown) => Promise.reject(fileError(error, 'read', path)));

export default implement(cameraService, {
  readCamera: async ({ path }, context) => parseCamera(await read(path, context), path),
  readTrace: async ({ path }, context) => parsePoseTrace(await read(path, context), path),
});
