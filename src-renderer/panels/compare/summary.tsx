import type { ReactNode } from 'react';
import { STAGES, type Difference, type DiffReport } from '@shared/compare/report';
import { diffRows, notesOf, verdictOf } from '@shared/compare/tables';
import { compareService, type CompareSetting } from '@shared/protocol/compare';
import { Checkbox, Spacer } from '../../components/controls';
import { useQuery } from '../../engine/use-query';
import { select } from '../../store/selection';
import { setFrame } from '../../store/studio';
import { Notes, SaveReport, Working } from './parts';
import { useCompare } from './store';

const STATE_CLASSES = { same: 'success', different: 'error', incomplete: 'warning', 'not compared': 'muted' };
const MOST_LISTED = 400;
const SAMPLE_ZOOM = 16;

/** Shows a difference where it can best be seen. */
function reveal({ frame, stage, syntax, patch, sample }: Difference): void {
  setFrame(frame);
  if (patch) select({ patch });
  else if (syntax?.a) select({ syntax: syntax.a });
  if (stage === 'points') useCompare.setState({ tab: 'clouds' });
  else if (syntax && !patch) useCompare.setState({ tab: 'syntax', open: undefined });
  else if (sample) {
    const { video, map, plane, inPicture: picked } = sample;
    useCompare.setState({
      tab: 'pictures',
      picture: `${video} map ${map}`,
      plane,
      picked,
      framing: { ...picked, zoom: SAMPLE_ZOOM },
    });
  }
}

const Settings = ({ settings }: Pick<DiffReport, 'settings'>): ReactNode =>
  settings.length > 0 && (
    <table aria-label="Settings that differ">
      <thead>
        <tr>
          <th>Settings that differ</th>
          <th>A</th>
          <th>B</th>
        </tr>
      </thead>
      <tbody>
        {settings.map(({ place, name, a, b, frame }) => (
          <tr key={`${place} ${name}`}>
            <td>
              <span className="mono">{name}</span>{' '}
              <span className="muted">
                {place}
                {frame > 0 && `, from frame ${frame}`}
              </span>
            </td>
            <td className="mono">{a}</td>
            <td className="mono">{b}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );

const Differences = ({ differences }: Pick<DiffReport, 'differences'>): ReactNode =>
  differences.length > 0 && (
    <table aria-label="Differences">
      <thead>
        <tr>
          <th>First difference</th>
          <th>A</th>
          <th>B</th>
        </tr>
      </thead>
      <tbody>
        {differences.slice(0, MOST_LISTED).map((difference, i) => (
          <tr key={i}>
            <td>
              <button type="button" className="link" onClick={() => reveal(difference)}>
                Frame {difference.frame}, {difference.stage}
              </button>
              <div>{difference.subject}</div>
              {difference.detail && <div className="muted">{difference.detail}</div>}
            </td>
            <td className="mono">{difference.a}</td>
            <td className="mono">{difference.b}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );

export function Summary({ setting }: { setting: CompareSetting }): ReactNode {
  const all = useCompare((state) => state.listsAll);
  const query = useQuery(compareService.diff, { ...setting, all }, { isBackground: true });
  const report = query.isLoading ? undefined : query.data;
  if (!report) return <Working query={query} />;
  const unlisted = report.differences.length - MOST_LISTED;
  return (
    <>
      <div className="compare-summary" tabIndex={0}>
        <h3 role="status">{verdictOf(report)}</h3>
        <div className="compare-stages">
          {STAGES.map((stage) => (
            <span key={stage}>
              {stage} <b className={STATE_CLASSES[report.stages[stage]]}>{report.stages[stage]}</b>
            </span>
          ))}
          <Spacer />
          {!report.identical && (
            <Checkbox label="Every frame" value={all} onChange={(listsAll) => useCompare.setState({ listsAll })} />
          )}
          <SaveReport name="diff" report={report} rows={() => diffRows(report)} />
        </div>
        <Settings settings={report.settings} />
        <Differences differences={report.differences} />
      </div>
      <Notes
        notes={[
          ...(unlisted > 0 ? [`${unlisted} more differences are in the report that you can save.`] : []),
          ...notesOf(report),
        ]}
      />
    </>
  );
}
