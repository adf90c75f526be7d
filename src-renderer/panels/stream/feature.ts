import type { Feature } from '../../features/feature';
import { showPanel } from '../../store/layout';
import { StreamPanel } from './stream-panel';
import { useSearch } from './tree-state';

function find(): void {
  showPanel('stream');
  useSearch.setState({ wantsFocus: true });
}

export default {
  panels: [{ id: 'stream', title: 'Stream', component: StreamPanel, area: 'left', order: 0, shortcut: '$mod+Digit1' }],
  commands: [
    {
      id: 'stream.find',
      title: 'Find Syntax Element…',
      menu: 'Edit',
      section: '8 selection',
      shortcut: '$mod+KeyF',
      run: find,
    },
  ],
  keyHelp: {
    title: 'Stream tree and tables',
    keys: [
      ['Move', '↑ ↓ PgUp PgDn'],
      ['Close or open a row', '← →'],
      ['Show a match in the tree', 'Enter'],
      ["A row's actions", 'Shift+F10'],
    ],
  },
} satisfies Feature;
