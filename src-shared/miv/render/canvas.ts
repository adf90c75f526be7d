import { briefly, mivKernels, structure, take, takeZeros } from '../../kernels/miv';
import type { Camera } from '../../space/camera';
import type { Picture } from '../../video/picture';
import { kernelRays, raysOf } from '../rays';

/** A sample, by its index in the raster of sheets, and its share in a pixel. */
export interface Contribution {
  at: number;
  share: number;
}

/** A pixel looks up three surfaces, each in four samples of a sheet. */
const NOTES_PER_SHEET = 12;

/** The viewport while it is being made, in the kernels' memory. They draw on the latest. */
export class Canvas {
  readonly width: number;
  readonly height: number;
  /** Samples are held in 16 bits whatever the bit depth. */
  readonly picture: Picture & { planes: [Uint16Array, Uint16Array, Uint16Array] };
  /** Of what each pixel shows; 0 for a hole. */
  readonly disparity: Float32Array;
  /** Pairs of an index and a share. */
  private readonly notes: Int32Array;

  /** `watched` is the index of a pixel, or -1. */
  constructor(
    camera: Camera,
    bitDepth: number,
    sheetCount: number,
    readonly watched: number,
  ) {
    const [width, height] = [camera.width | 0, camera.height | 0];
    [this.width, this.height] = [width, height];
    const plane = (): Uint16Array => take(Uint16Array, width * height);
    this.picture = { width, height, bitDepth, chroma: '444', planes: [plane(), plane(), plane()] };
    this.disparity = takeZeros(Float32Array, width * height);
    this.notes = take(Int32Array, 2 * NOTES_PER_SHEET * sheetCount);
    const centre = (i: number): number => i + 0.5;
    const rays = kernelRays(raysOf(camera, width, centre, height, centre));
    const planes = [...this.picture.planes, this.disparity].map(({ byteOffset }) => byteOffset);
    const outline = take(Int32Array, width * height).byteOffset;
    const fields = [width, height, 2 ** bitDepth - 1, ...planes, rays, outline, 0, watched, this.notes.byteOffset, 0];
    mivKernels().setCanvas(structure([], fields));
  }

  /** Lends the list of the pixels that show nothing. */
  withHoles<T>(work: (holes: Int32Array) => T): T {
    return briefly(() => {
      const holes = take(Int32Array, this.disparity.length);
      return work(holes.subarray(0, mivKernels().listHoles(holes.byteOffset)));
    });
  }

  /** What went into the watched pixel. */
  contributions(): Contribution[] {
    const { notes } = this;
    const shares = new Float32Array(notes.buffer, notes.byteOffset, notes.length);
    return Array.from({ length: mivKernels().noteCount() }, (_, i) => ({
      at: notes[2 * i]!,
      share: shares[2 * i + 1]!,
    })).filter(({ share }) => share > 0);
  }
}
