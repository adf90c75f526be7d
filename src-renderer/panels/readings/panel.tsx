import './readings.css';
import { useState, type ReactNode } from 'react';
import { READINGS, type ReadingDecision } from '@shared/atlas/readings';
import { sessionService } from '@shared/protocol/session';
import { Button, Checkbox, Spacer, Toolbar } from '../../components/controls';
import { EmptyState, Pending } from '../../components/empty-state';
import { SeverityIcon } from '../../components/severity';
import { useQuery } from '../../engine/use-query';
import { runCommand } from '../../features/commands';
import { sentenceOf } from '../../store/toasts';

const BASES: Record<ReadingDecision['basis'], string> = {
  given: 'Given by you',
  evidence: 'From evidence',
  marks: "From an encoder's marks",
  assumed: 'Assumed',
  unused: 'Unused',
};

function Reading({ name, value, basis, evidence, isDoubtful, flag }: ReadingDecision): ReactNode {
  const { title, about, clause, values } = READINGS[name];
  return (
    <tr>
      <th scope="row" title={`${sentenceOf(about)} On the command line: ${flag}`}>
        {title} <div className="muted">{clause}</div>
      </th>
      <td>
        {(values as Record<string, string>)[value]}
        <div className={isDoubtful ? 'warning' : 'muted'}>
          {isDoubtful && <SeverityIcon severity="warning" />} {BASES[basis]}
          {isDoubtful && ', and in doubt'}
          {basis === 'given' ? '.' : `: ${evidence}.`}
        </div>
      </td>
    </tr>
  );
}

export default function ReadingsPanel(): ReactNode {
  const query = useQuery(sessionService.readings, {}, { isBackground: true });
  const [showsUnused, setShowsUnused] = useState(false);
  if (!query.data) return <Pending query={query} />;
  const unused = query.data.filter(({ basis }) => basis === 'unused');
  const shown = [
    ...query.data.filter((each) => !unused.includes(each)).sort((a, b) => Number(b.isDoubtful) - Number(a.isDoubtful)),
    ...(showsUnused ? unused : []),
  ];
  return (
    <>
      <Toolbar>
        <Checkbox
          label={`Also the ${unused.length} that change nothing`}
          value={showsUnused}
          onChange={setShowsUnused}
        />
        <Spacer />
        <Button onClick={() => runCommand('file.settings')}>Override…</Button>
      </Toolbar>
      {shown.length === 0 ? (
        <EmptyState title="No reading changes this stream">
          A reading is a choice of meaning where the standard and a reference program differ.
        </EmptyState>
      ) : (
        <div className="readings" tabIndex={0}>
          <table aria-label="Readings">
            <tbody>
              {shown.map((decision) => (
                <Reading key={decision.name} {...decision} />
              ))}
            </tbody>
          </table>
        </div>
      )}
    </>
  );
}
