import { MonitorX } from 'lucide-react';
import { Fragment, useEffect, useRef, useState, type ReactNode } from 'react';
import { Button } from '../components/controls';
import { EmptyState } from '../components/empty-state';
import { toast } from '../store/toasts';

let probed: { isSoftware: boolean } | undefined;

/** Nothing if WebGL 2 cannot be had. A software renderer is given less to draw. */
export function graphics(): { isSoftware: boolean } | undefined {
  if (probed) return probed;
  const gl = document.createElement('canvas').getContext('webgl2');
  if (!gl) return undefined;
  const name = String(
    gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER),
  );
  gl.getExtension('WEBGL_lose_context')?.loseContext();
  return (probed = { isSoftware: /swiftshader|llvmpipe|software|basic render/i.test(name) });
}

/** Above this, points and samples are thinned unless the user asks for all. */
export const mostPointsDrawn = (): number => (graphics()?.isSoftware === false ? 3_000_000 : 1_000_000);
export const mostPointsPreviewed = (): number => Math.ceil(mostPointsDrawn() / 3);

const RESTART_DELAY_MS = 400;
/** Losing it again and again means that the work is too much, so the user decides when to go on. */
const [MOST_LOSSES, LOSS_MEMORY_MS] = [3, 60_000];

/** Mounts its children anew, and so gives them a new canvas, when the context of a canvas among them is lost. */
export function WebGlBoundary({ children }: { children: ReactNode }): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const [losses, setLosses] = useState<number[]>([]);
  const [attempt, setAttempt] = useState(0);
  const restart = (): void => setAttempt((count) => count + 1);

  useEffect(() => {
    const controller = new AbortController();
    const onLost = (): void => {
      toast('info', 'The graphics context was lost, and is being set up again.');
      setLosses((before) => [...before.filter((at) => Date.now() - at < LOSS_MEMORY_MS), Date.now()]);
      setTimeout(restart, RESTART_DELAY_MS);
    };
    ref.current!.addEventListener('webglcontextlost', onLost, { capture: true, signal: controller.signal });
    return () => controller.abort();
  }, []);

  const problem = !graphics()
    ? 'WebGL 2 is not available here.'
    : losses.length >= MOST_LOSSES && 'The graphics context keeps being lost.';
  return (
    <div ref={ref} style={{ display: 'contents' }}>
      {problem ? (
        <EmptyState icon={MonitorX} title="This cannot be drawn">
          <p>{problem} The other panels and all exports work without it.</p>
          <Button onClick={() => setLosses([])}>Try again</Button>
        </EmptyState>
      ) : (
        <Fragment key={attempt}>{children}</Fragment>
      )}
    </div>
  );
}
