import { z } from 'zod';
import type { ByteSource } from '../../base/byte-source';
import { index } from '../../base/schemas';
import type { Bitstream } from '../../stream/bitstream';

const side = z.int().min(1);
const pair = z.tuple([z.number(), z.number()]);

const nalPlace = { unit: index, nal: index };
export const documentPlace = { unit: index, nal: index.optional() };
export const patchPlace = { frame: index, atlas: index, patch: index };

/** Whether the patches of later frames that are predicted from this one change with it. By default they stay as they are. */
const follow = z.boolean().optional();

const camera = z
  .object({
    position: z.tuple([z.number(), z.number(), z.number()]),
    rotation: z.tuple([z.number(), z.number(), z.number(), z.number()]),
    projection: z.enum(['equirectangular', 'perspective', 'orthographic']),
    width: side,
    height: side,
    focal: pair,
    principalPoint: pair,
    phiMin: z.number(),
    phiMax: z.number(),
    thetaMin: z.number(),
    thetaMax: z.number(),
    orthoWidth: z.number(),
    orthoHeight: z.number(),
    normDispLow: z.number(),
    normDispHigh: z.number(),
    near: z.number(),
    far: z.number(),
    occupancyThreshold: index,
  })
  .partial();

const kind = <K extends string, S extends z.ZodRawShape>(name: K, shape: S) =>
  z.object({ kind: z.literal(name), ...shape });

/** Plain JSON. Its places count in the stream as the edits before it have left it. */
export const editSchema = z.discriminatedUnion('kind', [
  kind('element', {
    ...documentPlace,
    path: z.array(z.union([z.string(), index])).readonly(),
    value: z.union([z.number(), z.string()]),
  }),
  kind('document', { ...documentPlace, text: z.string() }),
  /** Puts a NAL unit from a template before NAL unit `nal`, or at the end if that is their number. */
  kind('insert-nal', { ...nalPlace, template: z.string() }),
  kind('copy-nal', nalPlace),
  kind('remove-nal', nalPlace),
  /** `to` is its index afterwards. */
  kind('move-nal', { ...nalPlace, to: index }),
  kind('insert-sei', { ...nalPlace, message: index, payloadType: index }),
  kind('remove-sei', { ...nalPlace, message: index }),
  kind('move-sei', { ...nalPlace, message: index, to: index }),
  /** `box` is the rectangle in the atlas afterwards. Without a size, a patch that is turned keeps its own. */
  kind('patch', {
    ...patchPlace,
    box: z.object({ x: z.int(), y: z.int(), width: side, height: side }).partial().optional(),
    orientation: index.max(7).optional(),
    offsetU: index.optional(),
    offsetV: index.optional(),
    offsetD: index.optional(),
    follow,
  }),
  kind('delete-patch', { ...patchPlace, follow }),
  /** Brings every decoded atlas information hash up to date. */
  kind('rehash', {}),
  /** `view` is a view ID. The change holds for as long as the parameters that are in force at `frame` do. */
  kind('camera', { frame: index, view: index, camera }),
]);

export type Edit = z.infer<typeof editSchema>;
export type EditOf<K extends Edit['kind']> = Extract<Edit, { kind: K }>;

/** What an edit is made on. */
export interface Subject {
  bitstream: Bitstream;
}

/** New content for V3C units, by index, with their headers. */
export type Changes = Map<number, ByteSource>;

export interface Outcome {
  changes: Changes;
  /** For the list of edits. */
  label: string;
}
