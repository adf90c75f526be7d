import type { ReactNode } from 'react';
import type { Finding } from '@shared/base/findings';
import { Pending } from '../components/empty-state';
import { plural } from '../components/format';
import { NoFrames } from '../components/frame';
import { showPanel } from '../store/layout';
import { useStudio } from '../store/studio';
import { sentenceOf } from '../store/toasts';
import { Notice } from './legend';

/** Fills a panel until its first frame is there, or says why none will come. */
export function NoFrame({ error }: { error: Error | undefined }): ReactNode {
  const hasFrames = useStudio((state) => (state.stream?.frameCount ?? 0) > 0);
  return hasFrames ? <Pending query={{ error }} /> : <NoFrames />;
}

const isOmission = ({ rule }: Finding): boolean => rule === 'frame.omitted';

/** Why a frame gives nothing to show. */
export function causeOf(findings: Finding[]): string {
  const first = findings.find(isOmission) ?? findings.find(({ severity }) => severity !== 'note');
  return first ? sentenceOf(first.message) : 'No sample is occupied, or all are filtered out.';
}

/** Says on top of a scene or a picture why it is empty, or what it lacks because a video is missing. */
export function Shortfall({
  findings,
  isEmpty,
  what,
}: {
  findings: Finding[];
  isEmpty: boolean;
  what: string;
}): ReactNode {
  const causes = findings.filter(({ severity, rule }) => severity !== 'note' && (isEmpty || rule.startsWith('video.')));
  if (!isEmpty && causes.length === 0) return null;
  return (
    <Notice title={isEmpty ? `No ${what} in this frame` : 'A video is missing or damaged'}>
      {causeOf([...findings.filter(isOmission), ...causes])}
      {causes.length > 1 && (
        <button type="button" className="link" onClick={() => showPanel('findings')}>
          {plural(causes.length - 1, 'more finding')}
        </button>
      )}
    </Notice>
  );
}
