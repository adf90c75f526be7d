import { VideoOff } from 'lucide-react';
import { useEffect, useMemo, type ReactNode } from 'react';
import type { View } from '@shared/atlas/view';
import { latticeStep } from '@shared/cloud/thinning';
import { applyPose } from '@shared/formats/pose-trace';
import { cameraOfViewport, viewportsOf } from '@shared/inspect/annotations/viewports';
import { viewingSpaceOf } from '@shared/miv/viewing-space';
import { displayService, type ViewsFrame } from '@shared/protocol/display';
import type { Camera } from '@shared/space/camera';
import { anglesOf } from '@shared/space/rotation';
import { BusyBar, EmptyState } from '../../components/empty-state';
import { causeOf, NoFrame, Shortfall } from '../../graphics/no-frame';
import { useFrames } from '../../graphics/use-frames';
import { mostPointsDrawn, WebGlBoundary } from '../../graphics/webgl';
import { Withheld } from '../../graphics/withheld';
import { useStudio } from '../../store/studio';
import { baseCamera } from './flight';
import { ViewportPicture } from './picture';
import { useViewport } from './store';
import { ViewportToolbar } from './toolbar';
import { useTraceClock } from './trace';

const listed = (values: number[], digits: number): string =>
  values.map((value) => (Number(value.toFixed(digits)) + 0).toFixed(digits)).join(' ');

function Viewport({
  frame,
  views,
  base,
  isLoading,
}: {
  frame: ViewsFrame;
  views: View[];
  base: Camera;
  isLoading: boolean;
}): ReactNode {
  const { pose, fillsHoles, fades, warpsAllSamples } = useViewport();
  const camera = useMemo(() => (pose ? applyPose(base, pose) : base), [base, pose]);
  const space = viewingSpaceOf(frame.metadata);
  const inclusion = space?.inclusion(camera) ?? 1;
  const brightness = fades && space?.fades ? inclusion : 1;
  const thinning = latticeStep(frame.views.disparity.length, mostPointsDrawn());
  const stride = warpsAllSamples ? 1 : thinning;
  const shot = useMemo(
    () => ({ source: frame.views, views, camera, stride, fillsHoles, brightness }),
    [frame, views, camera, stride, fillsHoles, brightness],
  );
  useEffect(() => useViewport.setState({ shown: camera, base }), [camera, base]);
  useTraceClock(base, isLoading);
  return (
    <>
      <ViewportToolbar views={views} viewports={viewportsOf(frame.metadata)} base={base} />
      <WebGlBoundary>
        <ViewportPicture shot={shot} base={base}>
          <Withheld frame={frame.metadata.index} />
          <Shortfall findings={frame.findings} isEmpty={false} what="samples" />
        </ViewportPicture>
      </WebGlBoundary>
      <div className="readout">
        <output
          className="ellipsis"
          aria-label="Camera pose"
          title={`x, y and z; yaw, pitch and roll. The picture has ${camera.width}×${camera.height} pixels.`}
        >
          <span>
            at <b>{listed(camera.position, 3)}</b>{' '}
          </span>
          <span>
            turned <b>{listed(anglesOf(camera.rotation), 1)}</b>
          </span>
        </output>
        {inclusion < 1 && <span className="warning">{inclusion > 0 ? 'Leaving' : 'Outside'} the viewing space</span>}
        {stride > 1 && (
          <button
            type="button"
            className="tool accent"
            title="Warp every sample"
            onClick={() => useViewport.setState({ warpsAllSamples: true })}
          >
            Depth from 1 sample in {stride * stride}
          </button>
        )}
      </div>
    </>
  );
}

export default function ViewportPanel(): ReactNode {
  const { data, error, isLoading } = useFrames(displayService.views, {
    options: useStudio((state) => state.reconstruction),
  });
  const { view, loaded: fromFile, signalled, projection } = useViewport();
  const [metadata, disparity] = [data?.metadata, data?.views.disparities?.[1]];
  const views = metadata?.common?.views;
  const loaded = useMemo(() => {
    const viewport = metadata && viewportsOf(metadata).find(({ id }) => id === signalled);
    return viewport ? cameraOfViewport(viewport, views?.[0]?.width ?? 1) : fromFile;
  }, [metadata, views, signalled, fromFile]);
  const base = useMemo(
    () => views && disparity && baseCamera(views, { view, loaded, projection }, 1 / disparity),
    [views, disparity, view, loaded, projection],
  );
  if (!data) return <NoFrame error={error} />;
  return (
    <>
      <BusyBar isBusy={isLoading} />
      {views && base ? (
        <Viewport frame={data} views={views} base={base} isLoading={isLoading} />
      ) : (
        <EmptyState icon={VideoOff} title="No viewport can be synthesised">
          {causeOf(data.findings)}
        </EmptyState>
      )}
    </>
  );
}
