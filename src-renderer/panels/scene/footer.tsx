import type { ReactNode } from 'react';
import type { SceneFrame } from '@shared/protocol/display';
import { formatCount, plural } from '../../components/format';
import type { Colouring, PatchStyle } from '../../graphics/cloud/material';
import { CategoryLegend, ScaleLegend, type LegendEntry } from '../../graphics/legend';
import { useStudio } from '../../store/studio';
import { GRAPH_COLOUR, SPACE_COLOUR } from './cameras';
import { isAsSignalled, resetStages } from './stages';
import { showAllPatches, useScene, useSceneLook } from './store';
import { sceneLegend } from './styles';

const Action = ({ title, onClick, children }: { title: string; onClick(): void; children: ReactNode }): ReactNode => (
  <button type="button" className="tool accent" title={title} onClick={onClick}>
    {children}
  </button>
);

/** The legend, the number of points, and each way in which the picture is not the whole frame as signalled. */
export function SceneFooter({
  frame,
  styles,
  colouring,
}: {
  frame: SceneFrame;
  styles: PatchStyle[];
  colouring: Colouring;
}): ReactNode {
  const { cloud, metadata } = frame;
  const colourBy = useScene((state) => state.colourBy);
  const showsAllPoints = useScene((state) => state.showsAllPoints);
  const guides = useSceneLook((state) => state.guides);
  const options = useStudio((state) => state.reconstruction);
  const hiddenCount = styles.filter(({ isHidden }) => isHidden).length;
  const isThinned = cloud.count < cloud.wholeCount;
  const hasGraph = metadata.common?.views.some(({ parents }) => parents?.length);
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
              <b>{formatCount(cloud.count)}</b> of{' '}
            </>
          )}
          <b>{formatCount(cloud.wholeCount)}</b> points
          {cloud.count > 0 && colouring.by === 'patch' && colourBy === 'texture' && ', no texture: coloured by patch'}
          {colouring.by === 'value' && !cloud.values && ', not smoothed'}
        </output>
        {colouring.by === 'value' && cloud.values && <ScaleLegend scale={colouring.scale} unit="moved" />}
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
