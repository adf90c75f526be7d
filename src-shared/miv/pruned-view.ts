import type { FrameMetadata } from '../atlas/frame';
import type { View } from '../atlas/view';
import { InputError } from '../base/errors';
import { requireWithin } from '../base/limits';
import type { DecodedFrame } from '../nominal/decoded-frame';
import { pictureIn } from '../video/picture';
import { prepareFrame } from './atlases';
import { blackOf, GREY, narrowed } from './colour';
import type { RenderOptions, Viewport } from './render';
import { convertTexture, cutSheets } from './sheets';

/** The view of an ID, or an error that lists the IDs. */
export function requireView({ common, index }: FrameMetadata, id: number): View {
  const views = common?.views ?? [];
  const view = views.find((other) => other.id === id);
  if (view) return view;
  const known = views.length > 0 ? `Its views are ${views.map((other) => other.id).join(', ')}` : 'It has no MIV views';
  throw new InputError(`Frame ${index} has no view ${id}. ${known}.`);
}

/** 23090-12, H.6: the patches of one view, copied back into it. What no patch holds is black, and has disparity 0. */
export function rebuildView(
  decoded: DecodedFrame,
  id: number,
  options: RenderOptions = {},
): Viewport & { disparity: Float32Array } {
  const { width, height } = requireView(decoded.metadata, id);
  requireWithin('pixels in a viewport', width * height);
  const frame = prepareFrame(decoded, options);
  const { bitDepth, colour } = frame.texture ?? GREY;
  const picture = { ...pictureIn({ width, height, bitDepth: 16, chroma: '444' }), bitDepth };
  const [luma, cb, cr] = picture.planes.map((plane, c) => plane.fill(blackOf(bitDepth, colour)[c]!));
  const disparity = new Float32Array(width * height);
  const { raster, sheets } = cutSheets(frame, { isWanted: ({ view }) => view.id === id });
  for (const sheet of sheets) convertTexture(raster, sheet, { bitDepth, colour });
  // Inpainted patches go under the others, and the layers of an MPI from far to near.
  sheets.sort(
    (a, b) => Number(b.isInpaint) - Number(a.isInpaint) || (raster.opacity ? a.patch.offsetD - b.patch.offsetD : 0),
  );
  for (const { patch, firstU, firstV, start, stride, ...sheet } of sheets) {
    const [left, top] = [patch.offsetU + firstU * patch.lodX, patch.offsetV + firstV * patch.lodY];
    for (let y = Math.max(0, top); y < Math.min(height, top + sheet.height * patch.lodY); y++) {
      const row = start + Math.floor((y - top) / patch.lodY) * stride;
      for (let x = Math.max(0, left); x < Math.min(width, left + sheet.width * patch.lodX); x++) {
        const from = row + Math.floor((x - left) / patch.lodX);
        const to = y * width + x;
        if (raster.disparity[from] === 0) continue;
        disparity[to] = raster.disparity[from]!;
        luma![to] = raster.luma[from]!;
        cb![to] = raster.chroma[from]! & 0xffff;
        cr![to] = raster.chroma[from]! >>> 16;
      }
    }
  }
  return { picture: narrowed(picture), colour, disparity, findings: [...decoded.findings, ...frame.findings] };
}
