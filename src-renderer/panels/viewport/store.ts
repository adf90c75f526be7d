import type { Pose } from '@shared/formats/pose-trace';
import type { Camera, Intrinsics } from '@shared/space/camera';
import { showPanel } from '../../store/layout';
import { streamState } from '../../store/stream-state';

export interface ViewportState {
  /** The ID of the view that is looked through; by default the one nearest the middle of the cameras. */
  view?: number | undefined;
  /** A camera from a file, which takes the view's place. */
  loaded?: Camera | undefined;
  /** The ID of a viewport that the stream signals, which takes the view's place at the frames that have it. */
  signalled?: number | undefined;
  /** Another projection than the view's own. */
  projection?: Intrinsics['projection'] | undefined;
  /** How the user, or the trace, has moved away from there. */
  pose?: Pose | undefined;
  trace: Pose[];
  traceIndex: number;
  traceMode: 'idle' | 'recording' | 'replaying';
  fillsHoles: boolean;
  fades: boolean;
  warpsAllSamples: boolean;
  /** The camera of the picture that was last drawn, and the one that `pose` and `trace` start from. */
  shown?: Camera;
  base?: Camera;
}

export const useViewport = streamState<ViewportState>({
  trace: [],
  traceIndex: 0,
  traceMode: 'idle',
  fillsHoles: true,
  fades: true,
  warpsAllSamples: false,
});

export function lookThrough(view: number): void {
  useViewport.setState({ view, loaded: undefined, signalled: undefined, pose: undefined, traceMode: 'idle' });
  showPanel('viewport');
}

export function lookThroughSignalled(signalled: number): void {
  useViewport.setState({ signalled, loaded: undefined, projection: undefined, pose: undefined, traceMode: 'idle' });
  showPanel('viewport');
}
