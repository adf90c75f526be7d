// Video predicts only what stays in place. So the pieces that show one surface, in frame after frame, make a sheet,
// which lies in the atlas as it lies in space. Within a frame its pieces make one patch, however they split and join.
import { clamp, sumOf } from '../../base/math';
import { LONGEST_SIDE } from './growth';
import { TILE_SAMPLES, type Piece } from './projection';
import { DEPTH_LEVELS } from './settings';

/** Tiles of two frames that lie this far apart in depth count half towards a match. */
const USUAL_MOTION = 12;
/** The part of the smaller piece that must match. */
const LEAST_MATCH = 0.1;
/** In tiles. Pieces of one patch that come this near each other must have about the same depth there. */
const CLEARANCE = 2;
const DEPTH_STEP = 8;
/** The borders of all patches lie at about this level, so that the padding between them is flat. */
const BORDER_LEVEL = 80;

/** The least and the greatest u and v in tiles, and depth. */
export type Span = Record<'u' | 'v' | 'depth', [least: number, most: number]>;

/** What a sheet has in one frame. */
export interface SheetFrame {
  frame: number;
  pieces: Piece[];
  span: Span;
  /** The depth of geometry sample 0. */
  offsetD: number;
}

/** Its frames follow each other. */
export type Sheet = SheetFrame[];

function joinSpans(spans: readonly Span[]): Span {
  const range = (key: keyof Span): [number, number] => [
    spans.reduce((least, span) => Math.min(least, span[key][0]), Infinity),
    spans.reduce((most, span) => Math.max(most, span[key][1]), 0),
  ];
  return { u: range('u'), v: range('v'), depth: range('depth') };
}

function rangeOf(values: Int16Array, first: number, step: number): [number, number] {
  let [least, most] = [values[first]!, values[first]!];
  for (let at = first; at < values.length; at += step) {
    if (values[at]! < least) least = values[at]!;
    if (values[at]! > most) most = values[at]!;
  }
  return [least, most];
}

/** A piece at the resolution of tiles. */
class Outline {
  readonly span: Span;
  /** The pieces of its sheet, by frame. */
  sheet: Map<number, Outline[]>;
  private readonly depths: Int16Array;

  constructor(
    readonly piece: Piece,
    readonly frame: number,
  ) {
    const { tiles, fronts, backs } = piece;
    const [u, v] = [rangeOf(tiles, 0, 3), rangeOf(tiles, 1, 3)];
    this.span = { u, v, depth: [rangeOf(fronts, 0, 1)[0], rangeOf(backs, 0, 1)[1]] };
    this.depths = new Int16Array((u[1] - u[0] + 1) * (v[1] - v[0] + 1)).fill(-1);
    for (let at = 0; at < tiles.length; at += 3)
      this.depths[(tiles[at + 1]! - v[0]) * (u[1] - u[0] + 1) + tiles[at]! - u[0]] = tiles[at + 2]!;
    this.sheet = new Map([[frame, [this]]]);
  }

  get tileCount(): number {
    return this.piece.fronts.length / TILE_SAMPLES;
  }

  /** -1 where it has no tile. */
  depthAt(tileU: number, tileV: number): number {
    const { u, v } = this.span;
    if (tileU < u[0] || tileU > u[1] || tileV < v[0] || tileV > v[1]) return -1;
    return this.depths[(tileV - v[0]) * (u[1] - u[0] + 1) + tileU - u[0]]!;
  }

  isWithin(reach: number, { span: { u, v }, piece }: Outline): boolean {
    const own = this.span;
    if (piece.axis !== this.piece.axis) return false;
    return u[0] <= own.u[1] + reach && own.u[0] <= u[1] + reach && v[0] <= own.v[1] + reach && own.v[0] <= v[1] + reach;
  }

  /** How much deeper it is than the other, at each tile that both have. */
  stepsFrom(other: Outline): number[] {
    if (!this.isWithin(0, other)) return [];
    const [smaller, larger, sign] = this.tileCount < other.tileCount ? [this, other, 1] : [other, this, -1];
    const { tiles } = smaller.piece;
    const steps: number[] = [];
    for (let at = 0; at < tiles.length; at += 3) {
      const depth = larger.depthAt(tiles[at]!, tiles[at + 1]!);
      if (depth >= 0) steps.push(sign * (tiles[at + 2]! - depth));
    }
    return steps;
  }

