import type { Feature } from '../../features/feature';
import { HexPanel } from './hex-panel';

export default {
  panels: [{ id: 'hex', title: 'Hex', component: HexPanel, area: 'left-bottom', order: 0, shortcut: '$mod+Digit7' }],
  keyHelp: {
    title: 'Hex',
    keys: [
      ['Move by a byte or a line', '← → ↑ ↓'],
      ['Move by a bit', 'Shift+← →'],
    ],
  },
} satisfies Feature;
