import { DataTexture, FloatType, RGBAFormat, ShaderMaterial, Vector3 } from 'three';
import type { Vec3 } from '@shared/space/vector';
import { CATEGORY_COLOURS } from '../../styles/palettes';
import { RAMP_LENGTH, rampOf, rgbOf, type ColourMap, type ColourScale } from '../colour-maps';
import { MODES, TABLE_WIDTH, type Shaders } from './shaders';

export type Colouring = { by: 'texture' | 'patch' | 'map' | 'type' } | { by: 'value'; scale: ColourScale };

/** How the points of one patch are drawn. */
export interface PatchStyle {
  colour: string;
  isHidden: boolean;
  isSelected: boolean;
  /** Grey, so that other patches stand out. */
  isDimmed?: boolean;
  /** Points are as large as a sample of this size. With `seenFrom` it is an angle, and they grow with their distance. */
  pitch: number;
  seenFrom?: Vec3 | undefined;
}

const unitRgb = (hex: string): Vec3 => rgbOf(hex).map((value) => value / 255) as Vec3;

/** Has the texture sent to the GPU before it is next used. */
export function uploaded(texture: DataTexture): DataTexture {
  texture.needsUpdate = true;
  return texture;
}

/** Two texels for each patch: its colour and state, and its sampling. */
export function styleTexture(styles: PatchStyle[]): DataTexture {
  const rows = Math.ceil((2 * styles.length + 1) / TABLE_WIDTH);
  const texels = new Float32Array(4 * TABLE_WIDTH * rows);
  styles.forEach(({ colour, isHidden, isSelected, isDimmed, pitch, seenFrom }, slot) =>
    texels.set(
      [
        ...unitRgb(colour),
        isHidden ? 2 : isSelected ? 1 : isDimmed ? 3 : 0,
        ...(seenFrom ? [...seenFrom, -pitch] : [0, 0, 0, pitch]),
      ],
      8 * slot,
    ),
  );
  return uploaded(new DataTexture(texels, TABLE_WIDTH, rows, RGBAFormat, FloatType));
}

export const rampTexture = (map: ColourMap): DataTexture =>
  uploaded(new DataTexture(new Uint8Array(rampOf(map).buffer), RAMP_LENGTH, 1));

export interface PointLook {
  colouring: Colouring;
  styles: DataTexture | undefined;
  ramp: DataTexture;
  hasColour: boolean;
  /** How many pixels wide a point of pitch 1 is at a depth of 1, through a lens of 90 degrees. */
  pointPixels: number;
  highlight: string;
}

export class PointMaterial extends ShaderMaterial {
  /** Below 1, the points shine through whatever lies before them. */
  constructor(shaders: Shaders, opacity: number) {
    const categories = CATEGORY_COLOURS.map((colour) => new Vector3(...unitRgb(colour)));
    const names = [
      'styles',
      'ramp',
      'mode',
      'hasStyles',
      'hasColour',
      'range',
      'highlight',
      'pointPixels',
      'sight',
      'box',
    ];
    const uniforms = {
      ...Object.fromEntries(names.map((name) => [name, { value: null }])),
      categories: { value: categories },
      opacity: { value: opacity },
    };
    super({ ...shaders, uniforms, transparent: opacity < 1, depthTest: opacity === 1 });
  }

  show({ colouring, styles, highlight, ...rest }: PointLook): void {
    const { min = 0, max = 1 } = colouring.by === 'value' ? colouring.scale : {};
    this.setUniforms({
      ...rest,
      styles: styles ?? null,
      hasStyles: styles !== undefined,
      mode: MODES.indexOf(colouring.by),
      range: [min, max > min ? max : min + 1],
      highlight: unitRgb(highlight),
    });
  }

  get pointPixels(): number {
    return this.uniforms.pointPixels!.value as number;
  }

  setUniforms(values: Record<string, unknown>): void {
    for (const [name, value] of Object.entries(values)) this.uniforms[name]!.value = value;
  }
}
