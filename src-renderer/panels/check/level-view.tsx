import { useState, type ReactNode } from 'react';
import type { LimitUse } from '@shared/check/level/use';
import { describeExcess, describeFrameRate, type CheckReport, type ProfileReport } from '@shared/check/report';
import { formatCount } from '../../components/format';
import { Table, type Column } from '../../components/table';
import { selectFinding } from '../../store/selection';

const shareOf = ({ worst, limit }: LimitUse): number | undefined =>
  worst === undefined || limit === undefined ? undefined : worst / limit;

const count = (value: number | undefined, absent: string): ReactNode =>
  value === undefined ? <span className="muted">{absent}</span> : formatCount(value);

function Share({ use }: { use: LimitUse }): ReactNode {
  const share = shareOf(use);
  return (
    share !== undefined && (
      <span className={`level-share ${use.excess?.severity ?? ''}`}>
        <i style={{ width: `${Math.min(100, 100 * share)}%` }} />
        {share > 0 && share < 0.01 ? '<1' : formatCount(100 * share)}%
      </span>
    )
  );
}

const COLUMNS: Column<LimitUse>[] = [
  {
    title: 'Limit',
    width: 150,
    grows: true,
    value: ({ name, variable, clause }) => `${name} (${variable}, ${clause})`,
    render: (use) => <span className={use.excess?.severity}>{use.name}</span>,
  },
  {
    title: 'Worst',
    hint: "The stream's highest value. Projected points are counted once the video has been checked.",
    width: 104,
    isNumeric: true,
    value: ({ worst }) => worst,
    render: ({ worst }) => count(worst, '–'),
  },
  {
    title: 'Allowed',
    width: 110,
    isNumeric: true,
    value: ({ limit }) => limit,
    render: ({ limit }) => count(limit, 'unknown'),
  },
  { title: 'Used', width: 84, isNumeric: true, value: shareOf, render: (use) => <Share use={use} /> },
];

export function LevelView({ report, profile }: { report: CheckReport; profile: ProfileReport }): ReactNode {
  const { codecGroup, toolset, reconstruction, tier, level, lowestLevel, limits } = profile;
  const [chosen, setChosen] = useState<string>();
  const facts = {
    'Codec group': codecGroup,
    Toolset: toolset,
    Reconstruction: reconstruction,
    Tier: tier,
    Level: level,
  };

  const gravest = (['error', 'warning', 'note'] as const).find((severity) =>
    limits.some(({ excess }) => excess?.severity === severity),
  );
  const excesses = [...new Set(limits.map(describeExcess))].filter(Boolean);

  function onSelect({ id, place, name }: LimitUse): void {
    setChosen(id);
    if (place) selectFinding({ severity: 'note', rule: 'level.limit', message: name, ...place });
  }

  return (
    <>
      <dl className="check-facts" aria-label="Profile">
        {Object.entries(facts).map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
        <div title={`At ${describeFrameRate(report)}. Main tier: ${lowestLevel.main}; high tier: ${lowestLevel.high}.`}>
          <dt>Lowest level that fits</dt>
          <dd className={gravest ?? 'success'}>{lowestLevel[tier]}</dd>
        </div>
        <div>
          <dt>Rates at</dt>
          <dd>{describeFrameRate(report)}</dd>
        </div>
      </dl>
      <Table
        label="Level limits"
        columns={COLUMNS}
        rows={limits}
        isSelected={({ id }) => id === chosen}
        onSelect={onSelect}
      />
      {excesses.length > 0 && <p className="check-hint">An excess here is {excesses.join(', or ')}.</p>}
    </>
  );
}
