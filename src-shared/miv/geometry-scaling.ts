import type { BlockToPatch } from '../atlas/block-to-patch';
import type { Plane, Size } from './planes';
import { exactScratch } from '../scratch';

/** 23090-12, F.3.5 */
export interface UpscalingParameters {
  erodeThreshold: number;
  deltaThreshold: number;
  maxCurvature: number;
}

/** Those of TMIV's configurations. Without the SEI message the text would erode at 1. */
export const DEFAULT_UPSCALING: UpscalingParameters = { erodeThreshold: 0.5, deltaThreshold: 10, maxCurvature: 5 };

/** Puts the three texture components of an atlas sample in `colour`. */
export type Guide = (x: number, y: number, colour: Int32Array) => void;

/** The 5x5 neighbours, the inner ring first, each ring clockwise from the top. */
const RING_X = [0, 1, 1, 1, 0, -1, -1, -1, 0, 1, 2, 2, 2, 2, 2, 1, 0, -1, -2, -2, -2, -2, -2, -1];
const RING_Y = [-1, -1, 0, 1, 1, 1, 0, -1, -2, -2, -2, -1, 0, 1, 2, 2, 2, 2, 2, 1, 0, -1, -2, -2];
const INNER = 8;

function repeat({ samples, columns, rows, nominal }: Plane, { width, height }: Size, levels: Uint16Array): void {
  for (let y = 0, at = 0; y < height; y++, at += width) {
    const row = rows[y]!;
    if (y > 0 && row === rows[y - 1]) levels.copyWithin(at, at - width, at);
    else for (let x = 0; x < width; x++) levels[at + x] = nominal[samples[row + columns[x]!]!]!;
  }
}

/** Edges are few, so they are kept in lists, and only one pass looks at the whole picture. */
class Upscaler {
  private readonly ring: Int32Array;
  private readonly blockShift: number;
  private readonly isMarked: Uint8Array;
  private readonly colour = new Int32Array(3);
  private readonly distances = [new Int32Array(RING_X.length), new Int32Array(RING_X.length)] as const;

  constructor(
    private readonly levels: Uint16Array,
    private readonly width: number,
    private readonly height: number,
    private readonly blocks: BlockToPatch,
    private readonly parameters: UpscalingParameters,
  ) {
    this.ring = Int32Array.from(RING_X, (x, i) => RING_Y[i]! * width + x);
    this.blockShift = Math.log2(blocks.blockSize);
    this.isMarked = exactScratch('miv upscaling marks', Uint8Array, levels.length).fill(0);
  }

  /** Whether a sample stands out from one of its four neighbours, which all belong to its patch. */
  isEdge(x: number, y: number): boolean {
    const { levels, width, blockShift: shift } = this;
    if (x < 1 || y < 1 || x >= width - 1 || y >= this.height - 1) return false;
    const at = y * width + x;
    const lowest = Math.min(levels[at - 1]!, levels[at + 1]!, levels[at - width]!, levels[at + width]!);
    if (levels[at]! - lowest < this.parameters.deltaThreshold) return false;
    const { patches, width: stride } = this.blocks;
    const row = (y >> shift) * stride;
    const column = x >> shift;
    const patch = patches[row + column]!;
    return (
      patch === patches[row + ((x - 1) >> shift)] &&
      patch === patches[row + ((x + 1) >> shift)] &&
      patch === patches[((y - 1) >> shift) * stride + column] &&
      patch === patches[((y + 1) >> shift) * stride + column]
    );
  }

  /** Looks at the coded picture, and at the enlarged one only around its steps. */
  findEdges({ samples, nominal, width, height }: Plane): number[] {
    const edges: number[] = [];
    const delta = this.parameters.deltaThreshold;
    const [scaleX, scaleY] = [this.width / width, this.height / height];
    for (let y = 0; y < height; y++) {
      const [row, above, below] = [y * width, Math.max(0, y - 1) * width, Math.min(height - 1, y + 1) * width];
      let [left, here] = [samples[row]!, samples[row]!];
      for (let x = 0; x < width; x++) {
        const right = x + 1 < width ? samples[row + x + 1]! : here;
        if (nominal[here]! - nominal[Math.min(left, right, samples[above + x]!, samples[below + x]!)]! >= delta) {
          for (let j = Math.ceil(y * scaleY), bottom = Math.ceil((y + 1) * scaleY); j < bottom; j++) {
            for (let i = Math.ceil(x * scaleX), end = Math.ceil((x + 1) * scaleX); i < end; i++) {
              if (this.isEdge(i, j)) edges.push(j * this.width + i);
            }
          }
        }
        left = here;
        here = right;
      }
    }
    return edges;
  }

