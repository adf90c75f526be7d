import type { ReactNode } from 'react';
import type { FrameMetadata } from '@shared/atlas/frame';
import { sceneObjectsOf } from '@shared/inspect/annotations/objects';
import { signalledSpaceOf } from '@shared/inspect/annotations/space';
import type { SceneFrame } from '@shared/protocol/display';
import { isLeftHanded } from '@shared/space/axes';
import { formatCount, plural } from '../../components/format';
import type { Colouring, PatchStyle } from '../../graphics/cloud/material';
import { NO_VALUE } from '../../graphics/cloud/shaders';
import { CategoryLegend, ScaleLegend, type LegendEntry } from '../../graphics/legend';
import { useStudio } from '../../store/studio';
import { useAnnotations } from '../annotations/store';
import { GRAPH_COLOUR, SPACE_COLOUR } from './cameras';
import { useFollowed } from './following';
import { isAsSignalled, resetStages } from './stages';
import { showAllPatches, useScene, useSceneLook } from './store';
import { sceneLegend, VALUE_UNITS } from './styles';

const Action = ({ title, onClick, children }: { title: string; onClick(): void; children: ReactNode }): ReactNode => (
  <button type="button" className="tool accent" title={title} onClick={onClick}>
    {children}
  </button>
);

function stopFollowing(): void {
  useAnnotations.setState({ followed: undefined });
  useScene.setState({ orbit: undefined });
}

function AnnotationActions({ metadata }: { metadata: FrameMetadata }): ReactNode {
  const { isolated, showsHidden, followed } = useAnnotations();
  const viewport = useFollowed(metadata);
  const objects = sceneObjectsOf(metadata);
  const object = objects.find(({ index }) => index === isolated);
  const hiddenCount = isolated === undefined ? objects.filter(({ isHidden }) => isHidden).length : 0;
  const isExact = viewport?.lens?.projection === 'perspective';
  return (
    <>
      {isolated !== undefined && (
        <Action title="Show all points (Shift+H)" onClick={showAllPatches}>
          Only object {isolated}
          {object ? object.label && `: ${object.label}` : ', which this frame lacks'}
        </Action>
      )}
      {hiddenCount > 0 && (
        <Action
          title="The stream asks for them to be hidden"
          onClick={() => useAnnotations.setState({ showsHidden: !showsHidden })}
        >
          {showsHidden ? 'Hide' : 'Show'} {plural(hiddenCount, 'hidden object')}
        </Action>
      )}
      {followed !== undefined && (
        <Action title="Stop looking through it" onClick={stopFollowing}>
          Viewport {followed}
          {viewport ? !isExact && ', lens approximated' : ', which this frame lacks'}
        </Action>
      )}
    </>
  );
}

/** The legend, the number of points, and each way in which the picture is not the whole frame as signalled. */
export function SceneFooter({
  frame,
  styles,
  colouring,
  litCount,
  isFiltered,
}: {
  frame: SceneFrame;
  styles: PatchStyle[];
  colouring: Colouring;
  /** Of the patches that match the query. */
  litCount: number | undefined;
  /** Objects were taken out after thinning, so the count before it is an estimate. */
  isFiltered: boolean;
}): ReactNode {
  const { cloud, metadata } = frame;
  const colourBy = useScene((state) => state.colourBy);
  const showsAllPoints = useScene((state) => state.showsAllPoints);
  const guides = useSceneLook((state) => state.guides);
  const options = useStudio((state) => state.reconstruction);
  const hiddenCount = styles.filter(({ isHidden }) => isHidden).length;
  const isThinned = cloud.count < cloud.wholeCount;
  const hasGraph = metadata.common?.views.some(({ parents }) => parents?.length);
  const hasValues = cloud.values?.some((value) => value !== NO_VALUE);
  const { axes, unit } = signalledSpaceOf(metadata) ?? {};
  const legend: LegendEntry[] = [
    ...sceneLegend(frame, colourBy),
    ...(guides.includes('graph') && metadata.common
      ? [{ colour: GRAPH_COLOUR, title: hasGraph ? 'parent → pruned view' : 'no pruning graph' }]
      : []),
    ...(guides.includes('space') && frame.viewingSpace ? [{ colour: SPACE_COLOUR, title: 'viewing space' }] : []),
  ];
  return (
    <>
      {legend.length > 0 && <CategoryLegend entries={legend} />}
      <div className="readout">
        <output className="ellipsis" aria-label="Points shown">
          {isThinned && (
            <>
              <b>{formatCount(cloud.count)}</b> of {isFiltered && 'about '}
            </>
          )}
          <b>{formatCount(cloud.wholeCount)}</b> points
          {cloud.count > 0 && colouring.by === 'patch' && colourBy === 'texture' && ', no texture: coloured by patch'}
          {colouring.by === 'value' && !cloud.values && ', not smoothed'}
          {litCount && `, ${plural(litCount, 'matching patch', 'matching patches')} lit`}
          {unit === 'metre' && ', in metres'}
          {axes && isLeftHanded(axes) && ', mirrored: the axes are left-handed'}
        </output>
        {colouring.by === 'value' && hasValues && <ScaleLegend scale={colouring.scale} unit={VALUE_UNITS[colourBy]} />}
        <AnnotationActions metadata={metadata} />
        {(isThinned || showsAllPoints) && (
          <Action
            title="The points are thinned for display only"
            onClick={() => useScene.setState({ showsAllPoints: !showsAllPoints })}
          >
            {showsAllPoints ? 'Thin' : 'Show all'}
          </Action>
        )}
        {hiddenCount > 0 && (
          <Action title="Show all patches (Shift+H)" onClick={showAllPatches}>
            {plural(hiddenCount, 'patch', 'patches')} hidden
          </Action>
        )}
        {!isAsSignalled(options) && (
          <Action title="Reset the stages to what is signalled" onClick={resetStages}>
            Not as signalled
          </Action>
        )}
      </div>
    </>
  );
}
