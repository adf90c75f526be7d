import { useMemo, type ReactNode } from 'react';
import type { SideName } from '@shared/compare/metrics/cloud-metrics';
import { patchesOf, type DisplayCloud } from '@shared/inspect/display/cloud';
import type { ComparedClouds, CompareSetting } from '@shared/protocol/compare';
import type { Point } from '@shared/space/box';
import type { Camera } from '@shared/space/camera';
import { Checkbox, Spacer, Toolbar } from '../../components/controls';
import { BusyBar, EmptyState, Pending } from '../../components/empty-state';
import { formatCount, plural } from '../../components/format';
import type { Colouring } from '../../graphics/cloud/material';
import { pickPoint } from '../../graphics/cloud/pick';
import { CloudPoints } from '../../graphics/cloud/points';
import { Stage } from '../../graphics/cloud/stage';
import { ScaleLegend } from '../../graphics/legend';
import { select, useDrawnSelection } from '../../store/selection';
import { homeOf, layoutOf } from '../scene/layout';
import { stylesOf } from '../scene/styles';
import { errorNotesOf, errorScaleOf, MeasureControls, useErrors } from './errors';
import { FlickerControls } from './flicker';
import { Notes, psnrText } from './parts';
import { useCompare } from './store';

/** A cloud without patches, and not of voxels, is taken to have this many points to its longest side. */
const POINTS_ACROSS = 600;

function sampleSizeOf({ positions, bounds }: DisplayCloud): number {
  if (positions instanceof Uint16Array || !bounds) return 1;
  return Math.max(...bounds.max.map((high, axis) => high - bounds.min[axis]!)) / POINTS_ACROSS;
}

function CloudPane({
  data,
  clouds,
  side,
}: {
  data: ComparedClouds;
  clouds: Record<SideName, DisplayCloud>;
  side: SideName;
}): ReactNode {
  const [cloud, metadata] = [clouds[side], data.metadata[side]];
  const selection = useDrawnSelection();
  const showsTexture = useCompare((state) => state.showsTexture);
  const measure = useCompare((state) => state.measure);
  const colouring = useMemo(
    (): Colouring => (showsTexture || !cloud.values ? { by: 'texture' } : { by: 'value', scale: errorScaleOf(data) }),
    [showsTexture, cloud, data],
  );
  // The tint of a selected patch would pass for an error.
  const styles = useMemo(
    () =>
      metadata &&
      stylesOf(metadata, side === 'a' && showsTexture ? selection : {}, {
        colourBy: 'texture',
        hidden: [],
        isIsolating: false,
      }),
    [metadata, side, selection, showsTexture],
  );
  const scene = { metadata: data.metadata.a, cloud: clouds.a, findings: [] };
  const psnr = data.metrics?.frames[0]?.[side === 'a' ? 'aToB' : 'bToA'][measure]?.psnr;

  async function pick(at: Point, camera: Camera): Promise<void> {
    const point = await pickPoint(cloud, camera, at, () => false);
    if (point === undefined || !cloud.origins) return select({});
    const { atlas, patch } = patchesOf(data.metadata.a)[cloud.origins.slots[point]!]!;
    const [x, y] = cloud.origins.samples.subarray(2 * point);
    select({ sample: { atlas, x: x!, y: y!, aux: patch.isAuxiliary }, patch: { atlas, index: patch.index } });
  }

  return (
    <section className="picture-pane" aria-label={`Cloud ${side.toUpperCase()}`}>
      <header>
        <span>{side.toUpperCase()}</span>
        <span className="muted ellipsis">
          {cloud.count < cloud.wholeCount && `${formatCount(cloud.count)} of `}
          {plural(cloud.wholeCount, 'point')}
          {psnr !== undefined && ` · ${side === 'a' ? 'A→B' : 'B→A'} ${psnrText(psnr)} dB`}
        </span>
      </header>
      <Stage
        label={`Cloud ${side.toUpperCase()} in 3D`}
        rig={useCompare}
        home={(aspect) => homeOf(scene, layoutOf(scene), aspect)}
        onPick={side === 'a' ? pick : undefined}
      >
        <CloudPoints cloud={cloud} colouring={colouring} styles={styles} size={styles ? 1 : sampleSizeOf(cloud)} />
      </Stage>
    </section>
  );
}

export function Clouds({ setting }: { setting: CompareSetting }): ReactNode {
  const { data, error, isLoading } = useErrors(setting);
  const showsTexture = useCompare((state) => state.showsTexture);
  const inTurn = useCompare(({ flicker, side }) => flicker && side);
  if (!data) return <Pending query={{ error }} />;
  const { clouds } = data;
  return (
    <>
      <Toolbar>
        <MeasureControls data={data} />
        <Checkbox
          label="Own colours"
          value={showsTexture}
          onChange={(value) => useCompare.setState({ showsTexture: value })}
        />
        <FlickerControls />
        <Spacer />
        {!showsTexture && clouds?.a.values && <ScaleLegend scale={errorScaleOf(data)} />}
      </Toolbar>
      <BusyBar isBusy={isLoading} />
      {clouds ? (
        <div className="compare-clouds">
          <CloudPane data={data} clouds={clouds} side={inTurn ?? 'a'} />
          {!inTurn && <CloudPane data={data} clouds={clouds} side="b" />}
        </div>
      ) : (
        <EmptyState title="There is no pair of clouds to show" />
      )}
      <Notes notes={errorNotesOf(data)} />
    </>
  );
}
