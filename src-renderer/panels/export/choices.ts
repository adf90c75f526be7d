import { z } from 'zod';
import { EXPORT_KINDS } from '@shared/protocol/export';
import { remembered } from '../../store/preferences';

export const useChoices = remembered(
  'export',
  z.object({
    kind: z.enum(EXPORT_KINDS),
    ending: z.string(),
    ascii: z.boolean(),
    patchIndex: z.boolean(),
    normals: z.boolean(),
    overlays: z.boolean(),
    width: z.number(),
    height: z.number(),
    turn: z.number(),
    camera: z.string(),
  }),
  {
    kind: 'ply',
    ending: '',
    ascii: false,
    patchIndex: false,
    normals: false,
    overlays: false,
    width: 1280,
    height: 720,
    turn: 0,
    camera: 'plain',
  },
);
