import '../inspector/inspector.css';
import './annotations.css';
import { Tags } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { addressKey } from '@shared/inspect/syntax-address';
import { annotationsService } from '@shared/protocol/annotations';
import { Button } from '../../components/controls';
import { EmptyState, Pending } from '../../components/empty-state';
import { NoFrames, useFrameParams } from '../../components/frame';
import { Table, type Column } from '../../components/table';
import { useQuery } from '../../engine/use-query';
import { reportError } from '../../store/toasts';
import { Facts, Section, SyntaxLink } from '../inspector/parts';
import { entriesOf, type Entry } from './entries';
import { useAnnotations } from './store';

const MOST_LINKS = 12;

const COLUMNS: Column<Entry>[] = [
  {
    title: 'In force at this frame',
    width: 130,
    grows: true,
    value: ({ title }) => title,
    text: ({ title, facts }) => [title, ...facts.map((fact) => fact.join(': '))].join('; '),
    render: ({ title, colour }) => (
      <>
        {colour && <span className="swatch" style={{ background: colour }} />}
        {title}
      </>
    ),
  },
];

function Details({ entry, frame }: { entry: Entry; frame: number }): ReactNode {
  const addresses = entry.addresses.filter((address) => address !== undefined);
  const links = addresses.length > 0 && (
    <>
      {addresses.slice(0, MOST_LINKS).map((address) => (
        <SyntaxLink key={addressKey(address)} address={address} />
      ))}
      {addresses.length > MOST_LINKS && `and ${addresses.length - MOST_LINKS} more`}
    </>
  );
  return (
    <Section title={entry.title} note={`frame ${frame}`}>
      <div className="actions">
        {entry.actions.map(({ title, isDisabled, run }, i) => (
          <Button key={i} disabled={isDisabled} onClick={() => Promise.resolve().then(run).catch(reportError)}>
            {title}
          </Button>
        ))}
      </div>
      <Facts facts={{ ...Object.fromEntries(entry.facts), Syntax: links }} />
    </Section>
  );
}

export default function AnnotationsPanel(): ReactNode {
  const { chosen, isolated } = useAnnotations();
  const params = useFrameParams();
  const query = useQuery(annotationsService.frame, params);
  const { data } = query;
  const entries = useMemo(() => (data ? entriesOf(data, isolated) : []), [data, isolated]);
  if (!params) return <NoFrames />;
  if (!data) return <Pending query={query} />;
  const shown = entries.find(({ key }) => key === chosen) ?? entries[0];
  if (!shown)
    return (
      <EmptyState icon={Tags} title="This frame has no annotations">
        Scene objects, viewports, time codes, recovery points and the VUI are listed here where a stream has them.
      </EmptyState>
    );
  return (
    <div className="annotations">
      <Table
        label="Annotations"
        columns={COLUMNS}
        rows={entries}
        isSelected={(entry) => entry === shown}
        onSelect={({ key }) => useAnnotations.setState({ chosen: key })}
        onActivate={({ actions: [first] }) => first && !first.isDisabled && first.run()}
        menuOf={({ actions }) => actions}
      />
      <div className="inspector" tabIndex={0}>
        <Details entry={shown} frame={data.frame} />
      </div>
    </div>
  );
}
