import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { BufferAttribute, BufferGeometry, Sphere } from 'three';
import type { DisplayCloud } from '@shared/inspect/display/cloud';
import { useDisposed } from './disposed';
import type { PatchStyle, PointMaterial } from './material';
import type { Span } from './sight';

/** So many points go to the GPU in one task. */
const CHUNK_POINTS = 2 ** 20;

export interface PointsProps extends Span {
  cloud: DisplayCloud;
  styles: PatchStyle[] | undefined;
  material: PointMaterial;
}

function geometryOf(cloud: DisplayCloud, first: number, end: number): BufferGeometry {
  const geometry = new BufferGeometry();
  const attributes = [
    ['position', cloud.positions, 3],
    ['colour', cloud.colours, 4],
    ['slot', cloud.origins?.slots, 1],
    ['value', cloud.values, 1],
  ] as const;
  for (const [name, array, width] of attributes)
    if (array) geometry.setAttribute(name, new BufferAttribute(array.subarray(first * width, end * width), width));
  // Otherwise three would walk all the points to find one.
  geometry.boundingSphere = new Sphere();
  return geometry;
}

function Chunk({ cloud, first, end, material }: PointsProps): ReactNode {
  const geometry = useDisposed(useMemo(() => geometryOf(cloud, first, end), [cloud, first, end]));
  return <points geometry={geometry} material={material} frustumCulled={false} />;
}

/** For a material with `POINT_SHADERS`. */
export function GpuPoints(props: PointsProps): ReactNode {
  const { cloud, first, end } = props;
  const [sent, setSent] = useState({ cloud, chunks: 1 });
  const chunks = sent.cloud === cloud ? sent.chunks : 1;
  useEffect(() => {
    if (first + chunks * CHUNK_POINTS >= end) return;
    let request = requestAnimationFrame(
      () => (request = requestAnimationFrame(() => setSent({ cloud, chunks: chunks + 1 }))),
    );
    return () => cancelAnimationFrame(request);
  }, [cloud, first, end, chunks]);

  return Array.from({ length: chunks }, (_, index) => {
    const from = Math.min(end, first + index * CHUNK_POINTS);
    return <Chunk key={index} {...props} first={from} end={Math.min(end, from + CHUNK_POINTS)} />;
  });
}
