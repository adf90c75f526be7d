import { useThree } from '@react-three/fiber';
import { useMemo, useRef, type ReactNode } from 'react';
import {
  BufferGeometry,
  CanvasTexture,
  Float32BufferAttribute,
  LinearFilter,
  SRGBColorSpace,
  type Sprite,
} from 'three';
import type { Segment } from '@shared/inspect/display/contours';
import type { Vec3 } from '@shared/space/vector';
import { themeColour } from '../../styles/palettes';
import { useDisposed } from './disposed';

/** Lines of one colour, one pixel wide. */
export function Segments(props: {
  segments: Segment[];
  colour: string;
  opacity?: number;
  isInFront?: boolean;
}): ReactNode {
  const { segments, colour, opacity = 1, isInFront = false } = props;
  const geometry = useDisposed(
    useMemo(
      () =>
        new BufferGeometry().setAttribute(
          'position',
          new Float32BufferAttribute(segments.filter((segment) => segment.flat().every(Number.isFinite)).flat(2), 3),
        ),
      [segments],
    ),
  );
  return (
    <lineSegments geometry={geometry} frustumCulled={false} renderOrder={isInFront ? 1 : 0}>
      <lineBasicMaterial color={colour} transparent opacity={opacity} depthTest={!isInFront} depthWrite={false} />
    </lineSegments>
  );
}

/** The twelve edges between corners whose indices differ in one bit. */
export const edgesOf = (corners: Vec3[]): Segment[] =>
  corners.flatMap((corner, i) => [1, 2, 4].flatMap((bit): Segment[] => (i & bit ? [] : [[corner, corners[i | bit]!]])));

export const pathThrough = (points: Vec3[]): Segment[] => points.slice(1).map((point, i) => [points[i]!, point]);

const [TAG_HEIGHT, OVERSAMPLING] = [16, 2];

function tagTexture(text: string, colour: string, edge: string): CanvasTexture<OffscreenCanvas> {
  const canvas = new OffscreenCanvas(1, TAG_HEIGHT * OVERSAMPLING);
  const context = canvas.getContext('2d', { willReadFrequently: true })!;
  const font = `600 ${11 * OVERSAMPLING}px ${themeColour('--font')}`;
  context.font = font;
  canvas.width = 2 * Math.ceil(context.measureText(text).width / 2) + 4 * OVERSAMPLING;
  Object.assign(context, {
    font,
    textAlign: 'center',
    textBaseline: 'middle',
    fillStyle: colour,
    strokeStyle: edge,
    lineWidth: 3 * OVERSAMPLING,
    lineJoin: 'round',
  });
  context.strokeText(text, canvas.width / 2, canvas.height / 2);
  context.fillText(text, canvas.width / 2, canvas.height / 2);
  return Object.assign(new CanvasTexture(canvas), {
    colorSpace: SRGBColorSpace,
    minFilter: LinearFilter,
    generateMipmaps: false,
  });
}

/** Text at a place in the scene, of one size on screen. `isAbove` lifts it off the place. */
export function Tag({
  at,
  text,
  colour,
  scale = 1,
  isAbove = false,
  isInFront = true,
}: {
  at: Vec3;
  text: string;
  colour: string;
  scale?: number;
  isAbove?: boolean;
  isInFront?: boolean;
}): ReactNode {
  const edge = themeColour('--canvas');
  const texture = useDisposed(useMemo(() => tagTexture(text, colour, edge), [text, colour, edge]));
  const height = useThree((state) => state.size.height);
  const sprite = useRef<Sprite>(null);
  const resize: Sprite['onBeforeRender'] = (_renderer, _scene, camera) => {
    const perTexel = (2 * scale) / (camera.projectionMatrix.elements[5] * height * OVERSAMPLING);
    sprite.current!.scale.set(texture.image.width * perTexel, texture.image.height * perTexel, 1);
    sprite.current!.updateMatrixWorld();
  };
  return (
    <sprite
      ref={sprite}
      position={at}
      center={[0.5, isAbove ? 0 : 0.5]}
      renderOrder={2}
      frustumCulled={false}
      onBeforeRender={resize}
    >
      <spriteMaterial map={texture} sizeAttenuation={false} depthTest={!isInFront} depthWrite={false} />
    </sprite>
  );
}
