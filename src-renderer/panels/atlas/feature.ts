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
  keyHelp: {
    title: 'Atlas and pruned views',
    keys: [
      ['Zoom', 'Wheel, +, -'],
      ['Fit; actual size', '0, 1'],
      ['Frame the selected patch', 'F'],
      ['Pan', 'Drag, Shift+Arrows'],
      ['Select a sample', 'Click, Enter'],
      ['Move the selected sample', 'Arrows'],
      ['Menu of a sample; copy the picture', 'Right click, Shift+F10'],
    ],
  },
} satisfies Feature;
