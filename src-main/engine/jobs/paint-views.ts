import type { GroupLayout } from '@shared/author/miv-encoder/layout';
import { blankAtlas, paintGeometry, paintTexture } from '@shared/author/miv-encoder/painting';
import type { Size } from '@shared/space/box';
import { readDisparity, readTexture, type ViewFiles } from '../encode/source-files';
import { defineJob } from '../pool/job';

interface Input {
  views: ViewFiles[];
  layout: GroupLayout;
  atlas: number;
  size: Size;
  bitDepth: number;
  component: 'geometry' | 'attribute';
  frame: number;
}

/** One picture of one video of a MIV atlas. */
export default defineJob('paint-views', ({ views, layout, atlas, size, bitDepth, component, frame }: Input) => {
  const picture = blankAtlas(size, bitDepth, component);
  views.forEach((files, view) => {
    const patches = layout.patches[atlas]!.filter((patch) => patch.view === view);
    if (patches.length === 0) return;
    if (component === 'attribute') {
      const texture = readTexture(files, frame);
      for (const patch of patches) paintTexture(picture, patch, texture);
    } else {
      const disparity = readDisparity(files, frame);
      for (const patch of patches)
        paintGeometry(picture, patch, disparity, files.source.camera.width, layout.quantizations[view]!);
    }
  });
  return picture;
});
