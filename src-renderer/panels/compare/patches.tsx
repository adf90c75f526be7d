import { useMemo, type ReactNode } from 'react';
import { CLOUD_MEASURES } from '@shared/compare/metrics/cloud-metrics';
import type { CloudFrameMetrics } from '@shared/compare/report';
import { measuresIn } from '@shared/compare/tables';
import type { ComparedClouds, CompareSetting } from '@shared/protocol/compare';
import { Spacer, Toolbar } from '../../components/controls';
import { BusyBar, EmptyState, Pending } from '../../components/empty-state';
import { Table, type Column } from '../../components/table';
import { ScaleLegend } from '../../graphics/legend';
import type { Pane } from '../../graphics/picture/pane';
import { PictureView } from '../../graphics/picture/picture-view';
import { scalarRaster } from '../../graphics/picture/raster';
import { select } from '../../store/selection';
import { useStudio } from '../../store/studio';
import { ownerOf } from '../atlas/samples';
import { errorNotesOf, errorScaleOf, MeasureControls, useErrors } from './errors';
import { Notes, psnrColumn } from './parts';
import { useCompare } from './store';

type Row = NonNullable<CloudFrameMetrics['patches']>[number];

const OUTLINE = { colour: 'rgb(255 255 255 / 0.25)' };

function ErrorAtlas({ data }: { data: ComparedClouds }): ReactNode {
  const selection = useStudio((state) => state.selection);
  const framing = useCompare((state) => state.atlasFraming);
  const rasters = useMemo(
    () => data.maps.map((map) => scalarRaster(map.values, map, errorScaleOf(data), 'error')),
    [data],
  );
  const panes = data.maps.map(({ atlas: id, isAuxiliary, width, height }, i): Pane => {
    const atlas = data.metadata.a.atlases.find(({ atlasId }) => atlasId === id)!;
    const patches = atlas.patches.filter((patch) => patch.isAuxiliary === isAuxiliary);
    const chosen = patches.find(({ index }) => id === selection.patch?.atlas && index === selection.patch.index);
    const { sample } = selection;
    return {
      key: String(i),
      title: `Atlas ${id}${isAuxiliary ? ', auxiliary' : ''}`,
      width,
      height,
      layers: [{ raster: rasters[i]! }],
      overlay(painter) {
        for (const { box } of patches) painter.outline(box, OUTLINE);
        if (chosen) painter.highlight(chosen.box);
      },
      picked: sample?.atlas === id && (sample.aux ?? false) === isAuxiliary ? sample : undefined,
      onPick: (at) => select({ sample: { atlas: id, ...at, ...(isAuxiliary && { aux: true }) } }),
      describe: (at) => [['patch', ownerOf(atlas, at, isAuxiliary)?.index ?? 'none']],
    };
  });
  return (
    <PictureView panes={panes} framing={framing} onFrame={(atlasFraming) => useCompare.setState({ atlasFraming })} />
  );
}

function PatchTable({ data }: { data: ComparedClouds }): ReactNode {
  const selected = useStudio((state) => state.selection.patch);
  const rows = data.metrics?.frames[0]?.patches?.filter(({ side }) => side === 'a') ?? [];
  const columns: Column<Row>[] = [
    ...(data.metadata.a.atlases.length > 1
      ? [{ title: 'Atlas', width: 50, isNumeric: true, value: ({ atlas }: Row) => atlas }]
      : []),
    { title: 'Patch', width: 54, isNumeric: true, value: ({ patch }) => patch },
    { title: 'Points', width: 66, isNumeric: true, value: ({ points }) => points },
    ...measuresIn(rows[0]?.figures ?? {}).map((measure) =>
      psnrColumn<Row>(CLOUD_MEASURES[measure], ({ figures }) => figures[measure]),
    ),
  ];
  return (
    <Table
      label="PSNR by patch"
      columns={columns}
      rows={rows}
      isSelected={({ atlas, patch }) => atlas === selected?.atlas && patch === selected.index}
      onSelect={({ atlas, patch }) => select({ patch: { atlas, index: patch } })}
    />
  );
}

export function Patches({ setting }: { setting: CompareSetting }): ReactNode {
  const { data, error, isLoading } = useErrors(setting);
  if (!data) return <Pending query={{ error }} />;
  const hasErrors = data.maps.length > 0;
  return (
    <>
      <Toolbar>
        <MeasureControls data={data} />
        {hasErrors && <span className="muted">A→B, PSNR in dB at peak {data.metrics?.peak}</span>}
        <Spacer />
        {hasErrors && <ScaleLegend scale={errorScaleOf(data)} />}
      </Toolbar>
      <BusyBar isBusy={isLoading} />
      {hasErrors ? (
        <div className="compare-patches">
          <div>
            <ErrorAtlas data={data} />
          </div>
          <div>
            <PatchTable data={data} />
          </div>
        </div>
      ) : (
        <EmptyState title="This error cannot be measured" />
      )}
      <Notes notes={errorNotesOf(data)} />
    </>
  );
}
