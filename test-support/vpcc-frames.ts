import type { PointCloud } from '@shared/cloud/point-cloud';
import { pictureIn, planeSize, type Picture, type PictureFormat } from '@shared/video/picture';
import { reconstructVpcc } from '@shared/vpcc/reconstruct';
import { idrTile, intra, openUnits, vpccUnits } from './streams';

type Paint = (x: number, y: number, plane: number) => number;

/** By default 8-bit 4:0:0, at the size of the atlas of `vpccUnits`. */
export function paint(valueAt: Paint, format: Partial<PictureFormat> = {}): Picture {
  const picture = pictureIn({ width: 256, height: 128, bitDepth: 8, chroma: '400', ...format });
  picture.planes.forEach((samples, plane) => {
    const { width } = planeSize(picture, plane);
    for (let at = 0; at < samples.length; at++) samples[at] = valueAt(at % width, Math.floor(at / width), plane);
  });
  return picture;
}

/** A picture of zeros but for some samples, such as `{ '3,1': 7 }`. */
export const dots = (values: Record<string, number>, format?: Partial<PictureFormat>) =>
  paint((x, y) => values[`${x},${y}`] ?? 0, format);

export const video = (component: string, pictures: Picture | Picture[], id: any = {}, colour: any = {}) => ({
  id: { atlas: 0, component, attribute: 0, partition: 0, map: 0, aux: false, ...id },
  colour,
  pictures: [pictures].flat(),
});

/** A patch whose u, v and depth are x, y and z. */
export const frontPatch = (x: number, y: number, more: any = {}, w = 1, h = 1) =>
  intra(x, y, w, h, { pdu_projection_id: 2, ...more });

/** The VPS elements for attributes given as [type, dimension, bit depth]. */
export const attributesVps = (attributes: number[][], more: any = {}) => ({
  vps_attribute_video_present_flag: [1],
  attribute_information: [
    {
      ai_attribute_count: attributes.length,
      ai_attribute_type_id: attributes.map(([type]) => type),
      ai_attribute_dimension_minus1: attributes.map(([, dimension]) => dimension! - 1),
      ai_attribute_2d_bit_depth_minus1: attributes.map(([, , bitDepth = 8]) => bitDepth - 1),
      ...more,
    },
  ],
});

/** A decoded Rec1 frame: the parts of `vpccUnits`, with `before` (NAL units), `patches` and `header` for its one tile. */
export function vpccFrame({
  patches = [frontPatch(0, 0)],
  before = [],
  header,
  ptl,
  readings,
  videos,
  ...parts
}: any): any {
  const units = vpccUnits({
    ...parts,
    ptl: { ptl_profile_reconstruction_idc: 1, ...ptl },
    nals: [...before, idrTile(patches, header)],
  });
  return { metadata: openUnits(units, readings).frame(0), videos, findings: [] };
}

export const rowsOf = (values: ArrayLike<number>, dimension = 3): number[][] =>
  Array.from({ length: values.length / dimension }, (_, i) =>
    Array.from({ length: dimension }, (_, c) => values[i * dimension + c]!),
  );

export function cloudFrom(parts: any, options: any = {}): PointCloud {
  const { cloud, findings } = reconstructVpcc(vpccFrame(parts), options);
  if (findings.length > 0) throw new Error(findings[0]!.message);
  return cloud;
}

export const positionsFrom = (parts: any, options?: any) => rowsOf(cloudFrom(parts, options).positions);
