import type { TreeRow } from './syntax-tree';

/** The values that the elements of one name take, by frame. A frame without any has a count of 0. */
export interface Series {
  name: string;
  count: Float64Array;
  least: Float64Array;
  most: Float64Array;
  sum: Float64Array;
}

const MOST_SERIES = 32;

/** Gathers the first few names among the rows that it is given. */
export class SeriesTable {
  private readonly byName = new Map<string, Series>();

  constructor(private readonly frameCount: number) {}

  get all(): Series[] {
    return [...this.byName.values()];
  }

  add({ name, value, frame = Infinity }: Pick<TreeRow, 'name' | 'value' | 'frame'>): void {
    if (typeof value !== 'number' || !Number.isFinite(value) || frame >= this.frameCount) return;
    if (!this.byName.has(name) && this.byName.size < MOST_SERIES) {
      const zeros = (): Float64Array => new Float64Array(this.frameCount);
      this.byName.set(name, { name, count: zeros(), least: zeros(), most: zeros(), sum: zeros() });
    }
    const series = this.byName.get(name);
    if (!series) return;
    const isFirst = series.count[frame]!++ === 0;
    series.least[frame] = isFirst ? value : Math.min(series.least[frame]!, value);
    series.most[frame] = isFirst ? value : Math.max(series.most[frame]!, value);
    series.sum[frame]! += value;
  }
}
