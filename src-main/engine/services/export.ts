import { existsSync } from 'node:fs';
import path from 'node:path';
import { countFrom } from '@shared/base/math';
import { parseCamera } from '@shared/formats/camera-json';
import { exportService } from '@shared/protocol/export';
import { exportFrames } from '../export';
import { implement } from '../host/implement';

class Clash extends Error {}

export default implement(exportService, {
  async run({ first, last, mayReplace, cameraJson, ...request }, { session, signal, progress }) {
    const { stream, guard } = session;
    stream.bitstream.groupOfFrame(last);
    const camera = cameraJson === undefined ? undefined : parseCamera(cameraJson, 'The camera');
    function allow(file: string): void {
      if (existsSync(guard.write(file)) && !mayReplace) throw new Clash(path.basename(file));
    }
    try {
      const frames = countFrom(first, last - first + 1);
      return await exportFrames(stream, { ...request, camera, frames }, { signal, allow, progress });
    } catch (error) {
      if (error instanceof Clash) return { existing: error.message };
      throw error;
    }
  },
});
