import { lazy } from 'react';
import type { Feature } from '../../features/feature';
import { useStudio } from '../../store/studio';
import { lookThrough } from './store';

export default {
  panels: [
    {
      id: 'viewport',
      title: 'Viewport',
      component: lazy(() => import('./panel')),
      area: 'right',
      order: 1,
      needsViews: true,
    },
  ],
  commands: [
    {
      id: 'viewport.look-through',
      title: 'Look Through the Selected View',
      menu: 'View',
      section: 'scene',
      shortcut: 'KeyL',
      isEnabled: ({ selection }) => selection.view !== undefined,
      run: () => lookThrough(useStudio.getState().selection.view!),
    },
  ],
  keyHelp: {
    title: 'Viewport',
    keys: [
      ['Look round', 'Drag, Arrows'],
      ['Fly', 'W, A, S, D, Q, E'],
      ['Back to the view', '0'],
      ['Select the sample of a pixel', 'Click, Enter'],
    ],
  },
} satisfies Feature;
