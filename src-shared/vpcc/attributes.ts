import { AttributeFrame, SQUARE_AREA, type AttributeForm } from '../nominal/attribute-frame';
import { SQUARE } from '../nominal/chroma-upsampling';
import { isKnownMatrix, isRgbVideo } from '../nominal/colour';
import type { Picture } from '../nominal/picture';
import { resizePicture } from '../nominal/resolution';
import type { VideoColour } from '../stream/video-types';
import type { AttributeDescription } from '../syntax/v3c/components';
import type { AtlasInput } from './atlas-input';
import { patchFault } from './patch-layout';
import { MAP_BITS, sampleX, sampleY, type Points, type Run } from './points';
import { scratch } from '../scratch';

/** By ai_attribute_type_id: 23090-5, Table 3. */
const TYPE_NAMES = ['texture', 'material ID', 'transparency', 'reflectance', 'normal'] as const;

/** One attribute of all points. */
export interface Attribute extends Omit<AttributeDescription, 'type'> {
  index: number;
  type: (typeof TYPE_NAMES)[number] | 'attribute';
  form: AttributeForm;
  colour: VideoColour;
  /** `dimension` for each point. */
  values: Uint16Array;
}

/** A sample with these bits cleared is the corner of its square. */
const WITHIN_SQUARE = (SQUARE - 1) * 0x1_0001;

/** Converted squares are kept a while, since RAW patches and blocks of other sizes come back to them. */
const KEPT_VALUES = 2 ** 18;

class SquareCache {
  readonly values: Uint16Array;
  private readonly corners: Int32Array;

  constructor(
    name: string,
    readonly frame: AttributeFrame,
  ) {
    this.corners = new Int32Array(Math.ceil(KEPT_VALUES / frame.squareLength)).fill(-1);
    this.values = scratch(name, Uint16Array, this.corners.length * frame.squareLength);
  }

  /** Where a square's values start, or -1 if it is outside the picture. */
  find(corner: number): number {
    const { frame, corners } = this;
    const x = sampleX(corner);
    const y = sampleY(corner);
    if (x >= frame.width || y >= frame.height || y < 0) return -1;
    const slot = (x / SQUARE + (9 * y) / SQUARE) % corners.length;
    if (corners[slot] !== corner) frame.readSquare(x, y, this.values, slot * frame.squareLength);
    corners[slot] = corner;
    return slot * frame.squareLength;
  }
}

/** Gives false if some samples lie outside the picture. Their points get zeros. */
function gather(
  { samples, kinds }: Points,
  { start, end }: Run,
  cache: SquareCache,
  { values, dimension }: Attribute,
): boolean {
  const squares = cache.values;
  let isWhole = true;
  for (let point = start, corner = -1, square = -1; point < end; point++) {
    const sample = samples[point]!;
    if ((sample & ~WITHIN_SQUARE) !== corner) square = cache.find((corner = sample & ~WITHIN_SQUARE));
    const to = point * dimension;
    if (square < 0) {
      values.fill(0, to, to + dimension);
      isWhole = false;
      continue;
    }
    const from =
      square + (kinds[point]! & MAP_BITS) * dimension * SQUARE_AREA + (sampleY(sample) & 15) * SQUARE + (sample & 15);
    if (dimension === 3) {
      values[to] = squares[from]!;
      values[to + 1] = squares[from + SQUARE_AREA]!;
      values[to + 2] = squares[from + 2 * SQUARE_AREA]!;
    } else for (let c = 0; c < dimension; c++) values[to + c] = squares[from + c * SQUARE_AREA]!;
  }
  return isWhole;
}

/** By map and partition, all at the size of the first; nothing if one is missing. */
function picturesOf(
  input: AtlasInput,
  attribute: number,
  aux: boolean,
): { pictures: Picture[][]; colour: VideoColour } | undefined {
  const found = (aux ? [0] : input.geometry).map((_, map) =>
    input.description.attributes[attribute]!.partitions.map((_, partition) =>
      input.nominalPicture({ component: 'attribute', attribute, partition, map, aux }),
    ),
  );
  if (found.flat().includes(undefined)) return undefined;
  const { picture: first, colour } = found[0]![0]!;
  return {
    pictures: found.map((row) => row.map((one) => resizePicture(one!.picture, first.width, first.height))),
    colour,
  };
}

function readAttribute(input: AtlasInput, points: Points, index: number): Attribute | undefined {
  const description = input.description.attributes[index]!;
  const main = picturesOf(input, index, false);
  const hasAuxiliary = points.runs.some(({ patch, start, end }) => patch.isAuxiliary && end > start);
  const auxiliary = hasAuxiliary ? picturesOf(input, index, true) : main;
  if (!main || !auxiliary) return undefined;

  const { colour } = main;
  const type = TYPE_NAMES[description.type] ?? 'attribute';
  const isRgb = colour.matrix === 0 || isRgbVideo(main.pictures[0]![0]!.chroma, colour);
  const form = type !== 'texture' || description.dimension !== 3 ? 'plain' : isRgb ? 'rgb' : 'ycbcr';
  if (form === 'ycbcr' && !isKnownMatrix(colour)) {
    const message = `attribute ${index} has matrix coefficients ${colour.matrix}, which are not supported: BT.709 is used`;
    input.report({ severity: 'warning', rule: 'reconstruction.colour-matrix', message });
  }
  const values = scratch(`attribute ${index}`, Uint16Array, points.count * description.dimension);
  const attribute: Attribute = { ...description, index, type, form, colour, values };

  const predictors = description.followsGeometryMaps ? input.description.mapPredictors : [];
  const cacheOf = (name: string, pictures: Picture[][]) =>
    new SquareCache(name, new AttributeFrame(pictures, predictors, description, form));
  const cache = cacheOf('squares', main.pictures);
  const auxiliaryCache = hasAuxiliary ? cacheOf('auxiliary squares', auxiliary.pictures) : cache;
  for (const run of points.runs) {
    if (!gather(points, run, run.patch.isAuxiliary ? auxiliaryCache : cache, attribute))
      input.report(
        patchFault(run.patch, 'reconstruction.patch-outside', 'V3C H.11.1', `leaves the picture of attribute ${index}`),
      );
  }
  return attribute;
}

/** H.11.2.1: each point takes the attributes at its sample. One whose video is missing is left out. */
export const readAttributes = (input: AtlasInput, points: Points): Attribute[] =>
  input.description.attributes.flatMap((_, index) => readAttribute(input, points, index) ?? []);
