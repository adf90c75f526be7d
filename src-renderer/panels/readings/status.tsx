import type { ReactNode } from 'react';
import { sessionService } from '@shared/protocol/session';
import { useQuery } from '../../engine/use-query';
import { showPanel } from '../../store/layout';

/** For the status bar. Readings that the user has given hold for every stream, so they are never out of sight. */
export function ReadingsStatus(): ReactNode {
  const { data } = useQuery(sessionService.readings, {}, { isBackground: true });
  if (!data?.length) return null;
  const doubtful = data.filter(({ isDoubtful }) => isDoubtful).length;
  const given = data.filter(({ basis }) => basis === 'given').length;
  const counts = [doubtful > 0 && `${doubtful} in doubt`, given > 0 && `${given} given`].filter(Boolean).join(', ');
  return (
    <button
      type="button"
      className="tool"
      title="How the stream is read where the standard and a reference program differ"
      onClick={() => showPanel('readings')}
    >
      <span className={doubtful > 0 ? 'warning' : undefined}>Readings{counts && `: ${counts}`}</span>
    </button>
  );
}
