import { lazy } from 'react';
import type { Feature } from '../../features/feature';

export default {
  panels: [
    {
      id: 'rd',
      title: 'Rate and Distortion',
      component: lazy(() => import('./panel')),
      area: 'centre',
      order: 9,
      isOptional: true,
    },
  ],
} satisfies Feature;
