import type { BlockToPatch } from '../atlas/block-to-patch';
import { exactScratch } from '../base/scratch';
import type { Size } from '../space/box';
import type { ScaledPlane } from './planes';

/** 23090-12, F.3.5 */
export interface UpscalingParameters {
  erodeThreshold: number;
  deltaThreshold: number;
  maxCurvature: number;
}

/** Those of TMIV's configurations. Without the SEI message the text would erode at 1. */
export const DEFAULT_UPSCALING: UpscalingParameters = { erodeThreshold: 0.5, deltaThreshold: 10, maxCurvature: 5 };

/** The texture, which guides the upscaler after its attribute offsets. */
export interface Guide {
  planes: readonly [ScaledPlane, ScaledPlane, ScaledPlane];
  largest: number;
  /** Three for what belongs to no patch, and then three for each patch. */
  offsets: Int32Array;
}

/** The 5x5 neighbours, the inner ring first, each ring clockwise from the top. */
const RING_X = [0, 1, 1, 1, 0, -1, -1, -1, 0, 1, 2, 2, 2, 2, 2, 1, 0, -1, -2, -2, -2, -2, -2, -1];
const RING_Y = [-1, -1, 0, 1, 1, 1, 0, -1, -2, -2, -2, -1, 0, 1, 2, 2, 2, 2, 2, 1, 0, -1, -2, -2];
const INNER = 8;

function repeatRow({ samples, columns, nominal }: ScaledPlane, row: number, levels: Uint16Array, at: number): void {
  for (let x = 0; x < columns.length; x++) levels[at + x] = nominal[samples[row + columns[x]!]!]!;
}

function repeat(plane: ScaledPlane, levels: Uint16Array): void {
  const width = plane.columns.length;
  plane.rows.forEach((row, y) => {
    if (y > 0 && row === plane.rows[y - 1]) levels.copyWithin(y * width, (y - 1) * width, y * width);
    else repeatRow(plane, row, levels, y * width);
  });
}

/** Edges are few, so they are kept in lists, and only one pass looks at the whole picture. */
class Upscaler {
  private readonly ring: Int32Array;
  private readonly blockShift: number;
  private readonly blocksInRow: number;
  private readonly isMarked: Uint8Array;
  private readonly front = new Int32Array(RING_X.length);
  private readonly back = new Int32Array(RING_X.length);

  constructor(
    private readonly levels: Uint16Array,
    private readonly width: number,
    private readonly height: number,
    private readonly blocks: BlockToPatch,
    private readonly parameters: UpscalingParameters,
  ) {
    this.ring = Int32Array.from(RING_X, (x, i) => RING_Y[i]! * width + x);
    this.blockShift = 31 - Math.clz32(blocks.blockSize);
    this.blocksInRow = blocks.width | 0;
    this.isMarked = exactScratch('miv upscaling marks', Uint8Array, levels.length).fill(0);
  }

