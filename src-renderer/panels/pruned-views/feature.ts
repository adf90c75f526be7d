import { lazy } from 'react';
import type { Feature } from '../../features/feature';

export default {
  panels: [
    {
      id: 'pruned-views',
      title: 'Pruned views',
      component: lazy(() => import('./panel')),
      area: 'centre',
      order: 1,
      needsViews: true,
    },
  ],
} satisfies Feature;
