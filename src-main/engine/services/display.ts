import type { AtlasFrame } from '@shared/atlas/frame';
import { displayService, type AtlasPictures } from '@shared/protocol/display';
import type { Group } from '@shared/stream/group';
import { implement } from '../host/implement';
import { sendParcel } from '../host/parcel';
import cloudJob from '../jobs/display-cloud';
import picturesJob from '../jobs/display-pictures';
import viewsJob from '../jobs/display-views';

function referencesOf(group: Group, { atlasId: atlas, patches }: AtlasFrame): AtlasPictures['references'] {
  const frames = new Map(group.atlases.get(atlas)?.frames.map((frame) => [frame.decodeIndex, frame]));
  return patches.flatMap(({ index: patch, reference }) => {
    const box = reference && frames.get(reference.decodeIndex)?.patches[reference.patchIndex]?.box;
    return box ? [{ atlas, patch, box }] : [];
  });
}

export default implement(displayService, {
  async pictures({ frame, ticket, previewWidth, ...choice }, context) {
    const { stream } = context.session;
    const references = stream
      .metadata(frame)
      .atlases.flatMap((atlas) => referencesOf(stream.bitstream.groupOfFrame(frame), atlas));
    const input = { choice, previewWidth, references };
    return sendParcel(context, ticket, await stream.runOnFrame(picturesJob, frame, input, context));
  },

  cloud: async ({ frame, ticket, ...input }, context) =>
    sendParcel(context, ticket, await context.session.stream.runOnFrame(cloudJob, frame, input, context)),

  views: async ({ frame, ticket, options }, context) =>
    sendParcel(context, ticket, await context.session.stream.runOnFrame(viewsJob, frame, { options }, context)),
});
