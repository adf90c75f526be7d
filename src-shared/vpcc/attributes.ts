import { kernelArray } from '../kernels';
import { attributeReader, type AttributeForm } from '../nominal/attribute-frame';
import { IDENTITY_MATRIX, isKnownMatrix, isRgbVideo } from '../nominal/colour';
import { resizePicture } from '../nominal/resolution';
import type { AttributeDescription } from '../syntax/v3c/components';
import type { Picture } from '../video/picture';
import type { VideoColour } from '../video/types';
import type { AtlasInput } from './atlas-input';
import { patchFault } from './patch-layout';
import type { Points } from './points';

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
  const isRgb = colour.matrix === IDENTITY_MATRIX || isRgbVideo(main.pictures[0]![0]!.chroma, colour);
  const form = type !== 'texture' || description.dimension !== 3 ? 'plain' : isRgb ? 'rgb' : 'ycbcr';
  if (form === 'ycbcr' && !isKnownMatrix(colour)) {
    const message = `attribute ${index} has matrix coefficients ${colour.matrix}, which are not supported: BT.709 is used`;
    input.report({ severity: 'warning', rule: 'reconstruction.colour-matrix', message });
  }
  const values = kernelArray(`attribute ${index}`, Uint16Array, points.count * description.dimension);
  const attribute: Attribute = { ...description, index, type, form, colour, values };

  const predictors = description.followsGeometryMaps ? input.description.mapPredictors : [];
  for (const aux of hasAuxiliary ? [false, true] : [false]) {
    const video = aux ? auxiliary : main;
    const read = attributeReader(video.pictures, predictors, description, form, video.colour);
    for (const { patch, start, end } of points.runs) {
      if (patch.isAuxiliary === aux && !read(start, end, values))
        input.report(
          patchFault(patch, 'reconstruction.patch-outside', 'V3C H.11.1', `leaves the picture of attribute ${index}`),
        );
    }
  }
  return attribute;
}

/** H.11.2.1: each point takes the attributes at its sample. One whose video is missing is left out. */
export const readAttributes = (input: AtlasInput, points: Points): Attribute[] =>
  input.description.attributes.flatMap((_, index) => readAttribute(input, points, index) ?? []);
