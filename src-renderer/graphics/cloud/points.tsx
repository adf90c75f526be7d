import { useThree } from '@react-three/fiber';
import { useEffect, useLayoutEffect, useMemo, useState, type ReactNode } from 'react';
import { BufferAttribute, BufferGeometry, Sphere } from 'three';
import type { DisplayCloud } from '@shared/display/cloud';
import { useStudio } from '../../store/studio';
import { themeColour } from '../../styles/palettes';
import { useDisposed } from './disposed';
import { PointMaterial, rampTexture, styleTexture, type Colouring, type PatchStyle } from './material';

/** So many points go to the GPU in one task. */
const CHUNK_POINTS = 2 ** 20;
const GHOST_OPACITY = 0.1;
/** Points a sample wide would leave gaps on a slanting surface. */
const OVERLAP = 1.6;

/** `rows` cuts the wanted points out of an array with `width` numbers for each. */
function geometryOf(
  cloud: DisplayCloud,
  rows: <T extends Uint8Array | Uint16Array | Float32Array>(array: T, width: number) => T,
): BufferGeometry {
  const geometry = new BufferGeometry();
  const attributes = [
    ['position', cloud.positions, 3],
    ['colour', cloud.colours, 4],
    ['slot', cloud.origins?.slots, 1],
    ['value', cloud.values, 1],
  ] as const;
  for (const [name, array, width] of attributes)
    if (array) geometry.setAttribute(name, new BufferAttribute(rows(array, width), width));
  // Otherwise three would walk all the points to find one.
  geometry.boundingSphere = new Sphere();
  return geometry;
}

function Chunk({ cloud, index, material }: { cloud: DisplayCloud; index: number; material: PointMaterial }): ReactNode {
  const geometry = useDisposed(
    useMemo(
      () =>
        geometryOf(
          cloud,
          (array, width) =>
            array.subarray(index * CHUNK_POINTS * width, (index + 1) * CHUNK_POINTS * width) as typeof array,
        ),
      [cloud, index],
    ),
  );
  return <points geometry={geometry} material={material} frustumCulled={false} />;
}

/** The points of one patch once more, faintly and in front, so that a patch on the far side lights up too. */
function Ghost({ cloud, slot, material }: { cloud: DisplayCloud; slot: number; material: PointMaterial }): ReactNode {
  const geometry = useDisposed(
    useMemo(() => {
      const { slots } = cloud.origins!;
      const first = slots.indexOf(slot);
      let end = first + 1;
      while (slots[end] === slot && end - first < CHUNK_POINTS) end++;
      return first < 0
        ? undefined
        : geometryOf(cloud, (array, width) => array.subarray(first * width, end * width) as typeof array);
    }, [cloud, slot]),
  );
  return geometry && <points geometry={geometry} material={material} frustumCulled={false} />;
}

interface Props {
  cloud: DisplayCloud;
  colouring: Colouring;
  /** By slot. Without them a sample is one unit wide. */
  styles?: PatchStyle[] | undefined;
  /** In samples. Thinned points grow to make up for those left out. */
  size?: number;
}

/** Draws a cloud inside a `Stage`. */
export function CloudPoints({ cloud, colouring, styles, size = 1 }: Props): ReactNode {
  const invalidate = useThree((state) => state.invalidate);
  const pixelsPerUnit = useThree((state) => (state.size.height * state.viewport.dpr) / 2);
  const theme = useStudio((state) => state.theme);
  const solid = useDisposed(useMemo(() => new PointMaterial(1), []));
  const ghost = useDisposed(useMemo(() => new PointMaterial(GHOST_OPACITY), []));
  const table = useDisposed(useMemo(() => styles && styleTexture(styles), [styles]));
  const map = colouring.by === 'value' ? colouring.scale.map : 'grey';
  const ramp = useDisposed(useMemo(() => rampTexture(map), [map]));

  useLayoutEffect(() => {
    const grown = OVERLAP * size * Math.sqrt(cloud.wholeCount / Math.max(1, cloud.count));
    for (const material of [solid, ghost])
      material.show({
        colouring,
        styles: table,
        ramp,
        hasColour: cloud.hasColour,
        size: grown,
        pixelsPerUnit,
        highlight: themeColour('--highlight'),
      });
    invalidate();
  }, [cloud, colouring, table, ramp, size, pixelsPerUnit, theme, solid, ghost, invalidate]);

  const [sent, setSent] = useState({ cloud, chunks: 1 });
  const chunks = sent.cloud === cloud ? sent.chunks : 1;
  useEffect(() => {
    if (chunks * CHUNK_POINTS >= cloud.count) return;
    let request = requestAnimationFrame(
      () => (request = requestAnimationFrame(() => setSent({ cloud, chunks: chunks + 1 }))),
    );
    return () => cancelAnimationFrame(request);
  }, [cloud, chunks]);

  const selected = styles?.flatMap(({ isSelected }, slot) => (isSelected ? [slot] : [])) ?? [];
  if (cloud.count === 0) return null;
  return (
    <>
      {Array.from({ length: chunks }, (_, index) => (
        <Chunk key={index} cloud={cloud} index={index} material={solid} />
      ))}
      {cloud.origins && selected.length === 1 && <Ghost cloud={cloud} slot={selected[0]!} material={ghost} />}
    </>
  );
}
