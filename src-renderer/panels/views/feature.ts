import type { Feature } from '../../features/feature';
import { ViewsPanel } from './views-panel';

export default {
  panels: [
    {
      id: 'views',
      title: 'Views',
      component: ViewsPanel,
      area: 'centre-bottom',
      order: 1,
      needsViews: true,
      shortcut: '$mod+Digit5',
    },
  ],
} satisfies Feature;
