import { messageOf } from '@shared/base/errors';
import { runNodeAvChild } from '../engine/video/node-av-child';

runNodeAvChild(process.argv[2]).catch((error: unknown) => {
  console.error(messageOf(error));
  process.exit(1);
});
