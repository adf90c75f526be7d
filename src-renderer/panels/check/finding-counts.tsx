import type { ReactNode } from 'react';
import { countFindings, describeCounts } from '@shared/check/report';
import { formatCount } from '../../components/format';
import { SeverityIcon } from '../../components/severity';
import { showPanel } from '../../store/layout';
import { useStudio } from '../../store/studio';

/** For the status bar. */
export function FindingCounts(): ReactNode {
  const counts = countFindings(useStudio((state) => state.findings));
  const isOpen = useStudio((state) => state.stream !== undefined);
  const shown = (['error', 'warning'] as const).filter((severity) => counts[severity] > 0);
  return (
    isOpen &&
    shown.length > 0 && (
      <button type="button" className="tool" title={describeCounts(counts)} onClick={() => showPanel('findings')}>
        {shown.map((severity) => (
          <span key={severity}>
            <SeverityIcon severity={severity} /> {formatCount(counts[severity])}
          </span>
        ))}
      </button>
    )
  );
}