  /** H.5.6: the edges whose colour is more like that of what lies behind them. */
  markByColour(edges: number[], guide: Guide): number[] {
    for (const at of edges) this.isMarked[at] = 1;
    const marked = edges.filter((at) => this.looksLikeBackground(at, guide));
    for (const at of edges) this.isMarked[at] = 0;
    return marked;
  }

  private looksLikeBackground(at: number, guide: Guide): boolean {
    const { levels, width, ring, isMarked: isEdge, colour } = this;
    const y = (at / width) | 0;
    const x = at - y * width;
    if (x < 2 || y < 2 || x >= width - 2 || y >= this.height - 2) return false;
    const front = this.distances[0];
    const back = this.distances[1];
    const delta = this.parameters.deltaThreshold;
    let frontCount = 0;
    let backCount = 0;
    for (let i = 0; i < ring.length; i++) {
      const step = levels[at + ring[i]!]! - levels[at]!;
      if (isEdge[at + ring[i]!] || step >= delta) continue;
      if (step > -delta) front[frontCount++] = i;
      else back[backCount++] = i;
    }
    const count = Math.min(frontCount, backCount);
    guide(x, y, colour);
    const first = colour[0]!;
    const second = colour[1]!;
    const third = colour[2]!;
    let toFront = 0;
    let toBack = 0;
    for (let k = 0; k < 2 * count; k++) {
      const i = k < count ? front[k]! : back[k - count]!;
      guide(x + RING_X[i]!, y + RING_Y[i]!, colour);
      const distance = Math.abs(colour[0]! - first) + Math.abs(colour[1]! - second) + Math.abs(colour[2]! - third);
      if (k < count) toFront += distance;
      else toBack += distance;
    }
    return (toFront + toBack > 0 ? toBack / (toFront + toBack) : 1) < this.parameters.erodeThreshold;
  }

  /** H.5.7: the edges that jut out. New edges can only lie beside samples that were eroded. */
  markByShape(edges: number[], eroded: number[]): number[] {
    const { levels, width, ring } = this;
    const { deltaThreshold, maxCurvature } = this.parameters;
    const marked: number[] = [];
    const consider = (at: number): void => {
      let lower = 0;
      for (let i = 0; i < INNER; i++) if (levels[at + ring[i]!]! < levels[at]! - deltaThreshold) lower++;
      if (lower >= maxCurvature && this.isEdge(at % width, (at / width) | 0)) marked.push(at);
    };
    for (const at of edges) consider(at);
    for (const at of eroded) for (let i = 0; i < INNER; i += 2) consider(at + ring[i]!);
    return marked;
  }

  /** Each marked sample takes the lowest value among itself and its unmarked neighbours. */
  erode(marked: number[]): void {
    const { levels, ring, isMarked } = this;
    for (const at of marked) isMarked[at] = 1;
    for (const at of marked) {
      for (let i = 0; i < INNER; i++) {
        const other = at + ring[i]!;
        if (!isMarked[other] && levels[other]! < levels[at]!) levels[at] = levels[other]!;
      }
    }
    for (const at of marked) isMarked[at] = 0;
  }
}

/**
 * 23090-12, H.5, as TMIV does it. Repetition leaves foreground objects too large, and two passes trim them: one by the
 * texture, if there is any, and one by shape. Fills `levels`, which has the size of the atlas.
 */
export function upscaleGeometry(
  geometry: Plane,
  atlas: Size & { blocks: BlockToPatch },
  parameters: UpscalingParameters,
  guide: Guide | undefined,
  levels: Uint16Array,
): void {
  repeat(geometry, atlas, levels);
  const upscaler = new Upscaler(levels, atlas.width, atlas.height, atlas.blocks, parameters);
  const edges = upscaler.findEdges(geometry);
  const eroded = guide ? upscaler.markByColour(edges, guide) : [];
  upscaler.erode(eroded);
  upscaler.erode(upscaler.markByShape(edges, eroded));
}
