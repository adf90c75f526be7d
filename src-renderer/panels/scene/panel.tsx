import { memo, Suspense, useMemo, type KeyboardEvent, type ReactNode } from 'react';
import { Matrix4, Vector3 } from 'three';
import type { View } from '@shared/atlas/view';
import { mapOf, patchesOf, pointOfSample, positionOf } from '@shared/inspect/display/cloud';
import { displayService, type SceneFrame } from '@shared/protocol/display';
import { alongAxes, type Axes as WorldAxes } from '@shared/space/axes';
import { boundsOf } from '@shared/space/bounds';
import type { Point } from '@shared/space/box';
import { viewPoint, type Camera } from '@shared/space/camera';
import { BusyBar } from '../../components/empty-state';
import { contributions } from '../../features/feature';
import { Segments, Tag } from '../../graphics/cloud/marks';
import { enclose, STANDARD_ANGLES } from '../../graphics/cloud/orbit';
import { pickPoint } from '../../graphics/cloud/pick';
import { CloudPoints } from '../../graphics/cloud/points';
import { Stage } from '../../graphics/cloud/stage';
import { Notice } from '../../graphics/legend';
import { MATCH_COLOUR, useLitPatches } from '../../graphics/lit';
import { NoFrame, Shortfall } from '../../graphics/no-frame';
import { useFrames } from '../../graphics/use-frames';
import { mostPointsDrawn, mostPointsPreviewed } from '../../graphics/webgl';
import { Withheld } from '../../graphics/withheld';
import { useMatchesAt } from '../../store/matches';
import { select, useDrawnSelection } from '../../store/selection';
import { useStudio } from '../../store/studio';
import { sentenceOf } from '../../store/toasts';
import { themeColour } from '../../styles/palettes';
import { useAnnotations } from '../annotations/store';
import { menuOf } from '../inspector/menu';
import { lookThrough, useViewport } from '../viewport/store';
import { SignalledBoxes, SignalledViewports, useObjectFilter } from './annotations';
import { Frusta, Frustum, PruningGraph, SPACE_COLOUR } from './cameras';
import { useCosted } from './costs';
import { Following, useFollowed } from './following';
import { SceneFooter } from './footer';
import { Axes, boundsOfPatch, PatchBoxes } from './guides';
import { homeOf, layoutOf, viewAxesOf } from './layout';
import { changeOrbit, useScene, useSceneLook } from './store';
import { colouringOf, stylesOf } from './styles';
import { SceneToolbar } from './toolbar';

const CAMERA_PIXELS = 14;
const NO_VIEWS: View[] = [];

const isWhole = ({ cloud }: SceneFrame): boolean => cloud.count === cloud.wholeCount;

function viewNear(views: View[], axes: WorldAxes, camera: Camera, at: Point): View | undefined {
  const missOf = ({ position }: View): number => {
    const [u, v, depth] = viewPoint(camera, alongAxes(axes, position));
    return depth > 0 ? Math.hypot(u - at.x, v - at.y) : Infinity;
  };
  return views.filter((view) => missOf(view) < CAMERA_PIXELS).sort((a, b) => missOf(a) - missOf(b))[0];
}

const basisOf = ({ forward, left, up }: WorldAxes): Matrix4 =>
  new Matrix4().makeBasis(new Vector3(...forward), new Vector3(...left), new Vector3(...up));

function ViewportFrustum({ length }: { length: number }): ReactNode {
  const camera = useViewport((state) => state.shown);
  return camera && <Frustum camera={camera} length={length} colour={themeColour('--accent')} name="viewport" />;
}

