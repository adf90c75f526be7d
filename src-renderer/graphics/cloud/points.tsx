import { useThree } from '@react-three/fiber';
import { useLayoutEffect, useMemo, type ReactNode } from 'react';
import type { DisplayCloud } from '@shared/inspect/display/cloud';
import { useStudio } from '../../store/studio';
import { themeColour } from '../../styles/palettes';
import { graphics } from '../webgl';
import { CpuPoints } from './cpu-points';
import { useDisposed } from './disposed';
import { GpuPoints } from './gpu-points';
import { PointMaterial, rampTexture, styleTexture, type Colouring, type PatchStyle } from './material';
import { POINT_SHADERS, SIGHT_SHADERS } from './shaders';
import type { Span } from './sight';

/** Points a sample wide would leave gaps on a slanting surface. */
const OVERLAP = 1.6;

/** The GPU blends each of the points that fall on a pixel, and the CPU only the nearest. */
const ON_GPU = { Points: GpuPoints, shaders: POINT_SHADERS, ghostOpacity: 0.1 };
const ON_CPU = { Points: CpuPoints, shaders: SIGHT_SHADERS, ghostOpacity: 0.4 };

/** The points of the one selected patch. */
function selectedSpan({ origins }: DisplayCloud, styles: PatchStyle[] = []): Span | undefined {
  const selected = styles.flatMap(({ isSelected }, slot) => (isSelected ? [slot] : []));
  if (!origins || selected.length !== 1) return undefined;
  const first = origins.slots.indexOf(selected[0]!);
  let end = first + 1;
  while (origins.slots[end] === selected[0]) end++;
  return first < 0 ? undefined : { first, end };
}

/** While some patches are dimmed: styles that hide those. */
const onlyLit = (styles: PatchStyle[] | undefined): PatchStyle[] | undefined =>
  styles?.some(({ isDimmed }) => isDimmed)
    ? styles.map((style) => ({ ...style, isHidden: style.isHidden || style.isDimmed === true }))
    : undefined;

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
  const { Points, shaders, ghostOpacity } = graphics()?.isSoftware ? ON_CPU : ON_GPU;
  const solid = useDisposed(useMemo(() => new PointMaterial(shaders, 1), [shaders]));
  const ghost = useDisposed(useMemo(() => new PointMaterial(shaders, ghostOpacity), [shaders, ghostOpacity]));
  const glow = useDisposed(useMemo(() => new PointMaterial(shaders, ghostOpacity), [shaders, ghostOpacity]));
  const table = useDisposed(useMemo(() => styles && styleTexture(styles), [styles]));
  const litStyles = useMemo(() => onlyLit(styles), [styles]);
  const litTable = useDisposed(useMemo(() => litStyles && styleTexture(litStyles), [litStyles]));
  const map = colouring.by === 'value' ? colouring.scale.map : 'grey';
  const ramp = useDisposed(useMemo(() => rampTexture(map), [map]));

  useLayoutEffect(() => {
    const grown = OVERLAP * size * Math.sqrt(cloud.wholeCount / Math.max(1, cloud.count));
    for (const material of [solid, ghost, glow])
      material.show({
        colouring,
        styles: material === glow ? litTable : table,
        ramp,
        hasColour: cloud.hasColour,
        pointPixels: grown * pixelsPerUnit,
        highlight: themeColour('--highlight'),
      });
    invalidate();
  }, [cloud, colouring, table, litTable, ramp, size, pixelsPerUnit, theme, solid, ghost, glow, invalidate]);

  const selected = useMemo(() => selectedSpan(cloud, styles), [cloud, styles]);
  if (cloud.count === 0) return null;
  return (
    <>
      <Points cloud={cloud} styles={styles} material={solid} first={0} end={cloud.count} />
      {/* Once more, faintly and in front, so that a patch on the far side lights up too. */}
      {selected && <Points cloud={cloud} styles={styles} material={ghost} {...selected} />}
      {litStyles && <Points cloud={cloud} styles={litStyles} material={glow} first={0} end={cloud.count} />}
    </>
  );
}
