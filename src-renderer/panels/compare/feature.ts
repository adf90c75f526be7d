import { lazy } from 'react';
import type { Feature } from '../../features/feature';
import { chooseOther, compareWith } from './store';

const inMenu = { menu: 'Tools', section: 'compare' } as const;

export default {
  panels: [{ id: 'compare', title: 'Compare', component: lazy(() => import('./panel')), area: 'centre', order: 8 }],
  commands: [
    {
      id: 'compare.file',
      title: 'Compare with a File…',
      ...inMenu,
      shortcut: '$mod+KeyD',
      run: () => chooseOther('open'),
    },
    { id: 'compare.folder', title: 'Compare with a Folder…', ...inMenu, run: () => chooseOther('folder') },
    {
      id: 'compare.original',
      title: 'Compare with the Unedited Stream',
      ...inMenu,
      isEnabled: ({ stream }) => stream?.isEdited ?? false,
      run: () => compareWith('original'),
    },
  ],
} satisfies Feature;
