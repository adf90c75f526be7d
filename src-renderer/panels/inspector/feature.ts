import type { Feature } from '../../features/feature';
import { InspectorPanel } from './inspector-panel';

export default {
  panels: [
    {
      id: 'inspector',
      title: 'Inspector',
      component: InspectorPanel,
      area: 'right-bottom',
      order: 0,
      shortcut: '$mod+Digit9',
    },
  ],
} satisfies Feature;
