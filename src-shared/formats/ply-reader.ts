import { InputError } from '../base/errors';
import { LIMITS } from '../base/limits';
import { decodeText } from '../base/text';
import { NORMALS } from '../cloud/normals';
import type { PointAttribute, PointCloud } from '../cloud/point-cloud';
import { quoted, readPlyHeader, type PlyElement, type PlyProperty } from './ply-header';
import { plyValues, type PlyValues } from './ply-values';

const COLOUR_NAMES = [
  ['red', 'green', 'blue'],
  ['r', 'g', 'b'],
  ['diffuse_red', 'diffuse_green', 'diffuse_blue'],
];
const NORMAL_NAMES = [
  ['nx', 'ny', 'nz'],
  ['normal_x', 'normal_y', 'normal_z'],
];
const REFLECTANCE_NAMES = [['reflectance'], ['refc']];

/** Properties that are read together, and their values point by point. */
interface Columns {
  properties: PlyProperty[];
  values: Float32Array;
}

/** The vertices of a PLY file, with colours, normals and reflectance where it has them. `name` is for messages. */
export function readPly(file: Uint8Array, name: string): PointCloud {
  const isWide = file[0] === 0 || file[1] === 0 || file[0]! >= 0xfe;
  const bytes = isWide ? new TextEncoder().encode(decodeText(file, name)) : file;
  const header = readPlyHeader(bytes, name);
  const vertices = header.elements.find((element) => element.name === 'vertex');
  if (!vertices) throw new InputError(`${name} has no "vertex" element.`);
  const { count } = vertices;
  const limit = LIMITS['points in a frame'];
  if (count > limit) throw new InputError(`${name} has ${count} points. The limit on points in a frame is ${limit}.`);
  if (count * vertices.properties.length > bytes.length - header.byteLength) {
    throw new InputError(`${name} is cut short: it is too small for the ${count} points that its header announces.`);
  }

  const [positions, colours, normals, reflectance] = [
    [['x', 'y', 'z']],
    COLOUR_NAMES,
    NORMAL_NAMES,
    REFLECTANCE_NAMES,
  ].map((spellings) => columnsOf(vertices, spellings, name));
  if (!positions) throw new InputError(`${name} has no properties x, y and z in its "vertex" element.`);
  const wanted = [positions, colours, normals, reflectance].flatMap((columns) => columns ?? []);
  const values = plyValues(bytes, header, name);
  for (const element of header.elements) readElement(values, element, element === vertices ? wanted : []);
  if (values.hasMore()) {
    throw new InputError(
      `${values.place()}: there is more data than the header announces. Check its counts and types.`,
    );
  }
  for (const columns of wanted) {
    // Estimators mark a point for which they found no normal with NaN.
    if (columns === normals) zeroUnlessFinite(columns.values);
    else requireAll(columns, -Number.MAX_VALUE, Number.MAX_VALUE, 'a finite number', name);
  }

  const attributes: PointAttribute[] = [];
  if (normals) attributes.push({ name: NORMALS, dimension: 3, values: normals.values });
  if (reflectance) attributes.push({ name: 'reflectance', dimension: 1, values: reflectance.values });
  return { count, positions: positions.values, ...(colours && { colours: toBytes(colours, name) }), attributes };
}

function columnsOf({ properties, count }: PlyElement, spellings: string[][], file: string): Columns | undefined {
  for (const names of spellings) {
    const found = names.map((name) => properties.filter((property) => property.name === name && !property.lengthType));
    if (found.some((matches) => matches.length === 0)) continue;
    const twice = found.find((matches) => matches.length > 1);
    if (twice) throw new InputError(`${file} has the property ${twice[0]!.name} twice.`);
    return { properties: found.flat(), values: new Float32Array(count * names.length) };
  }
  return undefined;
}

function readElement(values: PlyValues, { name, count, properties }: PlyElement, wanted: Columns[]): void {
  const steps = properties.map((property) => {
    const columns = wanted.find((candidate) => candidate.properties.includes(property));
    const { type, lengthType } = property;
    const [stride, offset] = [columns?.properties.length ?? 0, columns?.properties.indexOf(property) ?? 0];
    return { type, lengthType, target: columns?.values, stride, offset };
  });
  if (values.takeRows?.(count, steps)) return;
  const cutShort = (row: number): never => {
    throw new InputError(`${values.place()}: the file is cut short after ${row} of ${count} rows of ${quoted(name)}.`);
  };
  for (let row = 0; row < count && steps.length > 0; row++) {
    for (let i = 0; i < steps.length; i++) {
      const { type, lengthType, target, stride, offset } = steps[i]!;
      const value = values.next(lengthType ?? type) ?? cutShort(row);
      if (target) target[row * stride + offset] = value;
      if (!lengthType) continue;
      if (!Number.isInteger(value) || value < 0)
        throw new InputError(`${values.place()}: a list has the length ${value}.`);
      for (let item = 0; item < value; item++) if (values.next(type) === undefined) cutShort(row);
    }
    values.endRow();
  }
}

function zeroUnlessFinite(values: Float32Array): void {
  for (let at = 0; at < values.length; at++) if (!Number.isFinite(values[at])) values[at] = 0;
}

function requireAll({ properties, values }: Columns, least: number, most: number, what: string, file: string): void {
  for (let at = 0; at < values.length; at++) {
    if (values[at]! >= least && values[at]! <= most) continue;
    const { name } = properties[at % properties.length]!;
    throw new InputError(
      `${file}: ${name} of point ${Math.floor(at / properties.length)} is ${values[at]}, not ${what}.`,
    );
  }
}

/** Wider types often hold 8-bit values, so the values decide: floats up to 1, or 16 bits if any is above 255. */
function toBytes(columns: Columns, file: string): Uint8Array {
  const { values } = columns;
  const { type } = columns.properties[0]!;
  const isAnyAbove = (limit: number): boolean => values.some((value) => value > limit);
  const isFraction = (type === 'float' || type === 'double') && !isAnyAbove(1);
  const isDeep = type === 'ushort' && isAnyAbove(255);
  const full = isFraction ? 1 : isDeep ? 65_535 : 255;
  const lowest = type === 'char' ? -128 : 0;
  requireAll(columns, lowest, full, `a colour from 0 to ${full}`, file);
  if (type === 'uchar') return new Uint8Array(values);
  const bytes = new Uint8Array(values.length);
  for (let at = 0; at < values.length; at++) bytes[at] = Math.round((values[at]! * 255) / full);
  return bytes;
}
