import { InputError } from '../base/errors';
import { LIMITS } from '../base/limits';
import { decodeText } from '../base/text';
import { NORMALS } from '../cloud/normals';
import type { PointAttribute, PointCloud } from '../cloud/point-cloud';
import { colourBytes, unpackedColours } from './ply-colours';
import { PLY_TYPES, quoted, readPlyHeader, type PlyElement, type PlyHeader, type PlyProperty } from './ply-header';
import { plyValues, type PlyColumns, type PlyValues } from './ply-values';

const COLOUR_NAMES = [
  ['red', 'green', 'blue'],
  ['r', 'g', 'b'],
  ['diffuse_red', 'diffuse_green', 'diffuse_blue'],
];
const PACKED_COLOUR_NAMES = [['rgba'], ['rgb']];
const NORMAL_NAMES = [
  ['nx', 'ny', 'nz'],
  ['normal_x', 'normal_y', 'normal_z'],
];
const REFLECTANCE_NAMES = [['reflectance'], ['refc']];
const LARGEST_SINGLE = 3.4e38;

/** A cloud as a file gave it. */
export interface FileCloud extends PointCloud {
  /** What was changed or left out to make a cloud of the file, each with the file's name. */
  notes: string[];
  /** The properties of its vertices that the cloud does not hold. */
  unread: string[];
}

/** The vertices of a PLY file, with colours, normals and reflectance where it has them. `name` is for messages. */
export function readPly(file: Uint8Array, name: string): FileCloud {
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
  const packed = colours ? undefined : packedColumnOf(vertices, header, name);
  const wanted = [positions, colours, packed, normals, reflectance].flatMap((columns) => columns ?? []);
  const values = plyValues(bytes, header, name);
  for (const element of header.elements) readElement(values, element, element === vertices ? wanted : []);
  if (values.hasMore()) {
    throw new InputError(
      `${values.place()}: there is more data than the header announces. Check its counts and types.`,
    );
  }
  const notes: string[] = [];
  const kept = keepPlaced(positions.values, wanted);
  if (kept < count) notes.push(`${name}: ${count - kept} point(s) have no finite position, and are left out.`);
  // Estimators mark a point for which they found no normal with NaN.
  if (normals) zeroUnlessFinite(normals.values);
  if (reflectance) requireFinite(reflectance, name);

  const attributes: PointAttribute[] = [];
  if (normals) attributes.push({ name: NORMALS, dimension: 3, values: singlesOf(normals) });
  if (reflectance) attributes.push({ name: 'reflectance', dimension: 1, values: singlesOf(reflectance) });
  const isRead = (property: PlyProperty): boolean => wanted.some(({ properties }) => properties.includes(property));
  return {
    count: kept,
    positions: singlesOf(positions),
    ...(positions.values instanceof Float64Array && { exactPositions: positions.values }),
    ...(colours ? { colours: colourBytes(colours, name, notes) } : packed && { colours: unpackedColours(packed) }),
    attributes,
    notes,
    unread: vertices.properties.filter((property) => !isRead(property)).map((property) => property.name),
  };
}

const singlesOf = ({ values }: PlyColumns): Float32Array =>
  values instanceof Float32Array ? values : new Float32Array(values);

function packedColumnOf(vertices: PlyElement, { format }: PlyHeader, file: string): PlyColumns | undefined {
  const [property] = columnsOf(vertices, PACKED_COLOUR_NAMES, file)?.properties ?? [];
  if (!property || PLY_TYPES[property.type] !== 4) return undefined;
  // As a float, an opaque colour may be a NaN, whose bits would not survive.
  if (format !== 'ascii') property.type = 'uint';
  return { properties: [property], values: new Float64Array(vertices.count) };
}

function columnsOf({ properties, count }: PlyElement, spellings: string[][], file: string): PlyColumns | undefined {
  for (const names of spellings) {
    const found = names.map((name) => properties.filter((property) => property.name === name && !property.lengthType));
    if (found.some((matches) => matches.length === 0)) continue;
    const twice = found.find((matches) => matches.length > 1);
    if (twice) throw new InputError(`${file} has the property ${twice[0]!.name} twice.`);
    const isWide = found.flat().some(({ type }) => type !== 'float' && PLY_TYPES[type] >= 4);
    return { properties: found.flat(), values: new (isWide ? Float64Array : Float32Array)(count * names.length) };
  }
  return undefined;
}

function readElement(values: PlyValues, { name, count, properties }: PlyElement, wanted: PlyColumns[]): void {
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

function zeroUnlessFinite(values: PlyColumns['values']): void {
  for (let at = 0; at < values.length; at++) if (!Number.isFinite(values[at])) values[at] = 0;
}

function requireFinite({ properties, values }: PlyColumns, file: string): void {
  const at = values.findIndex((value) => !Number.isFinite(value));
  if (at >= 0)
    throw new InputError(`${file}: ${properties[0]!.name} of point ${at} is ${values[at]}, not a finite number.`);
}

/** Depth cameras write NaN where they saw nothing. Gives how many points are left. */
function keepPlaced(positions: PlyColumns['values'], all: readonly PlyColumns[]): number {
  const isPlaced = (at: number): boolean => Math.abs(positions[at]!) <= LARGEST_SINGLE;
  let kept = 0;
  for (let point = 0; 3 * point < positions.length; point++) {
    if (!isPlaced(3 * point) || !isPlaced(3 * point + 1) || !isPlaced(3 * point + 2)) continue;
    if (kept < point)
      for (const { properties, values } of all)
        values.copyWithin(kept * properties.length, point * properties.length, (point + 1) * properties.length);
    kept++;
  }
  for (const columns of all) columns.values = columns.values.subarray(0, kept * columns.properties.length);
  return kept;
}
