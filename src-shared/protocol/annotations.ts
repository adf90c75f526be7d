import { z } from 'zod';
import { index } from '../base/schemas';
import type { FrameAnnotations } from '../inspect/annotations';
import type { AssistedView } from '../inspect/annotations/assistance';
import { defineService, method } from './service';

const ofFrame = z.object({ frame: index });

export const annotationsService = defineService('annotations', {
  frame: method(ofFrame).returns<FrameAnnotations>(),
  assistance: method(ofFrame).returns<AssistedView[]>(),
});
