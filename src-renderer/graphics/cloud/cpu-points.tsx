import { useFrame, useThree } from '@react-three/fiber';
import { useMemo, useRef, type ReactNode } from 'react';
import { DataTexture, Matrix4, RGBAIntegerFormat, UnsignedIntType, type PerspectiveCamera } from 'three';
import { shallow } from 'zustand/shallow';
import { useDisposed } from './disposed';
import type { PointsProps } from './gpu-points';
import { uploaded } from './material';
import { Sight } from './sight';

/** For a material with `SIGHT_SHADERS`. */
export function CpuPoints({ cloud, first, end, styles, material }: PointsProps): ReactNode {
  const width = useThree(({ size, viewport }) => Math.max(1, Math.floor(size.width * viewport.dpr)));
  const height = useThree(({ size, viewport }) => Math.max(1, Math.floor(size.height * viewport.dpr)));
  const sight = useMemo(() => new Sight(width, height), [width, height]);
  const texture = useDisposed(
    useMemo(
      () => new DataTexture(sight.texels, sight.width, sight.height, RGBAIntegerFormat, UnsignedIntType),
      [sight],
    ),
  );

  // A change of colours or of the selection leaves the same points in sight.
  const hidden = styles?.map(({ isHidden }) => Number(isHidden)).join('');
  const last = useRef<unknown[]>([]);
  useFrame(({ camera }) => {
    camera.updateMatrixWorld();
    const { projectionMatrix, matrixWorldInverse, near, far } = camera as PerspectiveCamera;
    const matrix = Float64Array.from(new Matrix4().multiplyMatrices(projectionMatrix, matrixWorldInverse).elements);
    const pointPixels = material.pointPixels * projectionMatrix.elements[5];
    const inputs = [sight, material, cloud, first, end, hidden, pointPixels, ...matrix];
    if (shallow(inputs, last.current)) return;
    last.current = inputs;
    sight.look(cloud, { first, end }, styles, { matrix, near, far, pointPixels });
    material.setUniforms({ sight: uploaded(texture), box: sight.box });
  });

  return (
    <mesh material={material} frustumCulled={false}>
      <planeGeometry args={[2, 2]} />
    </mesh>
  );
}