  /** Whether a sample stands out from one of its four neighbours, which all belong to its patch. */
  isEdge(x: number, y: number): boolean {
    const { levels, width, blockShift: shift } = this;
    if (x < 1 || y < 1 || x >= width - 1 || y >= this.height - 1) return false;
    const at = y * width + x;
    const lowest = Math.min(levels[at - 1]!, levels[at + 1]!, levels[at - width]!, levels[at + width]!);
    if (levels[at]! - lowest < this.parameters.deltaThreshold) return false;
    const { patches } = this.blocks;
    const stride = this.blocksInRow;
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
  findEdges(coded: ScaledPlane): number[] {
    const edges: number[] = [];
    for (let y = 0; y < coded.height; y++) this.findEdgesInRow(coded, y, edges);
    return edges;
  }

  private findEdgesInRow({ samples, nominal, width, height }: ScaledPlane, y: number, edges: number[]): void {
    const delta = this.parameters.deltaThreshold;
    const row = y * width;
    const above = y > 0 ? row - width : row;
    const below = y < height - 1 ? row + width : row;
    const top = Math.ceil((y * this.height) / height) | 0;
    const bottom = Math.ceil(((y + 1) * this.height) / height) | 0;
    for (let x = 0, here = samples[row]!, left = here; x < width; x++) {
      const right = x + 1 < width ? samples[row + x + 1]! : here;
      if (nominal[here]! - nominal[Math.min(left, right, samples[above + x]!, samples[below + x]!)]! >= delta) {
        const end = Math.ceil(((x + 1) * this.width) / width) | 0;
        for (let i = Math.ceil((x * this.width) / width) | 0; i < end; i++) {
          for (let j = top; j < bottom; j++) if (this.isEdge(i, j)) edges.push(j * this.width + i);
        }
      }
      left = here;
      here = right;
    }
  }

  /** H.5.6: the edges whose colour is more like that of what lies behind them. */
  markByColour(edges: number[], guide: Guide): number[] {
    this.setMarks(edges, 1);
    const marked = edges.filter((at) => this.looksLikeBackground(at, guide));
    this.setMarks(edges, 0);
    return marked;
  }

  private setMarks(samples: number[], mark: number): void {
    for (let i = 0; i < samples.length; i++) this.isMarked[samples[i]!] = mark;
  }

  private looksLikeBackground(at: number, guide: Guide): boolean {
    const { levels, width, ring, isMarked: isEdge, front, back } = this;
    const y = (at / width) | 0;
    const x = at - y * width;
    if (x < 2 || y < 2 || x >= width - 2 || y >= this.height - 2) return false;
    const delta = this.parameters.deltaThreshold;
    const own = levels[at]!;
    let frontCount = 0;
    let backCount = 0;
    for (let i = 0; i < ring.length; i++) {
      const other = at + ring[i]!;
      const step = levels[other]! - own;
      if (isEdge[other] !== 0 || step >= delta) continue;
      if (step > -delta) front[frontCount++] = i;
      else back[backCount++] = i;
    }
    const count = Math.min(frontCount, backCount);
    const toFront = this.colourDistance(x, y, front, count, guide);
    const toBack = this.colourDistance(x, y, back, count, guide);
    return (toFront + toBack > 0 ? toBack / (toFront + toBack) : 1) < this.parameters.erodeThreshold;
  }

  /** The sum of the absolute differences between a sample and some of its ring, over the three components. */
  private colourDistance(
    x: number,
    y: number,
    members: Int32Array,
    count: number,
    { planes, largest, offsets }: Guide,
  ): number {
    const { blockShift: shift, blocksInRow } = this;
    const { patches } = this.blocks;
    let sum = 0;
    for (let c = 0; c < 3 && count > 0; c++) {
      const { samples, rows, columns, nominal } = planes[c]!;
      for (let k = -1, own = 0; k < count; k++) {
        const i = k < 0 ? x : x + RING_X[members[k]!]!;
        const j = k < 0 ? y : y + RING_Y[members[k]!]!;
        const offset = offsets[3 * patches[(j >> shift) * blocksInRow + (i >> shift)]! + 3 + c]!;
        const value = Math.max(0, Math.min(largest, nominal[samples[rows[j]! + columns[i]!]!]! + offset));
        if (k < 0) own = value;
        else sum += Math.abs(value - own);
      }
    }
    return sum;
  }

  /** H.5.7: the edges that jut out. New edges can only lie beside samples that were eroded. */
  markByShape(edges: number[], eroded: number[]): number[] {
    const marked = edges.filter((at) => this.jutsOut(at));
    eroded.forEach((at) => {
      for (let i = 0; i < INNER; i += 2) if (this.jutsOut(at + this.ring[i]!)) marked.push(at + this.ring[i]!);
    });
    return marked;
  }

  private jutsOut(at: number): boolean {
    const { levels, width, ring, parameters } = this;
    const limit = levels[at]! - parameters.deltaThreshold;
    let lower = 0;
    for (let i = 0; i < INNER; i++) if (levels[at + ring[i]!]! < limit) lower++;
    return lower >= parameters.maxCurvature && this.isEdge(at % width, (at / width) | 0);
  }

  /** Each marked sample takes the lowest value among itself and its unmarked neighbours. */
  erode(marked: number[]): void {
    const { levels, ring, isMarked } = this;
    this.setMarks(marked, 1);
    marked.forEach((at) => {
      for (let i = 0; i < INNER; i++) {
        const other = at + ring[i]!;
        if (isMarked[other] === 0 && levels[other]! < levels[at]!) levels[at] = levels[other]!;
      }
    });
    this.setMarks(marked, 0);
  }
}

/**
 * 23090-12, H.5, as TMIV does it. Repetition leaves foreground objects too large, and two passes trim them: one by the
 * texture, if there is any, and one by shape. Fills `levels`, which has the size of the atlas.
 */
export function upscaleGeometry(
  geometry: ScaledPlane,
  atlas: Size & { blocks: BlockToPatch },
  parameters: UpscalingParameters,
  guide: Guide | undefined,
  levels: Uint16Array,
): void {
  repeat(geometry, levels);
  const upscaler = new Upscaler(levels, atlas.width | 0, atlas.height | 0, atlas.blocks, parameters);
  const edges = upscaler.findEdges(geometry);
  const eroded = guide ? upscaler.markByColour(edges, guide) : [];
  upscaler.erode(eroded);
  upscaler.erode(upscaler.markByShape(edges, eroded));
}
