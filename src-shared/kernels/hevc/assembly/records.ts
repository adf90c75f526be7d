// The blocks of the picture, in decoding order, as video/hevc/block-records.ts reads them.
import { height, isRecording, segmentNumber, width } from './parameters';
import { cu } from './unit';

@unmanaged
class CodingRecord {
  x: u16;
  y: u16;
  size: u8;
  mode: u8;
  part: u8;
  qp: i8;
  isLossless: u32;
  segment: u32;
  firstBit: u32;
  bits: u32;
}

@unmanaged
class PredictionRecord {
  x: u16;
  y: u16;
  width: u8;
  height: u8;
  intraMode: i8;
  mergeIndex: i8;
  block: u32;
  vector0: u32;
  vector1: u32;
  reference0: i8;
  reference1: i8;
  spare: u16;
}

@unmanaged
class TransformRecord {
  x: u16;
  y: u16;
  block: u32;
  size: u8;
  coded: u8;
  spare: u16;
}

let coding: usize = 0;
let prediction: usize = 0;
let transform: usize = 0;
let codingCount = 0;
let predictionCount = 0;
let transformCount = 0;
/** The three counts at the end of the last coding tree unit that was read whole. */
const kept = memory.data(12, 4);

export function layOutRecords(at: usize): usize {
  const squares: usize = (width >> 2) * (height >> 2);
  coding = at;
  prediction = coding + (squares >> 2) * offsetof<CodingRecord>();
  transform = prediction + squares * offsetof<PredictionRecord>();
  return transform + squares * offsetof<TransformRecord>();
}

export function codingRecords(): usize {
  return coding;
}

export function predictionRecords(): usize {
  return prediction;
}

export function transformRecords(): usize {
  return transform;
}

/** Of coding, prediction or transform blocks, for a `kind` of 0, 1 or 2. */
export function recordCount(kind: i32): i32 {
  return load<i32>(kept + (kind << 2));
}

export function startRecords(): void {
  memory.fill(kept, 0, 12);
}

export function keepRecords(): void {
  store<i32>(kept, codingCount);
  store<i32>(kept, predictionCount, 4);
  store<i32>(kept, transformCount, 8);
}

/** Drops what a fault has left behind. */
export function resumeRecords(): void {
  codingCount = recordCount(0);
  predictionCount = recordCount(1);
  transformCount = recordCount(2);
}

export function recordCoding(qp: i32, firstBit: i32, endBit: i32): void {
  if (!isRecording) return;
  const record = changetype<CodingRecord>(coding + codingCount++ * offsetof<CodingRecord>());
  record.x = <u16>cu.x;
  record.y = <u16>cu.y;
  record.size = <u8>(<i32>1 << cu.log2);
  record.mode = <u8>cu.mode;
  record.part = <u8>cu.part;
  record.qp = <i8>qp;
  record.isLossless = cu.isLossless;
  record.segment = segmentNumber;
  record.firstBit = firstBit;
  record.bits = endBit - firstBit;
}

export function recordPrediction(x: i32, y: i32, w: i32, h: i32, intraMode: i32, mergeIndex: i32, motion: v128): void {
  if (!isRecording) return;
  const record = changetype<PredictionRecord>(prediction + predictionCount++ * offsetof<PredictionRecord>());
  record.x = <u16>x;
  record.y = <u16>y;
  record.width = <u8>w;
  record.height = <u8>h;
  record.intraMode = <i8>intraMode;
  record.mergeIndex = <i8>mergeIndex;
  record.block = codingCount;
  record.vector0 = i32x4.extract_lane(motion, 0);
  record.vector1 = i32x4.extract_lane(motion, 2);
  record.reference0 = <i8>(i8x16.extract_lane_s(motion, 4) - 1);
  record.reference1 = <i8>(i8x16.extract_lane_s(motion, 12) - 1);
}

export function recordTransform(x: i32, y: i32, log2: i32, coded: i32): void {
  if (!isRecording) return;
  const record = changetype<TransformRecord>(transform + transformCount++ * offsetof<TransformRecord>());
  record.x = <u16>x;
  record.y = <u16>y;
  record.block = codingCount;
  record.size = <u8>(<i32>1 << log2);
  record.coded = <u8>coded;
}

/** Lines up a field of up to 8 bytes from each of some records, and may write up to 7 bytes more. */
export function gatherField(to: usize, from: usize, count: i32, recordBytes: i32, fieldBytes: i32): void {
  for (let i = 0; i < count; i++, to += fieldBytes, from += recordBytes) store<u64>(to, load<u64>(from));
}
