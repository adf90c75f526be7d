import { useLayoutEffect, useMemo, useRef, type ReactNode } from 'react';
import type { FrameMetadata } from '@shared/atlas/frame';
import { clamp } from '@shared/base/math';
import { ASSUMED_LENS, aspectOf, viewportsOf, type SignalledViewport } from '@shared/inspect/annotations/viewports';
import { middleOfBounds, type Bounds } from '@shared/space/bounds';
import type { Size } from '@shared/space/box';
import { RADIANS, rotate } from '@shared/space/rotation';
import { add, distance, scale } from '@shared/space/vector';
import { useSize } from '../../components/use-size';
import { orbitAt, type Orbit } from '../../graphics/cloud/orbit';
import { useStudio } from '../../store/studio';
import { useAnnotations } from '../annotations/store';
import { useScene } from './store';

/** The Scene has only a perspective camera: a long lens from afar stands in for an orthographic one. */
const [NARROWEST, WIDEST] = [1, 120];

/** The largest picture of a viewport's shape that fits the stage. */
function frameOf({ lens = ASSUMED_LENS }: SignalledViewport, stage: Size): Size {
  const width = Math.min(stage.width, stage.height * aspectOf(lens));
  return { width, height: width / aspectOf(lens) };
}

function orbitThrough(viewport: SignalledViewport, stage: Size, before: Orbit, bounds: Bounds | undefined): Orbit {
  const { position, rotation, lens = ASSUMED_LENS } = viewport;
  const heightOverWidth = stage.height / frameOf(viewport, stage).width;
  if (lens.projection === 'orthographic') {
    const back = (lens.horizontalSize * heightOverWidth) / 2 / Math.tan((RADIANS * NARROWEST) / 2);
    const depth = bounds ? distance(middleOfBounds(bounds), position) : 0;
    const eye = add(position, scale(rotate(rotation, [1, 0, 0]), depth - back));
    return orbitAt({ ...before, distance: back, fieldOfView: NARROWEST }, eye, rotation);
  }
  const across = lens.projection === 'perspective' ? lens.horizontalFov : Math.min(WIDEST, lens.horizontalFov);
  const fieldOfView = (2 * Math.atan(Math.tan((RADIANS * across) / 2) * heightOverWidth)) / RADIANS;
  const reach = (bounds && distance(middleOfBounds(bounds), position)) || before.distance;
  return orbitAt({ ...before, distance: reach, fieldOfView: clamp(fieldOfView, NARROWEST, 170) }, position, rotation);
}

export function useFollowed(metadata: FrameMetadata): SignalledViewport | undefined {
  const followed = useAnnotations((state) => state.followed);
  return useMemo(() => viewportsOf(metadata).find(({ id }) => id === followed), [metadata, followed]);
}

/** Keeps the Scene's camera at a viewport until it is moved by hand, and shades what lies outside the viewport's picture. */
export function Following({
  viewport,
  bounds,
}: {
  viewport: SignalledViewport;
  bounds: Bounds | undefined;
}): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const stage = useSize(ref);
  const hasOrbit = useScene(({ orbit }) => orbit !== undefined);
  useLayoutEffect(() => {
    const before = useScene.getState().orbit;
    if (!hasOrbit || !before || stage.width * stage.height === 0) return;
    const orbit = orbitThrough(viewport, stage, before, bounds);
    useScene.setState({ orbit });
    const streamId = useStudio.getState().stream?.id;
    // Going to another tab changes the orbit too.
    const onChange = (state: { orbit?: Orbit | undefined }): unknown =>
      state.orbit !== orbit &&
      useStudio.getState().stream?.id === streamId &&
      useAnnotations.setState({ followed: undefined });
    return useScene.subscribe(onChange);
  }, [viewport, bounds, stage, hasOrbit]);
  return (
    <div ref={ref} style={{ position: 'absolute', inset: 0, pointerEvents: 'none' }}>
      <div className="viewport-frame" style={frameOf(viewport, stage)} />
    </div>
  );
}
