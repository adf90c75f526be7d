import { useMemo, useState, type ReactNode } from 'react';
import { strictly } from '@shared/check/report';
import { Select, Spacer, Toggle, Toolbar } from '../../components/controls';
import { EmptyState } from '../../components/empty-state';
import { setFrame, useStudio } from '../../store/studio';
import { CheckControls } from './check-controls';
import { HashesView } from './hashes-view';
import { HrdView } from './hrd-view';
import { LevelView } from './level-view';
import { LogsView } from './logs-view';
import { useCheck, useStrict } from './store';
import { Unchecked } from './unchecked';

const VIEWS = ['Level', 'Hashes', 'HRD', 'Logs'] as const;

export default function ConformancePanel(): ReactNode {
  const lenient = useCheck((state) => state.report);
  const { isStrict } = useStrict();
  const report = useMemo(() => (lenient && isStrict ? strictly(lenient) : lenient), [lenient, isStrict]);
  const [view, setView] = useState<(typeof VIEWS)[number]>('Level');
  const profiles = report?.profiles ?? [];
  const index = useStudio(({ frame }) =>
    Math.max(
      0,
      profiles.findLastIndex(({ firstFrame }) => firstFrame <= frame),
    ),
  );
  const profile = profiles[index];
  const runs = profiles.map(
    ({ firstFrame, frameCount }, i) => [i, `Frames ${firstFrame}–${firstFrame + frameCount - 1}`] as const,
  );
  return (
    <>
      <Toolbar>
        {VIEWS.map((name) => (
          <Toggle key={name} label={name} value={name === view} onChange={() => setView(name)} />
        ))}
        {runs.length > 1 && (view === 'Level' || view === 'HRD') && (
          <Select
            label="Frames with one profile and level"
            value={index}
            options={runs}
            onChange={(i) => setFrame(profiles[i]!.firstFrame)}
          />
        )}
        <Spacer />
        <CheckControls />
      </Toolbar>
      {!report ? (
        <Unchecked />
      ) : view === 'Hashes' ? (
        <HashesView hashes={report.hashes} />
      ) : view === 'Logs' ? (
        <LogsView comparison={report.logs} />
      ) : !profile ? (
        <EmptyState title="The stream has no usable V3C parameter set" />
      ) : view === 'Level' ? (
        <LevelView report={report} profile={profile} />
      ) : (
        <HrdView report={report} tests={profile.hrd} />
      )}
    </>
  );
}
