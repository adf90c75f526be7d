import { lazy } from 'react';
import { REPORT_FORMATS } from '@shared/check/report';
import type { Feature } from '../../features/feature';
import { showPanel } from '../../store/layout';
import { FindingCounts, VideoChecked } from './finding-counts';
import { followShownFrames } from './shown-frames';
import { checkAgain, exportPage, exportReport, followRevisions, FORMATS, useStrict } from './store';
import './check.css';

export default {
  panels: [
    {
      id: 'findings',
      title: 'Findings',
      component: lazy(() => import('./findings-panel')),
      area: 'centre-bottom',
      order: 20,
      shortcut: '$mod+Digit6',
    },
    {
      id: 'conformance',
      title: 'Conformance',
      component: lazy(() => import('./conformance-panel')),
      area: 'centre',
      order: 30,
    },
  ],
  commands: [
    {
      id: 'check.video',
      title: 'Check with Decoded Video',
      menu: 'Tools',
      section: 'check',
      shortcut: 'F7',
      run() {
        showPanel('findings');
        return checkAgain(true);
      },
    },
    {
      id: 'check.strict',
      title: 'Toggle Strict Check',
      menu: 'Tools',
      section: 'check',
      run: () => useStrict.setState(({ isStrict }) => ({ isStrict: !isStrict })),
    },
    { id: 'check.report', title: 'Save a Report for a Bug…', menu: 'Tools', section: 'check', run: exportPage },
    ...REPORT_FORMATS.map((format) => ({
      id: `check.export-${format}`,
      title: `Export Check Report as ${FORMATS[format].title}…`,
      run: () => exportReport(format),
    })),
  ],
  statusItems: [FindingCounts, VideoChecked],
  setUp() {
    followRevisions();
    followShownFrames();
  },
} satisfies Feature;
