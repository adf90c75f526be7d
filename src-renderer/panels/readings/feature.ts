import { lazy } from 'react';
import type { Feature } from '../../features/feature';
import { ReadingsStatus } from './status';

export default {
  panels: [
    {
      id: 'readings',
      title: 'Readings',
      component: lazy(() => import('./panel')),
      area: 'centre',
      order: 35,
      isOptional: true,
    },
  ],
  statusItems: [ReadingsStatus],
} satisfies Feature;
