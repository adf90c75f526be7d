// Our HEVC decoder: the pictures that are kept for reference and for output (H.265, C.5.2).
import { invalid } from '../../base/errors';
import { sumOf } from '../../base/math';
import { HevcKernel } from '../../kernels/hevc';
import { splitAnnexB } from '../annexb';
import { pictureByteLength, type PictureFormat } from '../picture';
import { layoutOf, motionLengthOf, planeLengthsOf, type Layout, type Shape } from './layout';
import type { Frame } from './parameters';
import { NO_HEADER, Planner, type PlannedReference } from './plan';
import { decodePicture } from './slice-data';

export interface DecodedLabel {
  label: number;
  /** The first fault in the picture's own slices. What follows it in its slice segment is grey. */
  damage: string | undefined;
}

interface Stored extends Frame {
  /** Frames of one kind can stand in for each other. */
  kind: string;
}

interface Waiting extends DecodedLabel {
  frame: Stored;
  layout: Layout;
}

/** No level lets more pictures wait for output. */
const MOST_WAITING = 16;

const kindOf = ({ width, height, chromaType, lumaDepth, chromaDepth }: Shape): string =>
  [width, height, chromaType, lumaDepth, chromaDepth].join();

/** Takes access units in decoding order, and gives their pictures in the order of their labels. */
export class HevcDecoder {
  private readonly kernel = new HevcKernel();
  private readonly planner = new Planner();
  private readonly frames: Stored[] = [];
  private references = new Map<number, Stored>();
  private readonly waiting: Waiting[] = [];
  private grey: Stored | undefined;
  private lastLabel: number | undefined;
  private mayWait = 0;
  /** The first damage in decoding order, which may be in a picture that has not come out yet. */
  firstDamage: string | undefined;

  /** `label` counts the pictures in output order. Throws a `StreamError` for parameter sets that it cannot decode with. */
  decode(annexB: Uint8Array, label: number): void {
    const nals = splitAnnexB(annexB);
    const plan = this.planner.plan(nals);
    if (!plan) return void (this.firstDamage ??= NO_HEADER);
    const layout = layoutOf(plan.sps, plan.pps);
    this.references = new Map([...this.references].filter(([number]) => plan.kept.includes(number)));
    const frame = this.freeFrame(layout.shape);
    this.references.set(plan.number, frame);
    const frameOf = ({ picture }: PlannedReference): Frame => {
      const found = this.references.get(picture ?? -1);
      return found?.kind === frame.kind ? found : this.greyFrame(layout.shape);
    };
    const { faults } = decodePicture(this.kernel, { plan, layout, nals, frame, frameOf });
    this.firstDamage ??= faults[0]?.message;
    this.waiting.push({ label, damage: faults[0]?.message, frame, layout });
    this.waiting.sort((a, b) => a.label - b.label);
    this.mayWait = Math.min(MOST_WAITING, (plan.sps.sps_max_num_reorder_pics as number[]).at(-1)!);
  }

  /** No more access units come, so all pictures are ready. */
  end(): void {
    this.mayWait = -1;
  }

  get hasPicture(): boolean {
    const { waiting, lastLabel, mayWait } = this;
    if (waiting.length === 0) return false;
    if (lastLabel === undefined || mayWait < 0) return waiting.length > mayWait;
    // Once a label has come out the next is known, whatever the SPS says of reordering.
    return waiting[0]!.label <= lastLabel + 1 || waiting.length > MOST_WAITING;
  }

  /** Writes the next picture as in a planar YUV file. The size in `format` says whether it is cropped. */
  takeInto(target: Uint8Array, format: PictureFormat): DecodedLabel {
    const { label, damage, frame, layout } = this.waiting.shift()!;
    this.lastLabel = label;
    const { shape } = layout;
    const isWhole = format.width === shape.width && format.height === shape.height;
    const { x, y, width, height } = isWhole ? { ...shape, x: 0, y: 0 } : layout.window;
    const chroma = (['400', '420', '422', '444'] as const)[shape.chromaType]!;
    const bitDepth = Math.max(shape.lumaDepth, shape.chromaType && shape.chromaDepth);
    if (width !== format.width || pictureByteLength({ width, height, chroma, bitDepth }) !== target.length)
      throw invalid('video.decoder', 'a picture has another format than the first of its video');
    let [from, to] = [frame.samples, 0];
    planeLengthsOf(shape).forEach((length, plane) => {
      const [shiftX, shiftY] = plane ? [shape.chromaShiftX, shape.chromaShiftY] : [0, 0];
      const [stride, columns, rows] = [shape.width >> shiftX, width >> shiftX, height >> shiftY];
      const [runs, run] = columns === stride ? [1, columns * rows] : [rows, columns];
      for (let i = 0; i < runs; i++) {
        const bytes = this.bytesOf(from + 2 * (((y >> shiftY) + i) * stride + (x >> shiftX)), run, bitDepth);
        target.set(bytes, to);
        to += bytes.length;
      }
      from += 2 * length;
    });
    return { label, damage };
  }

  private bytesOf(samples: number, count: number, bitDepth: number): Uint8Array {
    const { kernel } = this;
    if (bitDepth > 8) return kernel.bytes(samples, 2 * count);
    const narrow = kernel.area('narrow samples', count);
    kernel.exports.narrowRow(narrow, samples, count);
    return kernel.bytes(narrow, count);
  }

  private newFrame(shape: Shape): Stored {
    const samples = this.kernel.allocate(2 * sumOf(planeLengthsOf(shape)));
    return { kind: kindOf(shape), samples, motion: this.kernel.allocate(motionLengthOf(shape)) };
  }

  private freeFrame(shape: Shape): Stored {
    const busy = new Set([...this.references.values(), ...this.waiting.map(({ frame }) => frame)]);
    const free = this.frames.find((frame) => frame.kind === kindOf(shape) && !busy.has(frame));
    return free ?? this.frames[this.frames.push(this.newFrame(shape)) - 1]!;
  }

  /** 8.3.3.2: what stands in for a lost reference. */
  private greyFrame(shape: Shape): Stored {
    if (this.grey?.kind === kindOf(shape)) return this.grey;
    this.grey = this.newFrame(shape);
    const samples = new Uint16Array(this.kernel.exports.memory.buffer, this.grey.samples, sumOf(planeLengthsOf(shape)));
    samples.fill(2 ** (shape.chromaDepth - 1)).fill(2 ** (shape.lumaDepth - 1), 0, shape.width * shape.height);
    return this.grey;
  }
}
