import { DataTexture, FloatType, RGBAFormat, ShaderMaterial, Vector3 } from 'three';
import type { Vec3 } from '@shared/atlas/view';
import { CATEGORY_COLOURS } from '../../styles/palettes';
import { RAMP_LENGTH, rampOf, rgbOf, type ColourMap, type ColourScale } from '../colour-maps';

export type Colouring = { by: 'texture' | 'patch' | 'map' | 'type' } | { by: 'value'; scale: ColourScale };

/** How the points of one patch are drawn. */
export interface PatchStyle {
  colour: string;
  isHidden: boolean;
  isSelected: boolean;
  /** Points are as large as a sample of this size. With `seenFrom` it is an angle, and they grow with their distance. */
  pitch: number;
  seenFrom?: Vec3 | undefined;
}

const MODES = ['texture', 'patch', 'map', 'type', 'value'];
const TABLE_WIDTH = 2048;

const vertexShader = /* glsl */ `
  attribute vec4 colour;
  attribute float slot;
  attribute float value;
  uniform sampler2D styles, ramp;
  uniform int mode;
  uniform bool hasStyles, hasColour;
  uniform vec2 range;
  uniform vec3 categories[${CATEGORY_COLOURS.length}], highlight;
  uniform float size, pixelsPerUnit;
  varying vec3 shown;

  vec4 style(int part) {
    int at = 2 * int(slot) + part;
    return hasStyles ? texelFetch(styles, ivec2(at % ${TABLE_WIDTH}, at / ${TABLE_WIDTH}), 0) : vec4(0.7, 0.7, 0.7, float(part));
  }

  void main() {
    vec4 look = style(0), sampling = style(1);
    vec3 textured = hasColour ? colour.rgb / 255.0 : vec3(0.62);
    int kind = int(colour.a);
    if (mode == 0) shown = textured;
    else if (mode == 4) shown = texelFetch(ramp, ivec2(clamp((value - range.x) / (range.y - range.x), 0.0, 1.0) * ${RAMP_LENGTH - 1}.0 + 0.5, 0), 0).rgb;
    else {
      shown = mode == 1 ? look.rgb : categories[(mode == 2 ? kind & 15 : kind >> 4) % ${CATEGORY_COLOURS.length}];
      // A little of the texture keeps the shape readable.
      shown *= 0.78 + 0.3 * dot(textured, vec3(0.3, 0.59, 0.11));
    }
    if (look.a == 1.0) shown = mix(shown, highlight, 0.7);

    vec4 inCamera = modelViewMatrix * vec4(position, 1.0);
    gl_Position = look.a == 2.0 ? vec4(2.0, 2.0, 2.0, 1.0) : projectionMatrix * inCamera;
    float pitch = sampling.w < 0.0 ? -sampling.w * distance(position, sampling.xyz) : sampling.w;
    gl_PointSize = clamp(size * pitch * pixelsPerUnit * projectionMatrix[1][1] / -inCamera.z, 1.0, 48.0);
  }
`;

const fragmentShader = /* glsl */ `
  uniform float opacity;
  varying vec3 shown;
  void main() { gl_FragColor = vec4(shown, opacity); }
`;

const unitRgb = (hex: string): Vec3 => rgbOf(hex).map((value) => value / 255) as Vec3;

function uploaded(texture: DataTexture): DataTexture {
  texture.needsUpdate = true;
  return texture;
}

/** Two texels for each patch: its colour and state, and its sampling. */
export function styleTexture(styles: PatchStyle[]): DataTexture {
  const rows = Math.ceil((2 * styles.length + 1) / TABLE_WIDTH);
  const texels = new Float32Array(4 * TABLE_WIDTH * rows);
  styles.forEach(({ colour, isHidden, isSelected, pitch, seenFrom }, slot) =>
    texels.set(
      [...unitRgb(colour), isHidden ? 2 : Number(isSelected), ...(seenFrom ? [...seenFrom, -pitch] : [0, 0, 0, pitch])],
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
  /** In samples. */
  size: number;
  /** Half the height of the drawing buffer. */
  pixelsPerUnit: number;
  highlight: string;
}

export class PointMaterial extends ShaderMaterial {
  /** Below 1, the points shine through whatever lies before them. */
  constructor(opacity: number) {
    const categories = CATEGORY_COLOURS.map((colour) => new Vector3(...unitRgb(colour)));
    const names = ['styles', 'ramp', 'mode', 'hasStyles', 'hasColour', 'range', 'highlight', 'size', 'pixelsPerUnit'];
    const uniforms = {
      ...Object.fromEntries(names.map((name) => [name, { value: null }])),
      categories: { value: categories },
      opacity: { value: opacity },
    };
    super({ vertexShader, fragmentShader, uniforms, transparent: opacity < 1, depthTest: opacity === 1 });
  }

  show({ colouring, styles, highlight, ...rest }: PointLook): void {
    const { min = 0, max = 1 } = colouring.by === 'value' ? colouring.scale : {};
    const values = {
      ...rest,
      styles: styles ?? null,
      hasStyles: styles !== undefined,
      mode: MODES.indexOf(colouring.by),
      range: [min, max > min ? max : min + 1],
      highlight: unitRgb(highlight),
    };
    for (const [name, value] of Object.entries(values)) this.uniforms[name]!.value = value;
  }
}
