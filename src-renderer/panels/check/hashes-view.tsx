import type { ReactNode } from 'react';
import type { HashTally } from '@shared/check/hash/verify';
import { EmptyState } from '../../components/empty-state';
import { Table, type Column } from '../../components/table';
import { useCheck } from './store';

type Outcome = 'matched' | 'failed' | 'unchecked';

export const outcomeColumn = <Row extends Record<Outcome, number>>(
  title: string,
  key: Outcome,
  hint: string,
  className: string,
): Column<Row> => ({
  title,
  hint,
  width: 74,
  isNumeric: true,
  value: (tally) => tally[key],
  render: (tally) => <span className={tally[key] > 0 ? className : 'muted'}>{tally[key]}</span>,
});

const TYPES: Record<string, string> = { md5: 'MD5', crc: 'CRC' };

const COLUMNS: Column<HashTally>[] = [
  { title: 'Hashes of', width: 120, grows: true, value: ({ subject }) => subject },
  { title: 'Type', width: 70, value: ({ type }) => TYPES[type] ?? type },
  {
    title: 'Form',
    hint: 'Atlas hashes follow either the standard or TMC2',
    width: 52,
    value: ({ form }) => form,
  },
  outcomeColumn('Matched', 'matched', 'Frames or pictures', 'success'),
  outcomeColumn('Failed', 'failed', 'Each is a finding', 'error'),
  outcomeColumn(
    'Unchecked',
    'unchecked',
    'Pictures that could not be decoded, or whose hash covers samples that are cropped away',
    'warning',
  ),
];

export function HashesView({ hashes }: { hashes: HashTally[] }): ReactNode {
  const isDecoded = useCheck((state) => state.isDecoded);
  const hint = !isDecoded && 'Check video decodes the pictures, and verifies the hashes that they have.';
  if (hashes.length === 0)
    return (
      <EmptyState title={isDecoded ? 'The stream has no hash SEI messages' : 'The atlas data has no hash SEI messages'}>
        {hint}
      </EmptyState>
    );
  return (
    <>
      <Table label="Hashes" columns={COLUMNS} rows={hashes} />
      {hint && <p className="check-hint">{hint}</p>}
    </>
  );
}
