import { lazy } from 'react';
import type { Feature } from '../../features/feature';

export default {
  panels: [
    {
      id: 'text',
      title: 'Text',
      component: lazy(() => import('./text-panel')),
      area: 'left-bottom',
      order: 1,
      shortcut: '$mod+Digit8',
    },
  ],
} satisfies Feature;
