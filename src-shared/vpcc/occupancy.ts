import type { Tile } from '../atlas/frame';
import { occupancyTable, occupancyThreshold } from '../nominal/bit-depth';
import { nearestIndices } from '../nominal/resolution';
import type { Picture } from '../video/picture';
import { valueAt, type AtlasInput, type CodedPlane } from './atlas-input';
import type { PatchLayout } from './patch-layout';
import { SampleMask } from './sample-mask';

/** 23090-5, B.2.2: the occupancy video at the size of the atlas. */
export class Occupancy {
  /** A value above this is occupied. */
  readonly threshold: number;
  /** Atlas samples along one sample of the video. */
  readonly precision: number;
  /** Which samples give points. Later stages change it. */
  readonly mask: SampleMask;
  private readonly plane: CodedPlane;
  private readonly columns: Int32Array;
  private readonly rows: Int32Array;

  constructor({ atlas, description }: AtlasInput, { width, height, bitDepth, planes }: Picture) {
    const nominal = description.occupancy!;
    this.plane = { samples: planes[0]!, width, height, table: occupancyTable(bitDepth, nominal) };
    this.threshold = atlas.asps.asps_eom_patch_enabled_flag ? 0 : occupancyThreshold(nominal);
    this.precision = Math.max(1, Math.floor(atlas.width / width));
    this.columns = nearestIndices(width, atlas.width);
    this.rows = nearestIndices(height, atlas.height);
    this.mask = new SampleMask('occupancy', atlas.width, atlas.height);
    this.fillMask();
  }

  /** The nominal value at an atlas sample, before thresholding. */
  valueAt(x: number, y: number): number {
    return valueAt(this.plane, this.columns[x]!, this.rows[y]!);
  }

  /** A patch owns whole blocks, but has no points beyond its exact size. */
  trimTo(layout: PatchLayout): void {
    const { exact, reach } = layout;
    if (exact.u <= reach.u && exact.v <= reach.v && exact.endU >= reach.endU && exact.endV >= reach.endV) return;
    layout.forEachSample((u, v, x, y) => {
      if (u < exact.u || v < exact.v || u >= exact.endU || v >= exact.endV) this.mask.clear(x, y);
    });
  }

  /** H.12.5 as TMC2 has it: the samples that are not boundary points, whose 5×5 window is occupied and in the tile. */
  interior(tiles: Tile[]): SampleMask {
    const interior = this.mask.eroded('interior');
    for (const { box } of tiles) {
      for (const x of [box.x, box.x + box.width - 2]) interior.clearBox({ ...box, x, width: 2 });
      for (const y of [box.y, box.y + box.height - 2]) interior.clearBox({ ...box, y, height: 2 });
    }
    return interior;
  }

  /** B.3.3 and B.3.9 */
  private fillMask(): void {
    const { columns, rows, threshold } = this;
    const { samples, table } = this.plane;
    const { words, stride, width, height } = this.mask;
    for (let y = 0; y < height; y++) {
      if (y > 0 && rows[y] === rows[y - 1]) {
        words.copyWithin(y * stride, (y - 1) * stride, y * stride);
        continue;
      }
      const row = rows[y]! * this.plane.width;
      for (let i = 0, x = 0; i < stride; i++) {
        let word = 0;
        for (const end = Math.min(width, x + 32); x < end; x++)
          word |= ((threshold - table[samples[row + columns[x]!]!]!) >>> 31) << x;
        words[y * stride + i] = word;
      }
    }
  }
}
