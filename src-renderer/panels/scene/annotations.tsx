import { useMemo, type ReactNode } from 'react';
import type { FrameMetadata } from '@shared/atlas/frame';
import { filterByObjects } from '@shared/inspect/annotations/object-points';
import { objectTitle, sceneObjectsOf } from '@shared/inspect/annotations/objects';
import { placementOf } from '@shared/inspect/annotations/placement';
import { signalledSpaceOf } from '@shared/inspect/annotations/space';
import { cameraOfViewport, viewportsOf } from '@shared/inspect/annotations/viewports';
import type { DisplayCloud } from '@shared/inspect/display/cloud';
import { cornersOf, type Bounds } from '@shared/space/bounds';
import type { Vec3 } from '@shared/space/vector';
import { edgesOf, Segments, Tag } from '../../graphics/cloud/marks';
import { useStudio } from '../../store/studio';
import { themeColour } from '../../styles/palettes';
import { colourOfObject, useAnnotations } from '../annotations/store';
import { Frustum } from './cameras';

const MOST_NAMES = 100;
export const VIEWPORT_COLOUR = '#b48cff';

/** The cloud with only the isolated object, or else without the objects that the stream asks to be hidden. */
export function useObjectFilter(cloud: DisplayCloud, metadata: FrameMetadata): DisplayCloud {
  const isolated = useAnnotations((state) => state.isolated);
  const showsHidden = useAnnotations((state) => state.showsHidden);
  const options = useStudio((state) => state.reconstruction);
  return useMemo(() => {
    const objects = sceneObjectsOf(metadata);
    if (isolated !== undefined)
      return filterByObjects(
        cloud,
        objects.filter(({ index }) => index === isolated),
        'theirs',
        metadata,
        options,
      );
    const hidden = objects.filter(({ isHidden }) => isHidden && !showsHidden);
    return hidden.length > 0 ? filterByObjects(cloud, hidden, 'others', metadata, options) : cloud;
  }, [cloud, metadata, isolated, showsHidden, options]);
}

function NamedBox(props: {
  bounds: Bounds;
  toCloud(place: Vec3): Vec3;
  colour: string;
  name?: string | undefined;
}): ReactNode {
  const { bounds, toCloud, colour, name } = props;
  const edges = useMemo(() => edgesOf(cornersOf(bounds).map(toCloud)), [bounds, toCloud]);
  return (
    <>
      <Segments segments={edges} colour={colour} />
      {name && <Tag at={toCloud(bounds.max)} text={name} colour={colour} isAbove />}
    </>
  );
}

/** The boxes of the objects, and the VUI's display box and anchor point. */
export function SignalledBoxes({ metadata, shown }: { metadata: FrameMetadata; shown: string[] }): ReactNode {
  const options = useStudio((state) => state.reconstruction);
  const isolated = useAnnotations((state) => state.isolated);
  const { toCloud } = useMemo(() => placementOf(metadata, options), [metadata, options]);
  const { displayBox, anchorPoint } = (shown.includes('vui') && signalledSpaceOf(metadata)) || {};
  const objects = shown.includes('objects') ? sceneObjectsOf(metadata) : [];
  const boxed = objects.filter(({ index, bounds }) => bounds && index === (isolated ?? index));
  const muted = themeColour('--muted');
  return (
    <>
      {boxed.map((object) => (
        <NamedBox
          key={object.index}
          bounds={object.bounds!}
          toCloud={toCloud}
          colour={colourOfObject(object)}
          name={boxed.length <= MOST_NAMES ? objectTitle(object) : undefined}
        />
      ))}
      {displayBox && <NamedBox bounds={displayBox} toCloud={toCloud} colour={muted} name="display box" />}
      {anchorPoint && <Tag at={toCloud(anchorPoint)} text="+" scale={1.5} colour={muted} />}
      {anchorPoint && <Tag at={toCloud(anchorPoint)} text="anchor" colour={muted} isAbove />}
    </>
  );
}

/** All but the one that is looked through. */
export function SignalledViewports({ metadata, length }: { metadata: FrameMetadata; length: number }): ReactNode {
  const followed = useAnnotations((state) => state.followed);
  const viewports = useMemo(
    () => viewportsOf(metadata).map((viewport) => ({ id: viewport.id, camera: cameraOfViewport(viewport, 1000) })),
    [metadata],
  );
  return viewports
    .filter(({ id }) => id !== followed)
    .slice(0, MOST_NAMES)
    .map(({ id, camera }) => (
      <Frustum key={id} camera={camera} length={length} colour={VIEWPORT_COLOUR} name={`viewport ${id}`} />
    ));
}
