import { ROW_LENGTH } from '@shared/inspect/display/views';

/** Samples along each side of a tile, which is one instance of the mesh. */
export const TILE_SIDE = 16;
export const PROJECTIONS = ['perspective', 'equirectangular', 'orthographic'];
/** Texels for each view: three rows of its transform into the viewport, its intrinsics, and its projection and weight. */
export const VIEW_TEXELS = 5;

const common = /* glsl */ `
  precision highp float;
  precision highp int;
  precision highp sampler2D;
  const int PERSPECTIVE = 0, EQUIRECTANGULAR = 1;
  const float PI = 3.14159265;
`;

const sheets = /* glsl */ `
  ivec2 texelOf(ivec4 sheet, ivec2 at) {
    int index = sheet.x + at.y * sheet.y + at.x;
    return ivec2(index % ${ROW_LENGTH}, index / ${ROW_LENGTH});
  }
`;

/**
 * Each sample becomes a quad. A corner takes the mean disparity of the samples round it that lie on the same surface,
 * so that quads join up on a surface and tear at its edges. Intrinsics are linear maps from a picture's (u, v).
 */
export const warpShader = /* glsl */ `
  ${common}
  ${sheets}
  in vec3 position; // The sample in its tile, and the corner of its quad.
  in ivec4 sheet; // start, stride, width, height
  in ivec4 tile; // i, j, view, is inpainted
  in vec4 placing; // u, v, lodX, lodY
  uniform sampler2D disparities, views;
  uniform int stride, projection;
  uniform vec4 intrinsics;
  uniform vec2 size;
  uniform float typicalDepth;
  out vec2 inSheet;
  out float depth;
  flat out ivec4 ofSheet;
  flat out ivec2 own;
  flat out float weight, side;

  const float SAME_SURFACE = 0.07;

  float disparityAt(ivec2 at) {
    return any(lessThan(at, ivec2(0))) || any(greaterThanEqual(at, sheet.zw)) ? 0.0 : texelFetch(disparities, texelOf(sheet, at), 0).r;
  }

  vec4 ofView(int part) { return texelFetch(views, ivec2(part, tile.z), 0); }

  vec3 inViewport(vec2 at, float disparity) {
    vec4 linear = ofView(3);
    int kind = int(ofView(4).x);
    vec2 ray = linear.xy + linear.zw * (placing.xy + at * placing.zw);
    vec4 point = vec4(
      kind == PERSPECTIVE ? vec3(1.0, ray) / disparity
      : kind == EQUIRECTANGULAR ? vec3(cos(ray.y) * cos(ray.x), cos(ray.y) * sin(ray.x), sin(ray.y)) / disparity
      : vec3(1.0 / disparity, ray), 1.0);
    return vec3(dot(ofView(0), point), dot(ofView(1), point), dot(ofView(2), point));
  }

  void main() {
    own = tile.xy + ivec2(position.xy) * stride;
    ofSheet = sheet;
    weight = ofView(4).y;
    side = tile.w == 1 ? -1.0 : 1.0;
    inSheet = vec2(0.0);
    depth = 0.0;
    gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
    float disparity = disparityAt(own);
    if (disparity <= 0.0) return;
    vec3 middle = inViewport(vec2(own), disparity);
    float nearest = typicalDepth / 1000.0;
    if (projection != EQUIRECTANGULAR && middle.x < 10.0 * nearest) return;

    int corner = int(position.z);
    ivec2 toward = (ivec2(corner & 1, corner >> 1) * 2 - 1) * stride;
    vec3 others = vec3(disparityAt(own + ivec2(toward.x, 0)), disparityAt(own + ivec2(0, toward.y)), disparityAt(own + toward));
    vec3 joined = step(abs(others - disparity), vec3(SAME_SURFACE * sqrt(float(stride)) * disparity));
    inSheet = vec2(own) + 0.5 * vec2(toward);
    vec3 point = inViewport(inSheet, (disparity + dot(others, joined)) / (1.0 + joined.x + joined.y + joined.z));

    vec2 ray = point.yz;
    depth = max(point.x, nearest);
    if (projection == PERSPECTIVE) ray /= depth;
    if (projection == EQUIRECTANGULAR) {
      // The corners keep to their sample's side of the seam.
      float phi = atan(middle.y, middle.x);
      ray = vec2(phi + mod(atan(point.y, point.x) - phi + PI, 2.0 * PI) - PI, atan(point.z, length(point.xy)));
      depth = length(point);
    }
    vec2 pixel = (ray - intrinsics.xy) / intrinsics.zw;
    // Inpainted views lie behind all others.
    gl_Position = vec4(pixel / size * vec2(2.0, -2.0) + vec2(-1.0, 1.0), 0.999 * depth / (depth + typicalDepth) - float(1 - tile.w), 1.0);
  }
`;

