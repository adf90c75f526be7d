import { concatBytes } from '../base/bytes';
import { sumOf } from '../base/math';
import type { PointCloud } from '../cloud/point-cloud';
import { isLeftHanded, rotationAlong, type Axes } from '../space/axes';
import { boundsOf } from '../space/bounds';
import { compose, inverseOf } from '../space/rotation';
import { scale, type Vec3 } from '../space/vector';

const FLOAT = 5126;
const UNSIGNED_SHORT = 5123;
const ARRAY_BUFFER = 34_962;
const POINTS = 0;

/** glTF's vertex colours are linear light; 16 bits keep all 256 sRGB levels apart. */
const LINEAR = Uint16Array.from({ length: 256 }, (_, level) => {
  const value = level / 255;
  return Math.round(65_535 * (value <= 0.040_45 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
});

export interface GltfOptions {
  /** Those of the cloud, which its node turns into glTF's. */
  axes?: Axes | undefined;
  /** Empty nodes below the cloud's, in its coordinates. */
  markers?: { name: string; translation: Vec3; extras?: object }[];
  /** For the cloud's node. */
  extras?: object | undefined;
  normals?: Float32Array | undefined;
  patches?: Uint32Array | undefined;
}

interface Attribute {
  name: string;
  values: Float32Array | Uint16Array;
  accessor: object;
}

function attributesOf({ positions, colours, count }: PointCloud, { normals, patches }: GltfOptions): Attribute[] {
  const { min, max } = boundsOf(positions);
  const attributes: Attribute[] = [{ name: 'POSITION', values: positions, accessor: { type: 'VEC3', min, max } }];
  if (colours) {
    const values = new Uint16Array(4 * count).fill(65_535);
    for (let i = 0; i < count; i++) for (let c = 0; c < 3; c++) values[4 * i + c] = LINEAR[colours[3 * i + c]!]!;
    attributes.push({ name: 'COLOR_0', values, accessor: { type: 'VEC4', normalized: true } });
  }
  if (normals) attributes.push({ name: 'NORMAL', values: normals, accessor: { type: 'VEC3' } });
  if (patches) attributes.push({ name: '_PATCH', values: new Float32Array(patches), accessor: { type: 'SCALAR' } });
  return attributes;
}

const GLTF_AXES: Axes = { forward: [0, 0, 1], left: [1, 0, 0], up: [0, 1, 0] };

/** Left-handed axes are right-handed once all three are reversed. */
function transformFrom(axes: Axes): object {
  const sign = isLeftHanded(axes) ? -1 : 1;
  const own = rotationAlong({ forward: scale(axes.forward, sign), up: scale(axes.up, sign) });
  return { rotation: compose(rotationAlong(GLTF_AXES), inverseOf(own)), ...(sign < 0 && { scale: [-1, -1, -1] }) };
}

/** glTF allows no empty accessor, so a cloud without points is a node without a mesh. */
function describe(cloud: PointCloud, attributes: Attribute[], options: GltfOptions, uri?: string): object {
  const asset = { version: '2.0', generator: 'V3C Studio' };
  const { axes, markers = [], extras } = options;
  const node = {
    ...(attributes.length > 0 && { mesh: 0 }),
    ...(axes && transformFrom(axes)),
    ...(markers.length > 0 && { children: markers.map((_, i) => i + 1) }),
    extras,
  };
  const scene = { asset, scene: 0, scenes: [{ nodes: [0] }], nodes: [node, ...markers] };
  if (attributes.length === 0) return scene;
  let byteLength = 0;
  const bufferViews = attributes.map(({ values }) => ({
    buffer: 0,
    byteOffset: (byteLength += values.byteLength) - values.byteLength,
    byteLength: values.byteLength,
    target: ARRAY_BUFFER,
  }));
  const indices = Object.fromEntries(attributes.map(({ name }, i) => [name, i]));
  return {
    ...scene,
    meshes: [{ primitives: [{ mode: POINTS, attributes: indices, material: 0 }] }],
    materials: [{ extensions: { KHR_materials_unlit: {} } }],
    extensionsUsed: ['KHR_materials_unlit'],
    accessors: attributes.map(({ values, accessor }, bufferView) => ({
      bufferView,
      componentType: values instanceof Float32Array ? FLOAT : UNSIGNED_SHORT,
      count: cloud.count,
      ...accessor,
    })),
    bufferViews,
    buffers: [{ byteLength, uri }],
  };
}

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

const words = (...values: number[]): Uint8Array => bytesOf(Uint32Array.from(values));

/** A binary glTF 2.0 file, in pieces. */
export function glbChunks(cloud: PointCloud, options: GltfOptions = {}): Uint8Array[] {
  const attributes = cloud.count > 0 ? attributesOf(cloud, options) : [];
  const text = JSON.stringify(describe(cloud, attributes, options));
  const json = new TextEncoder().encode(text.padEnd(4 * Math.ceil(text.length / 4)));
  const data = attributes.map(({ values }) => bytesOf(values));
  const sizeOf = (parts: Uint8Array[]): number => sumOf(parts, ({ length }) => length);
  const chunks = [
    words(json.length, 0x4e4f534a),
    json,
    ...(data.length > 0 ? [words(sizeOf(data), 0x004e4942), ...data] : []),
  ];
  return [words(0x46546c67, 2, 12 + sizeOf(chunks)), ...chunks];
}

const BASE64_STEP = 3 * 2 ** 13;

/** The same as JSON, with the data inside it. */
export function* gltfChunks(cloud: PointCloud, options: GltfOptions = {}): Generator<string> {
  const attributes = cloud.count > 0 ? attributesOf(cloud, options) : [];
  const uri = 'data:application/octet-stream;base64,';
  const [head = '', tail = ''] = JSON.stringify(describe(cloud, attributes, options, uri)).split(/(?<=base64,)/);
  yield head;
  const data = concatBytes(attributes.map(({ values }) => bytesOf(values)));
  for (let at = 0; at < data.length; at += BASE64_STEP)
    yield btoa(String.fromCharCode(...data.subarray(at, at + BASE64_STEP)));
  yield `${tail}\n`;
}
