import type { FrameMetadata } from '../../atlas/frame';
import type { SyntaxAddress } from '../../base/findings';
import { clamp } from '../../base/math';
import type { Camera } from '../../space/camera';
import { compose, quaternionOf, RADIANS, type Quaternion } from '../../space/rotation';
import type { Vec3 } from '../../space/vector';
import { listIn, messagesNamed, numberIn, numbersIn, type Message } from './messages';

/** 23090-5, F.3.15.1. Angles are in degrees, sizes in metres, and `aspect` is width over height. */
export type Lens =
  | { projection: 'equirectangular'; horizontalFov: number; verticalFov: number }
  | { projection: 'perspective'; horizontalFov: number; aspect: number }
  | { projection: 'orthographic'; horizontalSize: number; aspect: number };

/** 23090-5, F.3.15.2 */
export interface SignalledViewport {
  id: number;
  eye: 'centre' | 'left' | 'right';
  position: Vec3;
  rotation: Quaternion;
  cameraId: number;
  /** Absent for camera 0, which has no parameters, and for a camera that is not in force or cannot be used. */
  lens?: Lens;
  clipping?: { near: number; far: number };
  addresses: { position: SyntaxAddress; camera?: SyntaxAddress };
}

/** For a viewport that has no lens. */
export const ASSUMED_LENS: Lens = { projection: 'perspective', horizontalFov: 60, aspect: 16 / 9 };

function lensOf({ payload }: Message): Lens | undefined {
  const usable = (...names: string[]): [number, number] | undefined => {
    const values = numbersIn(payload, names);
    return values?.every((value) => value > 0 && value < Infinity) ? (values as [number, number]) : undefined;
  };
  const erp = usable('vcp_erp_horizontal_fov', 'vcp_erp_vertical_fov');
  if (erp) return { projection: 'equirectangular', horizontalFov: erp[0] / 2 ** 16, verticalFov: erp[1] / 2 ** 16 };
  const perspective = usable('vcp_perspective_horizontal_fov', 'vcp_perspective_aspect_ratio');
  if (perspective && perspective[0] < 180 * 2 ** 16)
    return { projection: 'perspective', horizontalFov: perspective[0] / 2 ** 16, aspect: perspective[1] };
  const ortho = usable('vcp_ortho_horizontal_size', 'vcp_ortho_aspect_ratio');
  return ortho && { projection: 'orthographic', horizontalSize: ortho[0], aspect: ortho[1] };
}

function viewportOf({ payload, address }: Message, cameras: Message[]): SignalledViewport | undefined {
  const position = listIn(payload, 'vp_position');
  const coded = numbersIn(payload, ['vp_rotation_qx', 'vp_rotation_qy', 'vp_rotation_qz']);
  if (!coded || !position.every(Number.isFinite)) return undefined;
  const [x, y, z] = coded.map((value) => value / 2 ** 14) as Vec3;
  const cameraId = numberIn(payload, 'vp_vcp_camera_id') ?? 0;
  const camera = cameras.findLast((each) => cameraId > 0 && each.payload.vcp_camera_id === cameraId);
  const planes = camera && numbersIn(camera.payload, ['vcp_clipping_near_plane', 'vcp_clipping_far_plane']);
  return {
    id: numberIn(payload, 'vp_viewport_id')!,
    eye: payload.vp_center_view_flag === 0 ? (payload.vp_left_view_flag ? 'left' : 'right') : 'centre',
    position: position as Vec3,
    rotation: [x, y, z, Math.sqrt(Math.max(0, 1 - x * x - y * y - z * z))],
    cameraId,
    lens: camera && lensOf(camera),
    clipping: planes && { near: planes[0]!, far: planes[1]! },
    addresses: { position: address, camera: camera?.address },
  };
}

/** The viewports in force at a frame, by ID. */
export function viewportsOf({ atlases, common }: FrameMetadata): SignalledViewport[] {
  const sei = [...(common ? [common] : []), ...atlases].flatMap(({ activeSei }) => activeSei);
  const cameras = messagesNamed(sei, 'viewport_camera_parameters');
  const all = messagesNamed(sei, 'viewport_position').flatMap((message) => viewportOf(message, cameras) ?? []);
  return [...new Map(all.map((viewport) => [viewport.id, viewport])).values()].sort((a, b) => a.id - b.id);
}

export const aspectOf = (lens: Lens): number =>
  lens.projection === 'equirectangular' ? lens.horizontalFov / lens.verticalFov : lens.aspect;

/** An orthographic `Camera` has its picture upside down, as MIV's views do. */
const HALF_ROLL = quaternionOf([0, 0, 180]);

/** A camera whose longer side has so many pixels. Before its rotation it looks along +x with +z up, as a MIV view does. */
export function cameraOfViewport({ position, rotation, lens = ASSUMED_LENS }: SignalledViewport, side: number): Camera {
  const aspect = aspectOf(lens);
  const [width, height] = [side * aspect, side / aspect].map((size) => clamp(Math.round(size), 1, side)) as [
    number,
    number,
  ];
  const common = { width, height, position, rotation };
  if (lens.projection === 'equirectangular') {
    const [phiMax, thetaMax] = [lens.horizontalFov / 2, lens.verticalFov / 2];
    return { ...common, projection: lens.projection, phiMin: -phiMax, phiMax, thetaMin: -thetaMax, thetaMax };
  }
  if (lens.projection === 'orthographic') {
    const sizes = { orthoWidth: lens.horizontalSize, orthoHeight: lens.horizontalSize / aspect };
    return { ...common, projection: lens.projection, ...sizes, rotation: compose(rotation, HALF_ROLL) };
  }
  const focal = width / 2 / Math.tan((RADIANS * lens.horizontalFov) / 2);
  return { ...common, projection: lens.projection, focal: [focal, focal], principalPoint: [width / 2, height / 2] };
}
