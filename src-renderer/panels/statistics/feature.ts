import type { Feature } from '../../features/feature';
import { StatisticsPanel } from './statistics-panel';

export default {
  panels: [{ id: 'statistics', title: 'Statistics', component: StatisticsPanel, area: 'centre-bottom', order: 30 }],
} satisfies Feature;
