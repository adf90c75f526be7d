import type { Feature } from '../../features/feature';
import { shortcutLabel } from '../../features/shortcuts';
import { showPanel } from '../../store/layout';
import { exportMatches, stepMatch, useSearch } from './search';
import { StreamPanel } from './stream-panel';

function find(): void {
  showPanel('stream');
  useSearch.setState({ wantsFocus: 'field', isListed: true });
}

const ofMatches = {
  menu: 'Go',
  section: '5 matches',
  isEnabled: () => useSearch.getState().query.trim() !== '',
} as const;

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
    { id: 'match.previous', title: 'Previous Match', ...ofMatches, shortcut: 'Shift+F3', run: () => stepMatch(-1) },
    { id: 'match.next', title: 'Next Match', ...ofMatches, shortcut: 'F3', run: () => stepMatch(1) },
    {
      id: 'match.plot',
      title: 'Plot the Matches over Frames',
      ...ofMatches,
      run() {
        useSearch.setState(({ isPlotted }) => ({ isPlotted: !isPlotted }));
        showPanel('stream');
      },
    },
    { id: 'match.export', title: 'Save the Matches as CSV…', ...ofMatches, run: exportMatches },
  ],
  keyHelp: {
    title: 'Stream tree and tables',
    keys: [
      ['Move', '↑ ↓ PgUp PgDn'],
      ['Close or open a row', '← →'],
      ['Show a match in the tree', 'Enter'],
      ['Context menu', 'Shift+F10'],
      ['Copy a table', shortcutLabel('$mod+KeyC')],
    ],
  },
} satisfies Feature;
