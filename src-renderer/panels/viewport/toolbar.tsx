import { CircleDot, FolderOpen, Play, RotateCcw, Settings2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { View } from '@shared/atlas/view';
import type { SignalledViewport } from '@shared/inspect/annotations/viewports';
import type { Camera } from '@shared/space/camera';
import { Checkbox, IconButton, Select, Spacer, Toggle, Toolbar } from '../../components/controls';
import { below, Popover, showMenu } from '../../components/popover';
import { middleView } from './flight';
import { lookThrough, lookThroughSignalled, useViewport } from './store';
import { fileItems, goToPose, setRecording, setReplaying } from './trace';

const LOADED = -1;

/** Views have the values from 0 up, and signalled viewports those below `LOADED`. It is its own inverse. */
const valueOfViewport = (id: number): number => LOADED - 1 - id;

export function ViewportToolbar(props: { views: View[]; viewports: SignalledViewport[]; base: Camera }): ReactNode {
  const { views, viewports, base } = props;
  const { view, loaded, signalled, pose, trace, traceIndex, traceMode, fillsHoles, fades, warpsAllSamples } =
    useViewport();
  const options = [
    ...views.map(({ id }) => [id, `View ${id}`] as const),
    ...viewports.map(({ id }) => [valueOfViewport(id), `Viewport ${id}`] as const),
    ...(loaded ? [[LOADED, 'From file'] as const] : []),
  ];
  const viewport = viewports.find(({ id }) => id === signalled);
  return (
    <>
      <Toolbar>
        <Select
          label="Look through"
          value={viewport ? valueOfViewport(viewport.id) : loaded ? LOADED : (view ?? middleView(views)!.id)}
          options={options}
          onChange={(id) => (id < LOADED ? lookThroughSignalled(valueOfViewport(id)) : id > LOADED && lookThrough(id))}
        />
        <Select
          label="Projection"
          value={base.projection}
          options={[
            ['perspective', 'Perspective'],
            ['equirectangular', 'Equirectangular'],
            ['orthographic', 'Orthographic'],
          ]}
          onChange={(projection) => useViewport.setState({ projection })}
        />
        <IconButton
          icon={RotateCcw}
          title="Back to the view (0)"
          disabled={!pose}
          onClick={() => useViewport.setState({ pose: undefined })}
        />
        <Spacer />
        <Toggle
          label="Record a pose trace"
          icon={CircleDot}
          value={traceMode === 'recording'}
          onChange={setRecording}
        />
        <IconButton
          icon={FolderOpen}
          title="Camera and pose trace files"
          onClick={(event) => showMenu(below(event.currentTarget), fileItems())}
        />
        <Popover label="Synthesis" icon={Settings2}>
          <Checkbox
            label="Fill holes"
            value={fillsHoles}
            onChange={(value) => useViewport.setState({ fillsHoles: value })}
          />
          <Checkbox
            label="Fade outside the viewing space"
            value={fades}
            onChange={(value) => useViewport.setState({ fades: value })}
          />
          <Checkbox
            label="Warp every sample, however many"
            value={warpsAllSamples}
            onChange={(value) => useViewport.setState({ warpsAllSamples: value })}
          />
          <p className="options-note">
            Drag to look round. Fly with W, A, S, D, Q and E, or with the wheel and the right button. Shift is faster.
          </p>
        </Popover>
      </Toolbar>
      {(trace.length > 0 || traceMode === 'recording') && (
        <Toolbar>
          <Toggle
            label="Replay the pose trace"
            icon={Play}
            value={traceMode === 'replaying'}
            disabled={traceMode === 'recording'}
            onChange={setReplaying}
          />
          <input
            type="range"
            className="spacer"
            aria-label="Pose"
            max={trace.length - 1}
            value={traceIndex}
            disabled={traceMode === 'recording'}
            onChange={(event) => goToPose(event.target.valueAsNumber)}
          />
          <span className="mono muted">
            pose {traceIndex} of 0–{Math.max(0, trace.length - 1)}
          </span>
        </Toolbar>
      )}
    </>
  );
}
