import { useEffect, useRef, useState, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import type { SamplePosition } from '@shared/cloud/history';
import { sourceOf } from '@shared/inspect/display/views';
import { contains, type Point } from '@shared/space/box';
import type { Camera } from '@shared/space/camera';
import { isByKeyboard, showContextMenu } from '../../components/context-menu';
import { useSize } from '../../components/use-size';
import { Notice } from '../../graphics/legend';
import { ARROWS, placeIn, takeContextMenu, takeKey, trackDrag, useWheelZoom } from '../../graphics/pointer';
import { copyPictureItem } from '../../graphics/snapshot';
import { Synthesiser, type Shot } from '../../graphics/synthesis/synthesiser';
import { select } from '../../store/selection';
import { useStudio } from '../../store/studio';
import { sentenceOf } from '../../store/toasts';
import { menuOf } from '../inspector/menu';
import { degreesPerPixel, look, move, useFlightKeys } from './flight';
import { useViewport } from './store';

const TURN_DEGREES = 3;
/** As parts of the scene's typical depth. */
const [SPEED, WHEEL_STEP, SLIDE_PER_WIDTH] = [0.12, 0.1, 0.3];

const keyOf = (sample: SamplePosition | undefined): string | undefined =>
  sample && `${sample.atlas} ${sample.x} ${sample.y}`;

/** The synthesised picture, at its camera's size and scaled to fit, with flight and picking. */
export function ViewportPicture({
  shot,
  base,
  children,
}: {
  shot: Shot;
  base: Camera;
  children: ReactNode;
}): ReactNode {
  const { camera, source } = shot;
  const stage = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const synthesiser = useRef<Synthesiser>(undefined);
  const size = useSize(stage);
  const [problem, setProblem] = useState<string>();
  const [lastPick, setLastPick] = useState<{
    at: Point;
    camera: Camera;
    sample: string | undefined;
    isHole?: boolean;
  }>();
  const wanted = useRef<Point>(undefined);
  const selected = useStudio(({ selection }) => keyOf(selection.sample));
  const picked = lastPick?.camera === camera && lastPick.sample === selected ? lastPick : undefined;

  useEffect(() => () => synthesiser.current?.dispose(), []);
  useEffect(() => {
    const request = requestAnimationFrame(() => {
      try {
        (synthesiser.current ??= new Synthesiser(canvas.current!)).draw(shot);
        setProblem(undefined);
      } catch (error) {
        setProblem(sentenceOf(error));
      }
    });
    return () => cancelAnimationFrame(request);
  }, [shot]);

  const depth = 1 / (source.disparities?.[1] ?? 1);
  const zoom = Math.min(size.width / camera.width, size.height / camera.height);
  const corner = { x: (size.width - zoom * camera.width) / 2, y: (size.height - zoom * camera.height) / 2 };
  const keys = useFlightKeys(base, SPEED * depth);
  useWheelZoom(stage, (factor) => move(base, [Math.log2(factor) * WHEEL_STEP * depth, 0, 0]));

  async function pick(at: Point): Promise<void> {
    if (!contains({ x: 0, y: 0, width: camera.width, height: camera.height }, at)) return;
    // The mark moves at once, so that keys pressed before the GPU answers go on from there.
    wanted.current = at;
    setLastPick({ at, camera, sample: selected });
    const index = await synthesiser.current?.sampleAt(at);
    if (wanted.current !== at) return;
    const found = index === undefined ? undefined : sourceOf(source, index);
    flushSync(() => {
      setLastPick({ at, camera, sample: keyOf(found?.sample), isHole: !found });
      select(found ?? {});
    });
  }

  function pickAt(event: MouseEvent): Promise<void> {
    const { x, y } = placeIn(stage.current!, event);
    return pick({ x: Math.floor((x - corner.x) / zoom), y: Math.floor((y - corner.y) / zoom) });
  }

  function openMenu(event: MouseEvent): void {
    const chosen = isByKeyboard(event) ? Promise.resolve() : pickAt(event);
    showContextMenu(
      event,
      chosen.then(() => [...menuOf(), copyPictureItem(stage.current!)]),
    );
  }

  function onPointerDown(down: PointerEvent): void {
    const [turn, slide] = [degreesPerPixel(camera) / zoom, (SLIDE_PER_WIDTH * depth) / (zoom * camera.width)];
    trackDrag(down, {
      move: ({ x, y }) =>
        down.button !== 0 || down.shiftKey ? move(base, [0, x * slide, y * slide]) : look(base, x * turn, -y * turn),
      click: (event) => void pickAt(event),
      menu: openMenu,
    });
  }

  function actionOf(event: KeyboardEvent): (() => unknown) | undefined {
    const arrow = ARROWS[event.key];
    if (arrow && picked && !event.shiftKey) return () => pick({ x: picked.at.x + arrow.x, y: picked.at.y + arrow.y });
    if (arrow) return () => look(base, -arrow.x * TURN_DEGREES, arrow.y * TURN_DEGREES);
    if (event.key === 'Enter') return () => pick({ x: camera.width >> 1, y: camera.height >> 1 });
    return event.key === '0' ? () => useViewport.setState({ pose: undefined }) : keys.actionOf(event);
  }

  return (
    <div
      ref={stage}
      className="stage"
      role="application"
      aria-label="Synthesised viewport"
      tabIndex={0}
      onKeyDown={(event) => takeKey(event, actionOf(event))}
      onKeyUp={(event) => keys.release(event.code)}
      onBlur={() => keys.release()}
    >
      <canvas ref={canvas} onPointerDown={onPointerDown} onContextMenu={(event) => takeContextMenu(event, openMenu)} />
      {picked && (
        <i
          className="pixel-mark"
          style={{ left: corner.x + (picked.at.x + 0.5) * zoom, top: corner.y + (picked.at.y + 0.5) * zoom }}
        />
      )}
      {problem ? (
        <Notice title="The viewport cannot be drawn">{problem}</Notice>
      ) : picked?.isHole ? (
        <Notice title={`Pixel ${picked.at.x}, ${picked.at.y} is a hole`}>No sample of any view lands on it.</Notice>
      ) : (
        children
      )}
    </div>
  );
}
