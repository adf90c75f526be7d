import type { AttributeDescription } from '../syntax/v3c/components';
import { bitDepthTable, depthKey, sampleTable, toNominalDepthRounding } from './bit-depth';
import { SQUARE, unitChroma, upsampleChroma, widen, WIDE_MAX, WIDE_ZERO } from './chroma-upsampling';
import { planeSize, type Picture } from './picture';

export const SQUARE_AREA = SQUARE * SQUARE;

/** What an attribute's values are: Y'CbCr widened to 16 bits, R, G and B, or its channels as they stand. */
export type AttributeForm = 'ycbcr' | 'rgb' | 'plain';

/** Writes one channel of the square whose corner is (x, y). */
type ChannelReader = (x: number, y: number, out: Uint16Array, at: number) => void;

function sampleReader(picture: Picture, plane: number, table: Uint16Array): ChannelReader {
  const samples = picture.planes[plane]!;
  const { width, height } = planeSize(picture, plane);
  const [shiftX, shiftY] = [width < picture.width ? 1 : 0, height < picture.height ? 1 : 0];
  return (x, y, out, at) => {
    const columns = Math.min(SQUARE, picture.width - x);
    const rows = Math.min(SQUARE, picture.height - y);
    for (let j = 0; j < rows; j++, at += SQUARE) {
      const row = ((y + j) >> shiftY) * width + (x >> shiftX);
      for (let i = 0; i < columns; i++) out[at + i] = table[samples[row + (i >> shiftX)]!]!;
    }
  };
}

function channelReader(
  picture: Picture,
  plane: number,
  nominal: AttributeDescription,
  role: 'luma' | 'chroma' | 'plain',
): ChannelReader {
  const samples = picture.planes[plane];
  if (!samples) return (_x, _y, out, at) => void out.fill(role === 'chroma' ? WIDE_ZERO : 0, at, at + SQUARE_AREA);
  const table = bitDepthTable(picture.bitDepth, nominal, true);
  if (role === 'plain') return sampleReader(picture, plane, table);
  const { bitDepth } = nominal;
  if (plane > 0 && picture.chroma !== '444') {
    const chroma = { samples, ...planeSize(picture, plane), table, bitDepth, isHalfHeight: picture.chroma === '420' };
    return (x, y, out, at) => upsampleChroma(chroma, x, y, out, at);
  }
  const wide = sampleTable(`${depthKey(picture.bitDepth, nominal)} ${role}`, (coded) => {
    const sample = toNominalDepthRounding(coded, picture.bitDepth, nominal);
    return role === 'luma'
      ? widen(Math.fround(sample / (2 ** bitDepth - 1)), 0)
      : widen(unitChroma(sample, bitDepth), WIDE_ZERO);
  });
  return sampleReader(picture, plane, wide);
}

/** 23090-5, B.2.5 and B.2.6: one attribute of one V-PCC frame in the nominal format, read a square at a time. */
export class AttributeFrame {
  readonly width: number;
  readonly height: number;
  /** The values of one square: by map, then by channel, then in raster order. */
  readonly squareLength: number;
  private readonly readers: ChannelReader[][];

  /** `pictures` are by map and partition, and all of one size. */
  constructor(
    pictures: Picture[][],
    private readonly predictors: (number | undefined)[],
    private readonly nominal: AttributeDescription,
    private readonly form: AttributeForm,
  ) {
    ({ width: this.width, height: this.height } = pictures[0]![0]!);
    this.squareLength = pictures.length * nominal.dimension * SQUARE_AREA;
    this.readers = pictures.map((partitions) => {
      // B.3.5
      const channels = partitions.flatMap((picture, i) =>
        Array.from({ length: nominal.partitions[i]! }, (_, plane) => ({ picture, plane })),
      );
      if (form === 'rgb') channels.unshift(channels.pop()!);
      return channels.map(({ picture, plane }, c) =>
        channelReader(picture, plane, nominal, form !== 'ycbcr' ? 'plain' : c === 0 ? 'luma' : 'chroma'),
      );
    });
  }

  readSquare(x: number, y: number, out: Uint16Array, at: number): void {
    const mapLength = this.nominal.dimension * SQUARE_AREA;
    for (let map = 0; map < this.readers.length; map++) {
      const [readers, predictor, start] = [this.readers[map]!, this.predictors[map], at + map * mapLength];
      for (let c = 0; c < readers.length; c++) readers[c]!(x, y, out, start + c * SQUARE_AREA);
      if (predictor !== undefined) this.addPrediction(out, start, at + predictor * mapLength, mapLength);
    }
  }

  /** B.3.8. Like TMC2, it adds Y'CbCr maps after widening them. */
  private addPrediction(out: Uint16Array, at: number, from: number, length: number): void {
    const largest = this.form === 'ycbcr' ? WIDE_MAX : 2 ** this.nominal.bitDepth - 1;
    const zero = (largest + 1) >> 1;
    for (let i = 0; i < length; i++) out[at + i] = Math.max(0, Math.min(largest, out[at + i]! - zero + out[from + i]!));
  }
}
