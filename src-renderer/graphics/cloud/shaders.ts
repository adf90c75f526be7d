import { CATEGORY_COLOURS } from '../../styles/palettes';
import { RAMP_LENGTH } from '../colour-maps';

export interface Shaders {
  vertexShader: string;
  fragmentShader: string;
}

export const MODES = ['texture', 'patch', 'map', 'type', 'value'];
export const TABLE_WIDTH = 2048;
export const WIDEST_POINT = 48;
/** A point with this value is grey. GPUs need not keep NaN. */
export const NO_VALUE = -(2 ** 30);

const shading = /* glsl */ `
  uniform sampler2D styles, ramp;
  uniform int mode;
  uniform bool hasStyles, hasColour;
  uniform vec2 range;
  uniform vec3 categories[${CATEGORY_COLOURS.length}], highlight;

  vec4 style(int slot, int part) {
    int at = 2 * slot + part;
    return hasStyles ? texelFetch(styles, ivec2(at % ${TABLE_WIDTH}, at / ${TABLE_WIDTH}), 0) : vec4(0.7, 0.7, 0.7, float(part));
  }

  vec3 shade(vec4 colour, vec4 look, float value) {
    vec3 textured = hasColour ? colour.rgb / 255.0 : vec3(0.62), shown;
    int kind = int(colour.a);
    if (mode == 0) shown = textured;
    else if (mode == 4 && value <= ${NO_VALUE}.0) shown = vec3(0.45);
    else if (mode == 4) shown = texelFetch(ramp, ivec2(clamp((value - range.x) / (range.y - range.x), 0.0, 1.0) * ${RAMP_LENGTH - 1}.0 + 0.5, 0), 0).rgb;
    else {
      shown = mode == 1 ? look.rgb : categories[(mode == 2 ? kind & 15 : kind >> 4) % ${CATEGORY_COLOURS.length}];
      // A little of the texture keeps the shape readable.
      shown *= 0.78 + 0.3 * dot(textured, vec3(0.3, 0.59, 0.11));
    }
    if (look.a == 3.0) return vec3(0.22 + 0.16 * dot(shown, vec3(0.3, 0.59, 0.11)));
    return look.a == 1.0 ? mix(shown, highlight, 0.7) : shown;
  }
`;

/** Draws each point as a square. */
export const POINT_SHADERS: Shaders = {
  vertexShader: /* glsl */ `
    attribute vec4 colour;
    attribute float slot;
    attribute float value;
    uniform float pointPixels;
    varying vec3 shown;
    ${shading}
    void main() {
      vec4 look = style(int(slot), 0), sampling = style(int(slot), 1);
      shown = shade(colour, look, value);
      vec4 inCamera = modelViewMatrix * vec4(position, 1.0);
      gl_Position = look.a == 2.0 ? vec4(2.0, 2.0, 2.0, 1.0) : projectionMatrix * inCamera;
      float pitch = sampling.w < 0.0 ? -sampling.w * distance(position, sampling.xyz) : sampling.w;
      gl_PointSize = clamp(pitch * pointPixels * projectionMatrix[1][1] / -inCamera.z, 1.0, ${WIDEST_POINT}.0);
    }
  `,
  fragmentShader: /* glsl */ `
    uniform float opacity;
    varying vec3 shown;
    void main() { gl_FragColor = vec4(shown, opacity); }
  `,
};

/** Colours the texels of a `Sight`, on a square from -1 to 1 that is stretched over its box. */
export const SIGHT_SHADERS: Shaders = {
  vertexShader: /* glsl */ `
    uniform usampler2D sight;
    uniform vec4 box;
    void main() {
      vec2 pixel = mix(box.xy, box.zw, 0.5 * position.xy + 0.5);
      gl_Position = vec4(2.0 * pixel / vec2(textureSize(sight, 0)) - 1.0, 0.0, 1.0);
    }
  `,
  fragmentShader: /* glsl */ `
    uniform usampler2D sight;
    uniform float opacity;
    ${shading}
    void main() {
      uvec4 seen = texelFetch(sight, ivec2(gl_FragCoord.xy), 0);
      if (seen.w == 0u) discard;
      vec4 colour = vec4(uvec4(seen.x) >> uvec4(0, 8, 16, 24) & 255u);
      gl_FragColor = vec4(shade(colour, style(int(seen.y), 0), uintBitsToFloat(seen.z)), opacity);
      gl_FragDepth = uintBitsToFloat(seen.w);
    }
  `,
};