const Scene = memo(function Scene({ whole }: { whole: SceneFrame }): ReactNode {
  const { metadata } = whole;
  const selection = useDrawnSelection();
  const theme = useStudio((state) => state.theme);
  const { guides, annotations, pointSize } = useSceneLook();
  const colourBy = useScene((state) => state.colourBy);
  const hidden = useScene((state) => state.hidden);
  const isIsolating = useScene((state) => state.isIsolating);
  const up = useScene((state) => state.orbit?.up);
  const costed = useCosted(whole.cloud, metadata, colourBy);
  const cloud = useObjectFilter(costed.cloud, metadata);
  const frame = useMemo(() => ({ ...whole, cloud }), [whole, cloud]);
  const lit = useLitPatches(metadata);
  const litViews = useMatchesAt(metadata.index)?.views;
  const followed = useFollowed(metadata);
  const viewAxes = useMemo(() => viewAxesOf(metadata), [metadata]);
  const layout = useMemo(() => layoutOf(whole), [whole]);
  const colouring = useMemo(() => colouringOf(frame, colourBy), [frame, colourBy]);
  const styles = useMemo(
    () => stylesOf(metadata, selection, { colourBy, hidden, isIsolating }, lit),
    [metadata, selection, colourBy, hidden, isIsolating, lit],
  );

  const patches = patchesOf(metadata);
  const selectedSlot = patches.findIndex(
    ({ atlas, patch }) => atlas === selection.patch?.atlas && patch.index === selection.patch.index,
  );
  const marked = useMemo(() => {
    if (selection.point) return selection.point.position;
    const point = selection.sample && pointOfSample(cloud, selectedSlot, selection.sample);
    return point === undefined ? undefined : positionOf(cloud, point);
  }, [selection, cloud, selectedSlot]);
  const views = metadata.common?.views ?? NO_VIEWS;
  const ofViews = {
    views,
    length: layout.rig?.frustumLength ?? 1,
    selected: views.find(({ id }) => id === selection.view),
  };
  const reach = layout.rig
    ? Math.max(layout.rig.radius, layout.rig.depth / 8)
    : layout.bounds && Math.max(...[...layout.bounds.min, ...layout.bounds.max].map(Math.abs));

  async function pick(at: Point, camera: Camera, isDouble: boolean): Promise<void> {
    const view = guides.includes('frusta') ? viewNear(views, viewAxes, camera, at) : undefined;
    if (view) return isDouble ? lookThrough(view.id) : select({ view: view.id });
    const point = await pickPoint(cloud, camera, at, (slot) => styles[slot]!.isHidden);
    if (point === undefined || !cloud.origins) return isIsolating ? undefined : select({});
    const position = positionOf(cloud, point);
    if (isDouble) return changeOrbit({ target: position });
    const { slots, samples } = cloud.origins;
    const { atlas, patch } = patches[slots[point]!]!;
    const sample = {
      atlas,
      x: samples[2 * point]!,
      y: samples[2 * point + 1]!,
      ...(patch.isAuxiliary && { aux: true }),
    };
    select({ sample, patch: { atlas, index: patch.index }, point: { position, map: mapOf(cloud, point) } });
  }

  const boundsOfShown = (): typeof layout.bounds =>
    useAnnotations.getState().isolated !== undefined && cloud.count > 0
      ? boundsOf(Float32Array.from(cloud.positions))
      : layout.bounds;

  function actionOf({ key }: KeyboardEvent, aspect: number): (() => unknown) | undefined {
    const angles = Object.values(STANDARD_ANGLES)[Number(key) - 1];
    if (angles) return () => changeOrbit({ ...angles, roll: 0 });
    if (key.toLowerCase() !== 'f') return undefined;
    const bounds = selectedSlot < 0 ? boundsOfShown() : boundsOfPatch(frame, selectedSlot);
    return () =>
      useScene.setState(({ orbit }) => ({ orbit: orbit && bounds ? enclose(orbit, bounds, aspect) : orbit }));
  }

  const isEmpty = whole.cloud.count === 0;
  return (
    <>
      <BusyBar isBusy={costed.isLoading} />
      <SceneToolbar metadata={metadata} />
      <Stage
        label="3D scene"
        rig={useScene}
        home={(aspect) => homeOf(frame, layout, aspect)}
        onPick={pick}
        menu={() => menuOf()}
        actionOf={actionOf}
        overlay={
          <>
            {followed && <Following viewport={followed} bounds={layout.bounds} />}
            <Withheld frame={metadata.index} />
            {costed.problem && !isEmpty ? (
              <Notice title="Not all blocks are read">{sentenceOf(costed.problem)}</Notice>
            ) : (
              <Shortfall findings={frame.findings} isEmpty={isEmpty} what="points" />
            )}
          </>
        }
      >
        <CloudPoints cloud={cloud} colouring={colouring} styles={styles} size={pointSize} />
        <group key={theme}>
          {guides.includes('axes') && up && reach ? <Axes reach={reach} up={up} isVoxels={!layout.rig} /> : null}
          <PatchBoxes
            frame={frame}
            styles={styles}
            selectedSlot={selectedSlot}
            showsBoxes={isEmpty || guides.includes('boxes')}
            showsPlanes={guides.includes('planes')}
          />
          <SignalledBoxes metadata={metadata} shown={annotations} />
          {marked && <Tag at={marked} text="○" scale={1.5} colour={themeColour('--highlight')} />}
        </group>
        <group key={`cameras ${theme}`} matrix={basisOf(viewAxes)} matrixAutoUpdate={false}>
          {annotations.includes('viewports') && (
            <SignalledViewports metadata={metadata} length={layout.rig?.frustumLength ?? (reach ?? 8) / 8} />
          )}
          {views.map(
            (view) =>
              litViews?.includes(view.id) && (
                <Tag key={view.id} at={view.position} text="◎" scale={1.5} colour={MATCH_COLOUR} />
              ),
          )}
          {guides.includes('frusta') && views.length > 0 && <Frusta {...ofViews} />}
          {guides.includes('graph') && views.length > 0 && <PruningGraph {...ofViews} />}
          {guides.includes('space') && frame.viewingSpace && (
            <Segments segments={frame.viewingSpace} colour={SPACE_COLOUR} opacity={0.45} isInFront />
          )}
          {guides.includes('viewport') && <ViewportFrustum length={ofViews.length} />}
          <Suspense>
            {contributions('sceneLayer').map(({ Content }, i) => (
              <Content key={i} metadata={metadata} />
            ))}
          </Suspense>
        </group>
      </Stage>
      <SceneFooter
        frame={frame}
        styles={styles}
        colouring={colouring}
        litCount={lit?.size}
        isFiltered={cloud !== costed.cloud}
      />
    </>
  );
});

export default function ScenePanel(): ReactNode {
  const options = useStudio((state) => state.reconstruction);
  const displacement = useScene((state) => state.colourBy === 'displacement');
  const showsAllPoints = useScene((state) => state.showsAllPoints);
  const { data, error, isLoading } = useFrames(
    displayService.cloud,
    { options, displacement, mostPoints: showsAllPoints ? undefined : mostPointsDrawn() },
    showsAllPoints ? undefined : { params: { mostPoints: mostPointsPreviewed() }, isWhole },
  );
  if (!data) return <NoFrame error={error} />;
  return (
    <>
      <BusyBar isBusy={isLoading} />
      <Scene whole={data} />
    </>
  );
}
