import type { ByteSource } from '../base/byte-source';
import type { SyntaxValues } from '../bits/field';
import type { Box } from '../space/box';
import { numberAt, structAt } from '../syntax/video/elements';
import { DEPTH_TYPES } from '../syntax/video/sei/layers';
import { subsamplingOf } from './picture';
import { VideoReader } from './reader';
import type { VideoIndex } from './types';

export interface AnnotatedRegion {
  /** ar_object_idx */
  id: number;
  /** In luma samples of the cropped picture. */
  box: Box;
  label?: string;
  /** From 0 to just under 1. */
  confidence?: number;
  isPartial?: boolean;
  /** Index in `nals` of the SEI NAL unit that last set its box. */
  nal: number;
}

export interface DepthRepresentation {
  type: string;
  zNear?: number;
  zFar?: number;
  dMin?: number;
  dMax?: number;
  nal: number;
}

export interface PictureAnnotations {
  regions: AnnotatedRegion[];
  depth?: DepthRepresentation;
}

/** The messages that `annotationsOf` looks at. */
export const ANNOTATING_MESSAGES = ['annotated_regions', 'depth_representation_info'];

type Message = { payload: SyntaxValues; nal: number };

const listIn = (payload: SyntaxValues, name: string): SyntaxValues[] => (payload[name] ?? []) as SyntaxValues[];

/** H.274, 8.18.2. Boxes are coded in chroma samples. */
function regionsAfter(messages: readonly Message[], [across, down]: [number, number]): AnnotatedRegion[] {
  const labels = new Map<number, string>();
  const objects = new Map<number, { labelIndex?: number; region?: AnnotatedRegion | undefined }>();
  for (const { payload, nal } of messages) {
    if (payload.ar_cancel_flag) for (const state of [labels, objects]) state.clear();
    for (const update of listIn(payload, 'ar_label_update')) {
      if (update.ar_label_cancel_flag) labels.delete(numberAt(update, 'ar_label_idx'));
      else labels.set(numberAt(update, 'ar_label_idx'), update.ar_label as string);
    }
    for (const update of listIn(payload, 'ar_object_update')) {
      const id = numberAt(update, 'ar_object_idx');
      const object = (!update.ar_object_cancel_flag && objects.get(id)) || {};
      objects.set(id, object);
      if (update.ar_object_label_update_flag) object.labelIndex = numberAt(update, 'ar_object_label_idx');
      if (!update.ar_bounding_box_update_flag) continue;
      const part = (name: string, shift: number): number => numberAt(update, `ar_bounding_box_${name}`) << shift;
      const box = {
        x: part('left', across),
        y: part('top', down),
        width: part('width', across),
        height: part('height', down),
      };
      const region: AnnotatedRegion = { id, box, nal };
      if (payload.ar_partial_object_flag_present_flag) region.isPartial = update.ar_partial_object_flag === 1;
      if (payload.ar_object_confidence_info_present_flag)
        region.confidence =
          numberAt(update, 'ar_object_confidence') / 2 ** (numberAt(payload, 'ar_object_confidence_length_minus1') + 1);
      object.region = update.ar_bounding_box_cancel_flag ? undefined : region;
    }
  }
  const regions = [...objects.values()].flatMap(({ region, labelIndex = -1 }) =>
    region ? { ...region, ...(labels.has(labelIndex) && { label: labels.get(labelIndex)! }) } : [],
  );
  return regions.sort((a, b) => a.id - b.id);
}

/** H.274, 8.22.2 */
function depthOf({ payload, nal }: Message): DepthRepresentation {
  const code = numberAt(payload, 'depth_representation_type');
  const depth: DepthRepresentation = { type: DEPTH_TYPES[code] ?? `reserved type ${code}`, nal };
  (['zNear', 'zFar', 'dMin', 'dMax'] as const).forEach((name, i) => {
    const element = structAt(payload, 'depth_rep_info_element', i);
    const exponent = numberAt(element, 'da_exponent');
    if (!element || exponent === 127) return;
    const fraction = numberAt(element, 'da_mantissa') / 2 ** (numberAt(element, 'da_mantissa_len_minus1') + 1);
    const size = exponent === 0 ? 2 ** -30 * fraction : 2 ** (exponent - 31) * (1 + fraction);
    depth[name] = element.da_sign_flag ? -size : size;
  });
  return depth;
}

/** What is in force at a picture. Regions last in output order and the depth representation in decoding order. */
export function annotationsOf(source: ByteSource, index: VideoIndex, picture: number): PictureAnnotations {
  const { pictures, nals, segments, codec } = index;
  const own = pictures[picture];
  const segment = segments.findLast(({ firstPicture }) => firstPicture <= picture);
  if (!own || !segment) return { regions: [] };
  const reader = new VideoReader(source, codec);
  const messagesIn = (name: string, numbers: number[]): Message[] =>
    numbers.flatMap((nal) =>
      listIn(reader.parse(nals[nal]!).body ?? {}, 'sei_message').flatMap((message) => {
        const payload = structAt(message, name);
        return payload ? { payload, nal } : [];
      }),
    );
  const inSequence = (some: typeof pictures): number[] =>
    some.flatMap(({ sequence, annotatingSei = [] }) => (sequence === own.sequence ? annotatingSei : []));
  const shown = messagesIn('annotated_regions', inSequence(pictures.slice(0, picture + 1)));
  const decoded = inSequence(pictures.filter(({ firstSlice }) => firstSlice <= own.firstSlice)).sort((a, b) => a - b);
  const depth = messagesIn('depth_representation_info', decoded).at(-1);
  const subsampling = subsamplingOf(segment.format, segment.format.chroma === '400' ? 0 : 1);
  return { regions: regionsAfter(shown, subsampling), ...(depth && { depth: depthOf(depth) }) };
}
