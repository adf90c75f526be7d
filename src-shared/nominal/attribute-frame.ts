import { kernelArray, kernelFields, kernels } from '../kernels';
import type { AttributeDescription } from '../syntax/v3c/components';
import type { Picture } from '../video/picture';
import type { VideoColour } from '../video/types';
import { kernelPlane } from './kernel-plane';

/** What an attribute's values are: Y'CbCr widened to 16 bits, R, G and B, or its channels as they stand. */
export type AttributeForm = 'ycbcr' | 'rgb' | 'plain';

/** Y'CbCr is carried at 16 bits, as in TMC2: this is the largest luma, and `WIDE_ZERO` is chroma without colour. */
export const WIDE_MAX = 65_535;
export const WIDE_ZERO = 32_768;

/** H.274's next value leaves the location unspecified. */
const LAST_CHROMA_LOCATION = 5;

const SQUARE_AREA = 256;
const KEPT_VALUES = 2 ** 17;

/**
 * 23090-5, B.2.5 and B.2.6: one attribute of one V-PCC frame in the nominal format. `pictures` are by map and
 * partition, and all of one size. The result, which is good until the next call, writes the values of the points
 * from `start` up to `end` into a kernel array, and is false if some of them lie outside the pictures.
 */
export function attributeReader(
  pictures: Picture[][],
  predictors: (number | undefined)[],
  nominal: AttributeDescription,
  form: AttributeForm,
  { chromaLocation = 0 }: VideoColour,
): (start: number, end: number, values: Uint16Array) => boolean {
  const planes = pictures.flatMap((partitions, map) => {
    // B.3.5
    const channels = partitions.flatMap((picture, i) =>
      Array.from({ length: nominal.partitions[i]! }, (_, plane) => ({ picture, plane })),
    );
    if (form === 'rgb') channels.unshift(channels.pop()!);
    return channels.flatMap(({ picture, plane }, c) => kernelPlane(`map ${map} channel ${c}`, picture, plane, nominal));
  });
  const { width, height } = pictures[0]![0]!;
  const squareLength = pictures.length * nominal.dimension * SQUARE_AREA;
  const slotCount = Math.ceil(KEPT_VALUES / squareLength);
  const frame = kernelFields('attribute frame', [
    kernelFields('attribute planes', planes),
    kernelFields(
      'predictors',
      pictures.map((_, map) => predictors[map] ?? -1),
    ),
    pictures.length,
    nominal.dimension,
    Number(form === 'ycbcr'),
    chromaLocation <= LAST_CHROMA_LOCATION ? chromaLocation : 0,
    form === 'ycbcr' ? WIDE_MAX : 2 ** nominal.bitDepth - 1,
    width,
    height,
    slotCount,
    kernelArray('corners', Int32Array, slotCount).fill(-1).byteOffset,
    kernelArray('squares', Uint16Array, slotCount * squareLength).byteOffset,
  ]);
  return (start, end, values) => kernels().readAttribute(frame, start, end, values.byteOffset) !== 0;
}
