import type { PatchAxes } from '../../atlas/orientation';
import type { Finding } from '../../base/findings';
import type { SamplePosition } from '../../cloud/history';
import type { ReconstructionOptions } from '../../cloud/options';
import { briefly, mivKernels, take, takeZeros } from '../../kernels/miv';
import { prepareFrame } from '../../miv/atlases';
import { rgbConverter } from '../../miv/colour';
import { viewU, viewV } from '../../miv/patches';
import { atlasPosition, cutSheets, type Sheet } from '../../miv/sheets';
import type { DecodedFrame } from '../../nominal/decoded-frame';

/** A patch as it lies in its view. Sample (i, j) is at `start + j * stride + i` of the arrays. */
export interface ViewSheet extends Pick<Sheet, 'start' | 'stride' | 'width' | 'height' | 'isInpaint'> {
  atlas: number;
  patch: number;
  /** The view's ID. */
  view: number;
  /** Sample (i, j) has its centre at (u + i * lodX, v + j * lodY) of the view. */
  u: number;
  v: number;
  lodX: number;
  lodY: number;
  /** From (i, j) to the atlas. */
  axes: PatchAxes;
}

/** The pruned views of a MIV frame, in the form in which the window draws and warps them. */
export interface DisplayViews {
  /** The layers of an MPI run from near to far. */
  sheets: ViewSheet[];
  /** 1 / depth; 0 where there is no sample, and below 0 for a sample without depth. Its length is a multiple of `ROW_LENGTH`. */
  disparity: Float32Array;
  /** Red, green, blue and opacity; all 0 where there is no sample. */
  colours: Uint8Array;
  isLayered: boolean;
  /** The least, the median and the greatest of a share of the disparities. Absent without depth. */
  disparities?: [least: number, median: number, greatest: number];
}

/** The arrays go to the GPU as textures of this width. */
export const ROW_LENGTH = 4096;
const SHARE = 20_000;

/** `colours` lies in the kernels' memory. */
function colourSheet({ start, stride, width, height, atlas }: Sheet, colours: Uint8Array): void {
  const [triples, rgb] = [take(Uint16Array, 3 * width), take(Uint8Array, 3 * width).fill(128)];
  const toRgb = atlas.texture && rgbConverter(atlas.format);
  for (let row = start; row < start + height * stride; row += stride) {
    mivKernels().sheetTriples(row, width, triples.byteOffset);
    toRgb?.(triples, width, rgb);
    mivKernels().withOpacity(row, width, rgb.byteOffset, colours.byteOffset);
  }
}

function describe(sheet: Sheet): ViewSheet {
  const { start, stride, width, height, isInpaint, patch, firstU, firstV } = sheet;
  const [x, y] = atlasPosition(sheet, 0, 0);
  const inView = { u: viewU(patch, firstU), v: viewV(patch, firstV), lodX: patch.lodX, lodY: patch.lodY };
  return {
    start,
    stride,
    width,
    height,
    isInpaint,
    ...inView,
    atlas: sheet.atlas.frame.atlasId,
    patch: patch.index,
    view: sheet.view.id,
    axes: { ...sheet.axes, x, y },
  };
}

/** The arrays last until the thread prepares another frame. */
export function toDisplayViews(
  decoded: DecodedFrame,
  options: ReconstructionOptions,
): { views: DisplayViews; findings: Finding[] } {
  const frame = prepareFrame(decoded, options);
  const { raster, sheets } = cutSheets(frame);
  const disparity = takeZeros(Float32Array, Math.ceil((raster.disparity.length + 1) / ROW_LENGTH) * ROW_LENGTH);
  disparity.set(raster.disparity);
  const colours = takeZeros(Uint8Array, 4 * disparity.length);
  for (const sheet of sheets) briefly(() => colourSheet(sheet, colours));

  const isLayered = raster.opacity !== undefined;
  if (isLayered) {
    const nearness = new Map(
      sheets.map((sheet) => [sheet, disparity.subarray(sheet.start).find((value) => value !== 0) ?? 0]),
    );
    sheets.sort((a, b) => nearness.get(b)! - nearness.get(a)!);
  }
  const share = Float32Array.from({ length: SHARE }, (_, i) => disparity[Math.floor((i * disparity.length) / SHARE)]!)
    .filter((value) => value > 0)
    .sort();
  const disparities: DisplayViews['disparities'] =
    share.length > 0 ? [share[0]!, share[share.length >> 1]!, share.at(-1)!] : undefined;
  return {
    views: { sheets: sheets.map(describe), disparity, colours, isLayered, disparities },
    findings: frame.findings,
  };
}

/** The atlas sample and the patch behind an index into the arrays. */
export function sourceOf(
  { sheets }: DisplayViews,
  at: number,
): { sample: SamplePosition; patch: { atlas: number; index: number } } | undefined {
  const sheet = sheets.find(({ start, stride, height }) => at >= start && at < start + height * stride);
  if (!sheet) return undefined;
  const { atlas, axes, start, stride } = sheet;
  const [i, j] = [(at - start) % stride, Math.floor((at - start) / stride)];
  return {
    sample: { atlas, x: axes.x + i * axes.ux + j * axes.vx, y: axes.y + i * axes.uy + j * axes.vy },
    patch: { atlas, index: sheet.patch },
  };
}
