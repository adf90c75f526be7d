import { Canvas, useThree } from '@react-three/fiber';
import {
  useEffect,
  useLayoutEffect,
  useRef,
  useState,
  type KeyboardEvent,
  type PointerEvent,
  type ReactNode,
} from 'react';
import { EventDispatcher, Quaternion as ThreeQuaternion, type PerspectiveCamera } from 'three';
import { useStore, type StoreApi } from 'zustand';
import type { Point } from '@shared/space/box';
import type { Camera } from '@shared/space/camera';
import { inverseOf, rotate, type Quaternion } from '@shared/space/rotation';
import type { Vec3 } from '@shared/space/vector';
import { isByKeyboard, showContextMenu } from '../../components/context-menu';
import type { MenuItem } from '../../components/popover';
import { useSize } from '../../components/use-size';
import { AXIS_COLOURS } from '../colour-maps';
import '../graphics.css';
import { ARROWS, placeIn, takeContextMenu, takeKey, trackDrag, useWheelZoom } from '../pointer';
import { copyPictureItem } from '../snapshot';
import { graphics, WebGlBoundary } from '../webgl';
import { approach, cameraOf, eyeOf, rotationOf, slide, turn, type Orbit } from './orbit';

/** Holds a camera. Stages that share one move together. Without an orbit, a stage sets its `home`. */
export type Rig = StoreApi<{ orbit?: Orbit | undefined }>;

/** From three's camera axes (looking along -z, y up) to MIV's (x forward, z up). */
const FROM_THREE = new ThreeQuaternion(0.5, -0.5, -0.5, 0.5);
const DEGREES_PER_PIXEL = 0.35;
const KEY_PIXELS = 30;

/** Gizmos switch `enabled` off on the scene's `controls` while they are dragged. */
class Controls extends EventDispatcher {
  enabled = true;
}

function FollowRig({ rig, controls }: { rig: Rig; controls: Controls }): null {
  const get = useThree((state) => state.get);
  useLayoutEffect(() => {
    get().set({ controls });
    const follow = (): void => {
      const { orbit } = rig.getState();
      if (!orbit) return;
      const camera = get().camera as PerspectiveCamera;
      camera.position.set(...eyeOf(orbit));
      camera.quaternion.set(...rotationOf(orbit)).multiply(FROM_THREE);
      Object.assign(camera, { fov: orbit.fieldOfView, near: orbit.distance / 200, far: orbit.distance * 5000 });
      camera.updateProjectionMatrix();
      get().invalidate();
    };
    follow();
    return rig.subscribe(follow);
  }, [rig, controls, get]);
  return null;
}

/** The scene's axes as they lie on screen. */
function Triad({ rotation }: { rotation: Quaternion }): ReactNode {
  const axes = AXIS_COLOURS.map((colour, axis) => {
    const [depth, left, up] = rotate(inverseOf(rotation), [0, 1, 2].map((i) => Number(i === axis)) as Vec3);
    return { colour, name: 'xyz'[axis], depth, x: -left, y: -up };
  });
  return (
    <svg className="axis-triad" width={64} height={64} viewBox="-32 -32 64 64" aria-hidden>
      {axes
        .sort((a, b) => b.depth - a.depth)
        .map(({ colour, name, depth, x, y }) => (
          <g key={name} opacity={depth > 0.3 ? 0.7 : 1}>
            <line x2={x * 20} y2={y * 20} stroke={colour} strokeWidth={1.5} />
            <circle cx={x * 22} cy={y * 22} r={7} fill={colour} />
            <text x={x * 22} y={y * 22 + 3} textAnchor="middle" fill="#0b1018">
              {name}
            </text>
          </g>
        ))}
    </svg>
  );
}

