import { z } from 'zod';
import type { Pose } from '../formats/pose-trace';
import type { Camera } from '../space/camera';
import { filePath } from './schemas';
import { defineService, method } from './service';

const file = z.object({ path: filePath });

/** Camera files and pose traces, in TMIV's forms. */
export const cameraService = defineService('cameras', {
  readCamera: method(file).returns<Camera>(),
  readTrace: method(file).returns<Pose[]>(),
});
