import { choosePictures, type PictureChoice } from '@shared/inspect/display/pictures';
import { previewOf } from '@shared/inspect/display/preview';
import type { DecodedFrame } from '@shared/nominal/decoded-frame';
import type { AtlasPictures } from '@shared/protocol/display';
import { encodeMessage } from '@shared/protocol/encoding';
import { defineJob } from '../pool/job';

interface Input extends Pick<AtlasPictures, 'references'> {
  frame: DecodedFrame;
  choice: PictureChoice;
  previewWidth: number | undefined;
}

export default defineJob('display-pictures', ({ frame, choice, previewWidth, references }: Input) => {
  const { metadata, findings } = frame;
  const ids = metadata.atlases.map(({ atlasId }) => atlasId);
  const atlases = choice.atlas !== undefined && ids.includes(choice.atlas) ? [choice.atlas] : ids;
  return encodeMessage({
    metadata,
    findings,
    references,
    atlases,
    pictures: choosePictures(frame, atlases, choice).map((chosen) => previewOf(chosen, previewWidth)),
  } satisfies AtlasPictures);
});
