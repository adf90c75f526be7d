import { useState, type ReactNode } from 'react';
import { CLOUD_MEASURES, type CloudFigures } from '@shared/compare/metrics/cloud-metrics';
import type { Figure } from '@shared/compare/metrics/psnr';
import type { MetricsReport, PictureMetrics } from '@shared/compare/report';
import { measuresIn, metricsRows, notesOf } from '@shared/compare/tables';
import { compareService, type CompareSetting } from '@shared/protocol/compare';
import { NumberField, Select, Spacer, Toolbar } from '../../components/controls';
import { EmptyState } from '../../components/empty-state';
import { Table, type Column } from '../../components/table';
import { useQuery } from '../../engine/use-query';
import { baseName } from '../../store/session';
import { setFrame, useStudio } from '../../store/studio';
import { reportError } from '../../store/toasts';
import { Notes, psnrColumn, SaveReport, Working } from './parts';
import { chooseNormals, useCompare } from './store';

interface Row {
  /** Absent for the mean. */
  frame?: number;
  figures: (Figure | undefined)[];
}

interface Sheet {
  title: string;
  columns: string[];
  rows: Row[];
}

const DIRECTIONS = { symmetric: 'symmetric', aToB: 'A→B', bToA: 'B→A' } as const;

function cloudSheets({ clouds }: MetricsReport): Sheet[] {
  const measures = measuresIn(clouds?.mean ?? {});
  if (!clouds || measures.length === 0) return [];
  const listed = (figures: CloudFigures): Row['figures'] => measures.map((measure) => figures[measure]);
  return (Object.keys(DIRECTIONS) as (keyof typeof DIRECTIONS)[]).map((direction) => ({
    title: `Clouds, ${DIRECTIONS[direction]}`,
    columns: measures.map((measure) => CLOUD_MEASURES[measure]),
    rows: [
      ...(direction === 'symmetric' ? [{ figures: listed(clouds.mean) }] : []),
      ...clouds.frames.map((frame) => ({ frame: frame.frame, figures: listed(frame[direction]) })),
    ],
  }));
}

function pictureSheet({ name, frames, mean }: PictureMetrics, isView: boolean): Sheet {
  const planes = (isView ? ['Y', 'Cb', 'Cr'] : ['Plane 0', 'Plane 1', 'Plane 2']).slice(0, mean.length);
  const listed = (figures: PictureMetrics['mean']): Row['figures'] => [
    ...figures,
    ...figures.map(({ weighted }) => weighted),
  ];
  return {
    title: isView ? `View ${name}` : name,
    columns: [...planes, ...(isView ? planes.map((plane) => `WS ${plane}`) : [])],
    rows: [
      { figures: listed(mean) },
      ...frames.map(({ frame, planes: figures }) => ({ frame, figures: listed(figures) })),
    ],
  };
}

function SheetTable({ sheet }: { sheet: Sheet }): ReactNode {
  const current = useStudio((state) => state.frame);
  const columns: Column<Row>[] = [
    {
      title: 'Frame',
      width: 58,
      isNumeric: true,
      value: ({ frame }) => frame ?? -1,
      text: ({ frame }) => frame ?? 'mean',
      render: ({ frame }) => frame ?? 'mean',
    },
    ...sheet.columns.map((title, i) => psnrColumn<Row>(title, ({ figures }) => figures[i])),
  ];
  return (
    <Table
      label="PSNR by frame"
      columns={columns}
      rows={sheet.rows}
      isSelected={({ frame }) => frame === current}
      onSelect={({ frame }) => frame !== undefined && setFrame(frame)}
    />
  );
}

/** Where D2 takes its normals from. */
function NormalsControl(): ReactNode {
  const normals = useCompare((state) => state.normals);
  const isEstimated = useCompare((state) => state.measure === 'd2');
  return (
    <>
      <span className="muted">Normals</span>
      <Select<'own' | 'estimated' | 'given' | 'open' | 'folder'>
        label="Normals"
        value={normals ? 'given' : isEstimated ? 'estimated' : 'own'}
        options={[
          ['own', "The clouds' own"],
          ['estimated', 'Estimated'],
          ...(normals ? [['given', baseName(normals)] as const] : []),
          ['open', 'From a file…'],
          ['folder', 'From a folder…'],
        ]}
        onChange={(value) => {
          if (value === 'open' || value === 'folder') chooseNormals(value).catch(reportError);
          else if (value !== 'given')
            useCompare.setState({ normals: undefined, measure: value === 'own' ? 'd1' : 'd2' });
        }}
      />
    </>
  );
}

export function Metrics({ setting }: { setting: CompareSetting }): ReactNode {
  const peak = useCompare((state) => state.peak);
  const estimateNormals = useCompare((state) => state.measure === 'd2');
  const normals = useCompare((state) => state.normals);
  const query = useQuery(
    compareService.metrics,
    { ...setting, peak, estimateNormals, normals },
    { isBackground: true },
  );
  const [title, setTitle] = useState('');
  const report = query.isLoading ? undefined : query.data;
  if (!report)
    return (
      <>
        {normals !== undefined && query.error && (
          <Toolbar>
            <NormalsControl />
          </Toolbar>
        )}
        <Working query={query} />
      </>
    );
  const ofClouds = cloudSheets(report);
  const sheets = [
    ...ofClouds,
    ...report.views.map((view) => pictureSheet(view, true)),
    ...report.videos.map((video) => pictureSheet(video, false)),
  ];
  const sheet = sheets.find((each) => each.title === title) ?? sheets[0];
  return (
    <>
      {sheet && (
        <Toolbar>
          <Select
            label="Figures"
            value={sheet.title}
            options={sheets.map((each) => [each.title, each.title])}
            onChange={(value) => setTitle(value)}
          />
          {ofClouds.includes(sheet) && (
            <>
              <span className="muted">Peak</span>
              <NumberField
                label="Peak"
                value={report.clouds!.peak}
                min={0.001}
                step={0.5}
                onChange={(value) => useCompare.setState({ peak: value })}
              />
              <NormalsControl />
            </>
          )}
          <Spacer />
          <span className="muted">PSNR in dB</span>
          <SaveReport name="metrics" report={report} rows={() => metricsRows(report)} />
        </Toolbar>
      )}
      {sheet ? <SheetTable sheet={sheet} /> : <EmptyState title="Nothing could be measured" />}
      <Notes notes={[...notesOf(report), ...report.formulas]} />
    </>
  );
}
