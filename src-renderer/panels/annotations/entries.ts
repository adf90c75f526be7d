import type { SyntaxAddress } from '@shared/base/findings';
import { capitalised } from '@shared/base/words';
import type { FrameAnnotations } from '@shared/inspect/annotations';
import { describeDepth, describeObject, describeRegion, describeViewport } from '@shared/inspect/annotations/describe';
import type { FrameMark } from '@shared/inspect/annotations/marks';
import { hasPoints } from '@shared/inspect/annotations/object-points';
import type { SceneObject } from '@shared/inspect/annotations/objects';
import { describeSpace } from '@shared/inspect/annotations/space';
import type { VideoAnnotations } from '@shared/inspect/annotations/videos';
import type { SignalledViewport } from '@shared/inspect/annotations/viewports';
import { videoName } from '@shared/syntax/v3c/video-id';
import { traitsOf } from '@shared/toolsets';
import type { MenuItem } from '../../components/popover';
import { showPanel } from '../../store/layout';
import { setPlaying } from '../../store/playback';
import { setFrame, useStudio } from '../../store/studio';
import { showPicture } from '../atlas/store';
import { chooseDestination, runExport } from '../export/run-export';
import { lookThroughSignalled } from '../viewport/store';
import { colourOfObject, useAnnotations } from './store';

/** One line of the Annotations panel. */
export interface Entry {
  key: string;
  title: string;
  colour?: string;
  facts: [name: string, text: string][];
  addresses: (SyntaxAddress | undefined)[];
  actions: MenuItem[];
}

async function exportObject(index: number, first: number, last: number): Promise<void> {
  const { stream, reconstruction } = useStudio.getState();
  const choice = { kind: 'ply' as const, first, last, reconstruction, objects: [index] };
  const destination = await chooseDestination(choice, stream!.name.replace(/(\.\w+)?$/, `_object${index}$&`), '.ply');
  if (destination) await runExport(choice, destination);
}

function objectEntry(object: SceneObject, frame: number, isolated: number | undefined): Entry {
  const { index, label, addresses, patches, rectangles } = object;
  const isDisabled = !hasPoints(object);
  const last = useStudio.getState().stream!.frameCount - 1;
  function isolate(): void {
    useAnnotations.setState({ isolated: isolated === index ? undefined : index });
    showPanel('scene');
  }
  return {
    key: `object ${index}`,
    title: `Object ${index}${label ? `: ${label}` : ''}`,
    colour: colourOfObject(object),
    facts: describeObject(object),
    addresses: [...Object.values(addresses), ...[...rectangles, ...patches].map(({ address }) => address)],
    actions: [
      {
        title: isolated === index ? 'Show All Points' : 'Isolate',
        isDisabled: isDisabled && isolated !== index,
        run: isolate,
      },
      { title: 'Export Its Points…', isDisabled, run: () => exportObject(index, frame, frame) },
      { title: 'Export All Frames…', isDisabled, run: () => exportObject(index, 0, last) },
    ],
  };
}

function viewportEntry(viewport: SignalledViewport): Entry {
  function lookThrough(): void {
    if (traitsOf(useStudio.getState().stream?.toolset).hasViews) return lookThroughSignalled(viewport.id);
    useAnnotations.setState({ followed: viewport.id });
    showPanel('scene');
  }
  function play(): void {
    lookThrough();
    setPlaying(true);
  }
  return {
    key: `viewport ${viewport.id}`,
    title: `Viewport ${viewport.id}`,
    facts: describeViewport(viewport),
    addresses: Object.values(viewport.addresses),
    actions: [
      { title: 'Look Through', run: lookThrough },
      { title: 'Play', run: play },
    ],
  };
}

function markEntry(mark: FrameMark, i: number): Entry {
  const recoveredAt = mark.kind === 'recovery point' ? mark.recoveredAt : undefined;
  const seconds = mark.kind === 'time code' ? mark.seconds : undefined;
  return {
    key: `${mark.kind} ${i}`,
    title: capitalised(mark.kind),
    facts: [
      [mark.atlas === undefined ? 'All atlases' : `Atlas ${mark.atlas}`, mark.text],
      ...(seconds === undefined ? [] : [['Seconds', String(Number(seconds.toFixed(6)))] as [string, string]]),
    ],
    addresses: [mark.address],
    actions:
      recoveredAt === undefined ? [] : [{ title: `Go to Frame ${recoveredAt}`, run: () => setFrame(recoveredAt) }],
  };
}

function videoEntries({ id, regions, depth }: VideoAnnotations): Entry[] {
  const video = videoName(id);
  const entryOf = (key: string, title: string, facts: Entry['facts'], address: SyntaxAddress): Entry => ({
    key: `${key} ${video}`,
    title: `${title} · ${id.component}${id.map > 0 ? `, map ${id.map}` : ''}`,
    facts: [['Video', video], ...facts],
    addresses: [address],
    actions: [{ title: 'Show the Picture', run: () => showPicture(id) }],
  });
  return [
    ...regions.map((region) =>
      entryOf(
        `region ${region.id}`,
        `Region ${region.id}${region.label ? `: ${region.label}` : ''}`,
        describeRegion(region),
        region.address,
      ),
    ),
    ...(depth ? [entryOf('depth', 'Depth representation', describeDepth(depth), depth.address)] : []),
  ];
}

export function entriesOf(annotations: FrameAnnotations, isolated: number | undefined): Entry[] {
  const { frame, objects, viewports, marks, space, assistance, videos } = annotations;
  const assistanceEntry: Entry = {
    key: 'assistance',
    title: 'Geometry assistance',
    facts: [['Gives', 'a range of geometry values for each block of a view']],
    addresses: assistance,
    actions: [{ title: 'Show on the Pruned Views', run: () => showPanel('pruned-views') }],
  };
  return [
    ...objects.map((object) => objectEntry(object, frame, isolated)),
    ...viewports.map(viewportEntry),
    ...(space
      ? [{ key: 'vui', title: 'VUI', facts: describeSpace(space), addresses: [space.address], actions: [] }]
      : []),
    ...(assistance.length > 0 ? [assistanceEntry] : []),
    ...videos.flatMap(videoEntries),
    ...marks.map(markEntry),
  ];
}
