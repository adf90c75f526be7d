import { lazy } from 'react';
import type { Feature } from '../../features/feature';

export default {
  panels: [
    {
      id: 'annotations',
      title: 'Annotations',
      component: lazy(() => import('./panel')),
      area: 'centre-bottom',
      order: 40,
    },
  ],
} satisfies Feature;
