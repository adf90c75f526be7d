import { useEffect, useEffectEvent, useRef, type KeyboardEvent } from 'react';
import type { View } from '@shared/atlas/view';
import { clamp } from '@shared/base/math';
import { applyPose, poseOf, type Pose } from '@shared/formats/pose-trace';
import type { Camera, Intrinsics } from '@shared/space/camera';
import { RADIANS, rotate } from '@shared/space/rotation';
import { add, distance, scale, type Vec3 } from '@shared/space/vector';
import { useViewport, type ViewportState } from './store';

export function middleView(views: View[]): View | undefined {
  const middle = scale(views.map(({ position }) => position).reduce(add, [0, 0, 0]), 1 / views.length);
  return [...views].sort(
    (a, b) => Number(a.isInpaint) - Number(b.isInpaint) || distance(a.position, middle) - distance(b.position, middle),
  )[0];
}

/** A usual lens of another projection, as wide as the camera's picture. `depth` is how far the scene typically is. */
function lensOf({ width }: Camera, projection: Intrinsics['projection'], depth: number): Intrinsics {
  if (projection === 'equirectangular')
    return { projection, width, height: Math.ceil(width / 2), phiMin: -180, phiMax: 180, thetaMin: -90, thetaMax: 90 };
  const height = Math.ceil((width * 9) / 16);
  if (projection === 'orthographic')
    return { projection, width, height, orthoWidth: 1.5 * depth, orthoHeight: (1.5 * depth * height) / width };
  return { projection, width, height, focal: [0.6 * width, 0.6 * width], principalPoint: [width / 2, height / 2] };
}

/** The camera that poses start from. */
export function baseCamera(
  views: View[],
  { view, loaded, projection }: Pick<ViewportState, 'view' | 'loaded' | 'projection'>,
  depth: number,
): Camera | undefined {
  const camera = loaded ?? views.find(({ id }) => id === view) ?? middleView(views);
  if (!camera || !projection || projection === camera.projection) return camera;
  return { ...lensOf(camera, projection, depth), position: camera.position, rotation: camera.rotation };
}

function changePose(base: Camera, changed: (pose: Pose) => Pose): void {
  useViewport.setState(({ pose = poseOf(base, base), traceMode }) => ({
    pose: changed(pose),
    traceMode: traceMode === 'replaying' ? 'idle' : traceMode,
  }));
}

/** By degrees: to the left, and down. */
export const look = (base: Camera, left: number, down: number): void =>
  changePose(base, ({ offset, angles: [yaw, pitch, roll] }) => ({
    offset,
    angles: [((yaw + left + 540) % 360) - 180, clamp(pitch + down, -90, 90), roll],
  }));

/** Along the camera's own axes: forward, left and up. */
export const move = (base: Camera, by: Vec3): void =>
  changePose(base, (pose) => ({ ...pose, offset: add(pose.offset, rotate(applyPose(base, pose).rotation, by)) }));

/** The angle of one of the camera's pixels, so that a drag keeps the picture under the pointer. */
export const degreesPerPixel = (camera: Camera): number =>
  camera.projection === 'perspective'
    ? 1 / camera.focal[0] / RADIANS
    : camera.projection === 'equirectangular'
      ? (camera.phiMax - camera.phiMin) / camera.width
      : -60 / camera.width;

const WAYS: Record<string, Vec3 | undefined> = {
  KeyW: [1, 0, 0],
  KeyS: [-1, 0, 0],
  KeyA: [0, 1, 0],
  KeyD: [0, -1, 0],
  KeyE: [0, 0, 1],
  KeyQ: [0, 0, -1],
};
const [FIRST_STEP_S, LONGEST_STEP_S, SHIFT_FACTOR] = [0.05, 0.1, 4];

/** Flies while W, A, S, D, Q or E is held, at `speed` scene units a second. */
export function useFlightKeys(
  base: Camera,
  speed: number,
): { actionOf(event: KeyboardEvent): (() => void) | undefined; release(code?: string): void } {
  const flight = useRef({ held: new Set<string>(), isFast: false, request: 0 });
  const step = useEffectEvent((seconds: number) => {
    const { held, isFast } = flight.current;
    if (held.size > 0)
      move(
        base,
        scale([...held].map((code) => WAYS[code]!).reduce(add), speed * seconds * (isFast ? SHIFT_FACTOR : 1)),
      );
  });
  const start = useRef<() => void>(undefined);
  useEffect(() => {
    const state = flight.current;
    const tick = (before: number): void => {
      state.request = requestAnimationFrame(() => {
        const now = performance.now();
        step(Math.min(LONGEST_STEP_S, (now - before) / 1000));
        if (state.held.size > 0) tick(now);
      });
    };
    start.current = () => {
      cancelAnimationFrame(state.request);
      step(FIRST_STEP_S);
      tick(performance.now());
    };
    return () => cancelAnimationFrame(state.request);
  }, []);
  return {
    actionOf: ({ code, shiftKey, repeat }) =>
      WAYS[code] &&
      (() => {
        flight.current.held.add(code);
        flight.current.isFast = shiftKey;
        if (!repeat) start.current?.();
      }),
    release: (code) => (code ? flight.current.held.delete(code) : flight.current.held.clear()),
  };
}
