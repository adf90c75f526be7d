import { lazy } from 'react';
import type { Feature } from '../../features/feature';

export default {
  panels: [
    {
      id: 'atlas',
      title: 'Atlas',
      component: lazy(() => import('./panel')),
      area: 'centre',
      order: 0,
      shortcut: '$mod+Digit2',
    },
  ],
} satisfies Feature;
