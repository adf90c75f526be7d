import { useEffect, useEffectEvent } from 'react';
import { formatCamera } from '@shared/formats/camera-json';
import { formatPoseTrace, frameOfPose, poseOf } from '@shared/formats/pose-trace';
import { cameraService } from '@shared/protocol/cameras';
import { sessionService } from '@shared/protocol/session';
import type { Camera } from '@shared/space/camera';
import type { MenuItem } from '../../components/popover';
import { call } from '../../engine/client';
import { choosePath } from '../../host/choose';
import { setPlaying, usePlayback } from '../../store/playback';
import { setFrame, useStudio } from '../../store/studio';
import { toast } from '../../store/toasts';
import { useViewport } from './store';

const FILTERS = {
  trace: [{ name: 'Pose traces', extensions: ['csv'] }],
  camera: [{ name: 'Cameras', extensions: ['json'] }],
};

/** Goes to a pose of the trace, and to the frame that TMIV shows at it. */
export function goToPose(traceIndex: number): void {
  useViewport.setState(({ trace }) => ({ traceIndex, pose: trace[traceIndex] }));
  setFrame(frameOfPose(traceIndex, useStudio.getState().stream?.frameCount ?? 1));
}

export const setRecording = (isOn: boolean): void =>
  useViewport.setState(isOn ? { traceMode: 'recording', trace: [], traceIndex: 0 } : { traceMode: 'idle' });

export function setReplaying(isOn: boolean): void {
  const { trace, traceIndex } = useViewport.getState();
  if (isOn) setPlaying(false);
  if (isOn) goToPose(traceIndex + 1 < trace.length ? traceIndex : 0);
  useViewport.setState({ traceMode: isOn ? 'replaying' : 'idle' });
}

/** Records or replays a pose for each tick of the playback rate. Replay waits for its frames. */
export function useTraceClock(base: Camera, isLoading: boolean): void {
  const traceMode = useViewport((state) => state.traceMode);
  const rate = usePlayback((state) => state.targetRate);
  const tick = useEffectEvent(() => {
    const { trace, traceIndex, pose = poseOf(base, base) } = useViewport.getState();
    if (traceMode === 'recording') useViewport.setState({ trace: [...trace, pose], traceIndex: trace.length });
    else if (traceIndex + 1 >= trace.length) setReplaying(false);
    else if (!isLoading) goToPose(traceIndex + 1);
  });
  useEffect(() => {
    if (traceMode === 'idle') return;
    const timer = setInterval(() => tick(), 1000 / rate);
    return () => clearInterval(timer);
  }, [traceMode, rate]);
}

async function save(title: string, defaultName: string, kind: keyof typeof FILTERS, text: string): Promise<void> {
  const path = await choosePath({ kind: 'save', title, defaultName, filters: FILTERS[kind] });
  if (!path) return;
  await call(sessionService.writeText, { path, text });
  toast('success', `Saved ${path}.`);
}

async function loadTrace(): Promise<void> {
  const path = await choosePath({ kind: 'open', title: 'Load a pose trace', filters: FILTERS.trace });
  if (!path) return;
  useViewport.setState({ trace: await call(cameraService.readTrace, { path }), traceMode: 'idle' });
  goToPose(0);
}

async function loadCamera(): Promise<void> {
  const path = await choosePath({ kind: 'open', title: 'Load a camera', filters: FILTERS.camera });
  if (path)
    useViewport.setState({
      loaded: await call(cameraService.readCamera, { path }),
      signalled: undefined,
      projection: undefined,
      pose: undefined,
    });
}

export function fileItems(): MenuItem[] {
  const { trace, shown, base } = useViewport.getState();
  const lacksTrace = trace.length === 0;
  return [
    { title: 'Load a Camera…', section: 'camera', run: loadCamera },
    {
      title: 'Save This Camera…',
      section: 'camera',
      isDisabled: !shown,
      run: () => save('Save the camera', 'camera.json', 'camera', formatCamera(shown!)),
    },
    { title: 'Load a Pose Trace…', section: 'trace', run: loadTrace },
    {
      title: 'Save the Pose Trace…',
      section: 'trace',
      isDisabled: lacksTrace,
      run: () => save('Save the pose trace', 'poses.csv', 'trace', formatPoseTrace(trace)),
    },
    {
      title: 'Save the Camera That It Starts From…',
      section: 'trace',
      isDisabled: lacksTrace || !base,
      run: () => save('Save the camera', 'camera.json', 'camera', formatCamera(base!)),
    },
  ];
}
