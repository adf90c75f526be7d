import { toDigits } from '../../base/math';
import { anglesOf } from '../../space/rotation';
import type { SceneObject } from './objects';
import { describeBounds } from './space';
import type { VideoAnnotations } from './videos';
import type { Lens, SignalledViewport } from './viewports';

/** A name and a text for each thing that is signalled. */
type Lines = [name: string, text: string][];

const present = (lines: Record<string, string | number | false | undefined>): Lines =>
  Object.entries(lines).flatMap(([name, text]): Lines =>
    text === undefined || text === false ? [] : [[name, String(text)]],
  );

const short = (...values: number[]): string => values.map((value) => toDigits(value, 5) + 0).join(', ');

const SHAPES = ['circle', 'square', 'diamond'];

export function describeObject(object: SceneObject): Lines {
  const { patches, rectangles, bounds, cone, pointStyle, addresses } = object;
  const namesAtlas = [...patches, ...rectangles].some(({ atlas }) => atlas > 0);
  const of = (atlas: number): string => (namesAtlas ? `${atlas}:` : '');
  return present({
    Defined: !addresses.object && 'no: only other messages name it',
    Hidden: object.isHidden && 'yes',
    Box: bounds && describeBounds(bounds),
    Patches: patches.length > 0 && patches.map(({ atlas, index }) => of(atlas) + index).join(', '),
    Rectangles:
      rectangles.length > 0 &&
      rectangles.map(({ atlas, box }) => `${box.width} x ${box.height} at ${of(atlas)}${box.x}, ${box.y}`).join('; '),
    'In atlases': object.atlases && (object.atlases.join(', ') || 'none'),
    Priority: object.priority,
    'Depends on': object.dependencies && (object.dependencies.join(', ') || 'none'),
    'Visible within': cone && `${short(cone.angle)}° of ${short(...cone.direction)}`,
    'Collision shape': object.collisionShape,
    Points: pointStyle && `${SHAPES[pointStyle.shape] ?? 'reserved shape'}, size ${pointStyle.size}`,
    Material: object.material,
  });
}

function describeLens(lens: Lens): string {
  if (lens.projection === 'equirectangular')
    return `equirectangular, ${short(lens.horizontalFov)}° by ${short(lens.verticalFov)}°`;
  const width = lens.projection === 'perspective' ? `${short(lens.horizontalFov)}°` : `${short(lens.horizontalSize)} m`;
  return `${lens.projection}, ${width} wide, aspect ${short(lens.aspect)}`;
}

export function describeViewport({ eye, position, rotation, cameraId, lens, clipping }: SignalledViewport): Lines {
  const lack = cameraId === 0 ? 'none is named' : `${cameraId}, which has no usable parameters`;
  return present({
    Position: short(...position),
    'Yaw, pitch, roll': short(...anglesOf(rotation).map((angle) => Number(angle.toFixed(2)))),
    Eye: eye !== 'centre' && eye,
    Camera: lens ? `${cameraId}: ${describeLens(lens)}` : `${lack}; shown 60° wide`,
    'Near, far': clipping && `${short(clipping.near, clipping.far)} m`,
  });
}

export const describeRegion = ({ box, confidence, isPartial }: VideoAnnotations['regions'][number]): Lines =>
  present({
    Box: `${box.width} x ${box.height} at ${box.x}, ${box.y}`,
    Confidence: confidence !== undefined && short(confidence),
    'Only partly visible': isPartial && 'yes',
  });

export const describeDepth = ({ type, zNear, zFar, dMin, dMax }: NonNullable<VideoAnnotations['depth']>): Lines =>
  present({
    'Samples are': type,
    'Nearest Z': zNear,
    'Farthest Z': zFar,
    'Least disparity': dMin,
    'Greatest disparity': dMax,
  });