interface Props {
  label: string;
  rig: Rig;
  /** The first camera for a stage of this shape; nothing while there is nothing to look at. */
  home(aspect: number): Orbit | undefined;
  /** A click, or Enter for the middle. `camera` has the stage's size in CSS pixels. */
  onPick?(at: Point, camera: Camera, isDouble: boolean): unknown;
  /** For the context menu, after what lies under the pointer has been picked. */
  menu?(): MenuItem[];
  /** Takes keys before the stage does. */
  actionOf?(event: KeyboardEvent, aspect: number): (() => unknown) | undefined;
  /** HTML on top of the scene. */
  overlay?: ReactNode;
  /** Elements of @react-three/fiber. */
  children: ReactNode;
}

/** A 3D scene with an orbiting camera. It draws only when something has changed. */
export const Stage = (props: Props): ReactNode => (
  <WebGlBoundary>
    <OrbitingStage {...props} />
  </WebGlBoundary>
);

function OrbitingStage({ label, rig, home, onPick, menu, actionOf, overlay, children }: Props): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(ref);
  const { orbit } = useStore(rig);
  const [controls] = useState(() => new Controls());
  const change = (changed: (orbit: Orbit) => Orbit): void =>
    rig.setState((state) => ({ orbit: state.orbit && changed(state.orbit) }));
  const pick = (at: Point, isDouble = false): unknown =>
    orbit && onPick?.(at, cameraOf(orbit, width, height), isDouble);
  const move = ({ x, y }: Point, slides: boolean): void =>
    change((before) =>
      slides ? slide(before, x, y, height) : turn(before, -x * DEGREES_PER_PIXEL, y * DEGREES_PER_PIXEL),
    );
  const zoom = (factor: number): void => change((before) => approach(before, factor));

  useEffect(() => {
    const first = !rig.getState().orbit && width > 0 && height > 0 && home(width / height);
    if (first) rig.setState({ orbit: first });
  }, [orbit, rig, home, width, height]);
  useWheelZoom(ref, (factor) => zoom(Math.sqrt(factor)));

  function openMenu(event: MouseEvent): void {
    const picked = Promise.resolve(isByKeyboard(event) || pick(placeIn(ref.current!, event)));
    showContextMenu(
      event,
      picked.then(() => [...(menu?.() ?? []), copyPictureItem(ref.current!)]),
    );
  }

  function onPointerDown(down: PointerEvent): void {
    let wasTaken = !controls.enabled;
    trackDrag(down, {
      move: (by) => (wasTaken ||= !controls.enabled) || move(by, down.button !== 0 || down.shiftKey),
      click: (event) => wasTaken || pick(placeIn(ref.current!, event)),
      menu: openMenu,
    });
  }

  function ownActionOf({ key, shiftKey }: KeyboardEvent): (() => unknown) | undefined {
    const arrow = ARROWS[key];
    if (arrow) return () => move({ x: arrow.x * KEY_PIXELS, y: arrow.y * KEY_PIXELS }, shiftKey);
    if (['+', '=', '-'].includes(key)) return () => zoom(key === '-' ? 0.8 : 1.25);
    if (key === '0') return () => rig.setState({ orbit: undefined });
    return key === 'Enter' ? () => pick({ x: width / 2, y: height / 2 }) : undefined;
  }

  return (
    <div
      ref={ref}
      className="stage"
      role="application"
      aria-label={label}
      tabIndex={0}
      onKeyDown={(event) => takeKey(event, actionOf?.(event, width / height) ?? ownActionOf(event))}
    >
      <Canvas
        frameloop="demand"
        flat
        dpr={[1, 2]}
        gl={{ antialias: !graphics()?.isSoftware, preserveDrawingBuffer: true }}
        style={{ position: 'absolute' }}
        onPointerDown={onPointerDown}
        onDoubleClick={(event) => pick(placeIn(ref.current!, event), true)}
        onContextMenu={(event) => takeContextMenu(event, openMenu)}
      >
        <FollowRig rig={rig} controls={controls} />
        <group visible={orbit !== undefined}>{children}</group>
      </Canvas>
      {orbit && <Triad rotation={rotationOf(orbit)} />}
      {overlay}
    </div>
  );
}
