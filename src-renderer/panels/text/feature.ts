import { lazy } from 'react';
import type { Feature } from '../../features/feature';
import { showPanel } from '../../store/layout';
import { useTextMode } from './store';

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
  commands: [
    {
      id: 'text.edit',
      title: 'Edit as a Document',
      menu: 'Edit',
      section: '3 patches',
      shortcut: 'Shift+F2',
      run() {
        useTextMode.setState({ isEditing: true, wantsFocus: true });
        showPanel('text');
      },
    },
  ],
} satisfies Feature;
