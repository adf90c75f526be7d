import { z } from 'zod';
import { valuesOf } from '../atlas/readings';
import { invalid } from '../base/errors';
import type { Path } from '../base/findings';
import { DOCUMENT_FORMAT, DOCUMENT_VERSION, type NalDocument, type StreamDocument, type UnitDocument } from './types';

/** The syntax tables judge what is inside a structure. */
const structure = z.looseObject({});
const precision = z.int().min(0).max(7).optional();
const reservedBits = z.int().min(0).max(31).optional();

const bytes = z.union([z.string(), z.instanceof(Uint8Array)], 'this must be base64 text').optional();

const nal = z.looseObject({ bytes });

const unit = z.strictObject({
  ssvu_v3c_unit_size: z.int().min(0).optional(),
  v3c_unit_header: structure,
  v3c_parameter_set: structure.optional(),
  ssnh_unit_size_precision_bytes_minus1: precision,
  ssnh_reserved_zero_5bits: reservedBits,
  nal_units: z.array(nal).optional(),
  payload: bytes,
});

const head = z.looseObject({
  format: z.literal(DOCUMENT_FORMAT, `a stream document has "format": "${DOCUMENT_FORMAT}"; make one with dump`),
  version: z
    .int()
    .min(1)
    .max(DOCUMENT_VERSION, 'the document is from a newer V3C Studio; update to read it, or dump the stream again'),
});

const stream = z.strictObject({
  ...head.shape,
  ssvh_unit_size_precision_bytes_minus1: precision,
  ssvh_reserved_zero_5bits: reservedBits,
  readings: z.strictObject({ partitions: z.enum(valuesOf('partitions')).optional() }).optional(),
  units: z.array(unit),
  tail: bytes,
});

function checked<T>(value: unknown, ...schemas: z.ZodType[]): T {
  for (const schema of schemas) {
    const issue = schema.safeParse(value).error?.issues[0];
    if (!issue) continue;
    const path = [...issue.path, ...(issue.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : [])] as Path;
    throw invalid('document.shape', issue.message, { path });
  }
  return value as T;
}

/** Each throws a `StreamError` with the path of the first fault. */
export const asNalDocument = (value: unknown): NalDocument => checked(value, nal);
export const asUnitDocument = (value: unknown): UnitDocument => checked(value, unit);
export const asStreamDocument = (value: unknown): StreamDocument => checked(value, head, stream);
