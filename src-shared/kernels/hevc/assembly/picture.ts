// The planes of a picture, what is kept of its blocks while it is decoded, and availability (6.4.1).
import { byteAt } from './numbers';
import {
  chromaDepth,
  chromaShiftX,
  chromaShiftY,
  chromaType,
  ctbLog2,
  height,
  lumaDepth,
  motionField,
  samples,
  width,
} from './parameters';
import { layOutRecords, startRecords } from './records';

/** Its first three fields are read from outside. */
@unmanaged
export class Ctb {
  /** 1 more than the number of its slice segment, once it has been read whole. */
  segment: i32;
  filterBits: i32;
  bits: i32;
  /** Blocks of one slice in one tile share a number above 0. */
  region: i32;
  slice: i32;
  tile: i32;
  isDeblocked: bool;
  filtersAcrossSlices: bool;
  betaOffset: i8;
  tcOffset: i8;
}

/** A `Ctb` is followed by the sample adaptive offsets of its planes. */
export const CTB_BYTES = 64;
export const SAO_AT = 28;

/** What is kept for each 8x8 square of a coding unit. */
@unmanaged
export class Cell {
  qp: i8;
  depth: u8;
  flags: u16;
}

export const INTRA = 1;
export const SKIPPED = 2;
/** It has modes in `intraModes`: it is neither PCM nor a palette. */
export const HAS_MODES = 4;
export const NOT_DEBLOCKED = 8;
export const NOT_OFFSET = 16;

export let ctbColumns = 0;
export let ctbRows = 0;
let ctbs: usize = 0;
let cells: usize = 0;
/** These four have an item for each 4x4 square, with a spare column and row. */
export let squareStride = 0;
export let intraModes: usize = 0;
export let motions: usize = 0;
export let verticalEdges: usize = 0;
export let horizontalEdges: usize = 0;
/** Room for two rows of coding tree blocks, each laid out as three full planes. */
export let bands: usize = 0;

let region = 0;

/** Places the tables for pictures of the present size from `at` on, and gives their end. */
export function layOut(at: usize, hasSamples: bool, hasRecords: bool): usize {
  ctbColumns = ((width - 1) >> ctbLog2) + 1;
  ctbRows = ((height - 1) >> ctbLog2) + 1;
  squareStride = ((width >> 2) + 16) & ~15;
  const squares = squareStride * ((height >> 2) + 1);
  ctbs = at;
  motions = ctbs + ctbColumns * ctbRows * CTB_BYTES;
  cells = motions + squares * 16;
  intraModes = cells + squares;
  verticalEdges = intraModes + squares;
  horizontalEdges = verticalEdges + squares;
  bands = horizontalEdges + squares;
  const end = bands + (hasSamples ? (12 * width) << ctbLog2 : 0) + 16;
  return hasRecords ? layOutRecords(end) : end;
}

export function ctbTable(): usize {
  return ctbs;
}

export function startPicture(): void {
  region = 0;
  memory.fill(ctbs, 0, ctbColumns * ctbRows * CTB_BYTES);
  if (samples) memory.fill(verticalEdges, 0, bands - verticalEdges);
  if (motionField) memory.fill(motionField, 0, ((width + 15) >> 4) * ((height + 15) >> 4) * 16);
  startRecords();
}

export function startRegion(): void {
  region++;
}

@inline
export function enterRegion(ctb: Ctb): void {
  ctb.region = region;
}

@inline
export function ctbAt(column: i32, row: i32): Ctb {
  return changetype<Ctb>(ctbs + (row * ctbColumns + column) * CTB_BYTES);
}

@inline
export function cellAt(x: i32, y: i32): Cell {
  return changetype<Cell>(cells + (((y >> 3) * (width >> 3) + (x >> 3)) << 2));
}

@inline
export function squareAt(x: i32, y: i32): i32 {
  return (y >> 2) * squareStride + (x >> 2);
}

/** The bits of a number from 0 to 15, with a zero between each two. */
const SPREAD = memory.data<u8>([0, 1, 4, 5, 16, 17, 20, 21, 64, 65, 68, 69, 80, 81, 84, 85]);

@inline
function zOrder(x: i32, y: i32): i32 {
  return byteAt(SPREAD, (x >> 2) & 15) | (byteAt(SPREAD, (y >> 2) & 15) << 1);
}

/** Whether the block at (x, y) may use the luma sample at (xN, yN). */
export function isAvailable(x: i32, y: i32, xN: i32, yN: i32): bool {
  if (<u32>xN >= <u32>width || <u32>yN >= <u32>height) return false;
  if (((x ^ xN) | (y ^ yN)) >> ctbLog2 == 0) return zOrder(xN, yN) <= zOrder(x, y);
  return ctbAt(xN >> ctbLog2, yN >> ctbLog2).region == region;
}

@inline
export function planeCount(): i32 {
  return chromaType ? 3 : 1;
}

@inline
export function shiftX(plane: i32): i32 {
  return plane ? chromaShiftX : 0;
}

@inline
export function shiftY(plane: i32): i32 {
  return plane ? chromaShiftY : 0;
}

@inline
export function depthOf(plane: i32): i32 {
  return plane ? chromaDepth : lumaDepth;
}

@inline
export function strideOf(plane: i32): i32 {
  return (width >> shiftX(plane)) << 1;
}

/** The address of a sample of any picture, by its place in its own plane. */
@inline
export function addressIn(picture: usize, plane: i32, x: i32, y: i32): usize {
  const luma = (width * height) << 1;
  const start = plane ? luma + (plane - 1) * (luma >> (chromaShiftX + chromaShiftY)) : 0;
  return picture + start + y * strideOf(plane) + (x << 1);
}

/** The address of the sample of the current picture that lies at a luma position. */
@inline
export function addressOf(plane: i32, x: i32, y: i32): usize {
  return addressIn(samples, plane, x >> shiftX(plane), y >> shiftY(plane));
}