  clashesWith(other: Outline): boolean {
    if (!this.isWithin(CLEARANCE, other)) return false;
    if (this.tileCount > other.tileCount) return other.clashesWith(this);
    const { tiles } = this.piece;
    for (let at = 0; at < tiles.length; at += 3) {
      for (let v = -CLEARANCE; v <= CLEARANCE; v++) {
        for (let u = -CLEARANCE; u <= CLEARANCE; u++) {
          const depth = other.depthAt(tiles[at]! + u, tiles[at + 1]! + v);
          const distance = Math.max(Math.abs(u), Math.abs(v));
          if (depth >= 0 && (distance === 0 || Math.abs(depth - tiles[at + 2]!) > DEPTH_STEP * distance)) return true;
        }
      }
    }
    return false;
  }

  borderDepths(): number[] {
    const { tiles } = this.piece;
    const depths: number[] = [];
    for (let at = 0; at < tiles.length; at += 3) {
      const u = tiles[at]!;
      const v = tiles[at + 1]!;
      if ((this.depthAt(u - 1, v) | this.depthAt(u + 1, v) | this.depthAt(u, v - 1) | this.depthAt(u, v + 1)) < 0)
        depths.push(tiles[at + 2]!);
    }
    return depths;
  }
}

function fitOnePatch(some: readonly Outline[], others: readonly Outline[]): boolean {
  const { u, v, depth } = joinSpans([...some, ...others].map(({ span }) => span));
  if (Math.max(u[1] - u[0], v[1] - v[0]) >= LONGEST_SIDE || depth[1] - depth[0] >= DEPTH_LEVELS) return false;
  return !some.some((outline) => others.some((other) => outline.clashesWith(other)));
}

function joinIfPossible(a: Outline, b: Outline): void {
  const [small, large] = a.sheet.size < b.sheet.size ? [a.sheet, b.sheet] : [b.sheet, a.sheet];
  if (small === large) return;
  for (const [frame, outlines] of small) if (large.has(frame) && !fitOnePatch(outlines, large.get(frame)!)) return;
  for (const [frame, outlines] of small) {
    large.set(frame, [...(large.get(frame) ?? []), ...outlines]);
    for (const outline of outlines) outline.sheet = large;
  }
}

const medianOf = (values: readonly number[]): number => Int32Array.from(values).sort()[values.length >> 1] ?? 0;

/** The depth offset follows the surface, so that motion along the axis leaves the samples as they are. */
function withOffsets(byFrame: Outline['sheet']): Sheet {
  let before: Outline[] = [];
  let offsetD = 0;
  return [...byFrame]
    .sort(([a], [b]) => a - b)
    .map(([frame, outlines]) => {
      const span = joinSpans(outlines.map((outline) => outline.span));
      const wanted =
        before.length === 0
          ? medianOf(outlines.flatMap((outline) => outline.borderDepths())) - BORDER_LEVEL
          : offsetD + medianOf(outlines.flatMap((outline) => before.flatMap((other) => outline.stepsFrom(other))));
      offsetD = clamp(wanted, Math.max(0, span.depth[1] - DEPTH_LEVELS + 1), span.depth[0]);
      before = outlines;
      return { frame, pieces: outlines.map(({ piece }) => piece), span, offsetD };
    });
}

/** Takes the pieces of each frame of a group. The best matches are joined first. */
export function gatherSheets(frames: readonly (readonly Piece[])[]): Sheet[] {
  const outlines = frames.map((pieces, frame) => pieces.map((piece) => new Outline(piece, frame)));
  const matches: { a: Outline; b: Outline; weight: number }[] = [];
  for (const a of outlines.flat()) {
    for (const b of outlines[a.frame - 1] ?? []) {
      if (!a.isWithin(0, b)) continue;
      const weight = sumOf(a.stepsFrom(b), (step) => 1 / (1 + (step / USUAL_MOTION) ** 2));
      if (weight >= LEAST_MATCH * Math.min(a.tileCount, b.tileCount)) matches.push({ a, b, weight });
    }
  }
  for (const { a, b } of matches.sort((one, other) => other.weight - one.weight)) joinIfPossible(a, b);
  return [...new Set(outlines.flat().map(({ sheet }) => sheet))].map(withOffsets);
}