const warped = /* glsl */ `
  ${common}
  ${sheets}
  in vec2 inSheet;
  in float depth;
  flat in ivec4 ofSheet;
  flat in ivec2 own;
  flat in float weight, side;
  uniform sampler2D colours;
  out vec4 result;
`;

/** Keeps, for each pixel, the nearest depth (below 0 if inpainted) and the texel of its sample. */
export const nearestShader = /* glsl */ `
  ${warped}
  void main() {
    ivec2 texel = texelOf(ofSheet, own);
    if (texelFetch(colours, texel, 0).a < 0.1) discard;
    result = vec4(side * depth, texel, 1.0);
  }
`;

/** Adds up, by weight, the colours of the views that agree with the nearest depth; or gives a layer of an MPI. */
export const blendShader = /* glsl */ `
  ${warped}
  uniform sampler2D nearest;
  uniform bool isLayered;
  const float AGREEMENT = 0.06;

  vec4 weighted(ivec2 at) {
    vec4 colour = texelFetch(colours, texelOf(ofSheet, clamp(at, ivec2(0), ofSheet.zw - 1)), 0);
    return vec4(colour.rgb * colour.a, colour.a);
  }

  void main() {
    float front = texelFetch(nearest, ivec2(gl_FragCoord.xy), 0).r;
    if (!isLayered && (front * side <= 0.0 || depth > abs(front) * (1.0 + AGREEMENT))) discard;
    ivec2 at = ivec2(floor(inSheet));
    vec2 part = inSheet - vec2(at);
    vec4 sum = mix(mix(weighted(at), weighted(at + ivec2(1, 0)), part.x), mix(weighted(at + ivec2(0, 1)), weighted(at + 1), part.x), part.y);
    if (sum.a <= 0.0) discard;
    vec3 colour = sum.rgb / sum.a;
    result = isLayered ? vec4(colour, sum.a) : vec4(colour, 1.0) * weight * sum.a * sum.a;
  }
`;

export const screenShader = /* glsl */ `
  in vec3 position;
  void main() { gl_Position = vec4(position, 1.0); }
`;

/** Divides by the weights. A hole takes the farther of the pixels that bound it in its row, or else in its column. */
export const resolveShader = /* glsl */ `
  ${common}
  uniform sampler2D nearest, sums;
  uniform vec2 size;
  uniform bool isLayered, fillsHoles;
  uniform float brightness;
  out vec4 result;

  bool isFilled(ivec2 at) { return texelFetch(sums, at, 0).a > (isLayered ? 0.2 : 0.0); }

  vec3 colourAt(ivec2 at) {
    vec4 sum = texelFetch(sums, at, 0);
    return sum.rgb / sum.a;
  }

  // The first filled pixel one way, with its distance and its depth; the distance is 0 if there is none.
  vec4 search(ivec2 from, ivec2 way) {
    for (int far = 1; far < 16384; far += 1 + far / 8) {
      ivec2 at = from + far * way;
      if (any(lessThan(at, ivec2(0))) || any(greaterThanEqual(at, ivec2(size)))) break;
      if (!isFilled(at)) continue;
      // The steps grow, so the last one may have gone past the hole's edge.
      int edge = far;
      while (edge > 1 && isFilled(from + (edge - 1) * way)) edge--;
      at = from + edge * way;
      return vec4(at, edge, abs(texelFetch(nearest, at, 0).r));
    }
    return vec4(0.0);
  }

  vec4 fill(ivec2 at, ivec2 way) {
    vec4 a = search(at, way), b = search(at, -way);
    if (a.z + b.z == 0.0) return vec4(0.0);
    if (a.z * b.z > 0.0 && abs(a.w - b.w) < 0.05 * a.w) return vec4(mix(colourAt(ivec2(a.xy)), colourAt(ivec2(b.xy)), a.z / (a.z + b.z)), 1.0);
    return vec4(colourAt(ivec2(b.z == 0.0 || (a.z > 0.0 && a.w > b.w) ? a.xy : b.xy)), 1.0);
  }

  void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec4 colour = isFilled(at) ? vec4(colourAt(at), 1.0) : vec4(0.0);
    if (colour.a == 0.0 && fillsHoles) colour = fill(at, ivec2(1, 0));
    if (colour.a == 0.0 && fillsHoles) colour = fill(at, ivec2(0, 1));
    if (colour.a == 0.0) colour = vec4(vec3(((at.x >> 3) + (at.y >> 3)) % 2 == 0 ? 0.1 : 0.16), 1.0);
    result = vec4(colour.rgb * brightness, 1.0);
  }
`;
