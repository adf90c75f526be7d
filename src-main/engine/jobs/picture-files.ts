import { drawOverlays } from '@shared/inspect/raster/overlays';
import { toCanvas, videoBitmap } from '@shared/inspect/raster/video-bitmap';
import type { DecodedFrame } from '@shared/nominal/decoded-frame';
import { unpackFrame } from '@shared/nominal/unpack';
import { videoName } from '@shared/syntax/v3c/video-id';
import { encodePng } from '../export/png';
import { defineJob } from '../pool/job';

/** A PNG file for each picture of a frame. Packed video gives itself and each component in it. */
export default defineJob('picture-files', ({ frame, overlays }: { frame: DecodedFrame; overlays: boolean }) => {
  const { videos, findings, metadata } = unpackFrame(frame);
  const pictures = [...new Set([...frame.videos, ...videos])].flatMap((video) =>
    video.pictures.map((picture, map) => {
      const { id } = video;
      const atlas = metadata.atlases.find(({ atlasId }) => atlasId === id.atlas);
      let bitmap = videoBitmap(metadata, video, picture);
      if (overlays && atlas && id.component !== 'packed') {
        const { width, height } = id.aux ? picture : atlas;
        bitmap = toCanvas(bitmap, width, height);
        drawOverlays(bitmap, atlas, id.aux);
      }
      return { name: videoName({ ...id, map: id.map + map }), bytes: encodePng(bitmap) };
    }),
  );
  return { pictures, findings };
});
