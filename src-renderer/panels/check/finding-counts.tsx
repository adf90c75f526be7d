import type { ReactNode } from 'react';
import { countFindings, describeCounts } from '@shared/check/report';
import { formatCount, plural } from '../../components/format';
import { SeverityIcon } from '../../components/severity';
import { runCommand } from '../../features/commands';
import { showPanel } from '../../store/layout';
import { useStudio } from '../../store/studio';
import { useVerified } from './shown-frames';
import { useCheck } from './store';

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

/** How far the video has been checked: a few words, and the whole of it. */
export function useVideoChecked(): { text: string; details: string; isWhole: boolean } | undefined {
  const stream = useStudio((state) => state.stream);
  const isDecoded = useCheck((state) => state.isDecoded);
  const verified = useVerified();
  if (!stream?.frameCount) return undefined;
  const { frameCount, hashes } = verified.revision === stream.revision ? verified : useVerified.getInitialState();
  const isWhole = isDecoded || frameCount === stream.frameCount;
  const { matched, failed, absent } = hashes;
  const lacking = absent === 0 ? '' : matched + failed === 0 ? ', no hashes' : ', some without a hash';
  const scope = isWhole ? 'all frames' : `${formatCount(frameCount)} of ${plural(stream.frameCount, 'frame')}`;
  const details = [
    matched + failed > 0 && `Picture hashes: ${formatCount(matched)} right, ${formatCount(failed)} wrong.`,
    absent > 0 &&
      `${plural(absent, 'picture has', 'pictures have')} no hash, so damage that still decodes goes unseen.`,
    !isWhole && 'Each frame is checked as it is shown. Check video (F7) does the others.',
  ];
  return { text: `Pictures checked in ${scope}${lacking}`, details: details.filter(Boolean).join(' '), isWhole };
}

/** For the status bar. */
export function VideoChecked(): ReactNode {
  const checked = useVideoChecked();
  return (
    checked && (
      <button
        type="button"
        className="tool decoder"
        title={checked.details}
        onClick={() => (checked.isWhole ? showPanel('findings') : runCommand('check.video'))}
      >
        <span className="ellipsis">{checked.text}</span>
      </button>
    )
  );
}
