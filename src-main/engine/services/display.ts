import type { AtlasFrame } from '@shared/atlas/frame';
import { displayService, type AtlasPictures } from '@shared/protocol/display';
import type { Group } from '@shared/stream/group';
import { implement } from '../host/implement';
import { sendParcel } from '../host/parcel';
import cloudJob from '../jobs/display-cloud';
import picturesJob from '../jobs/display-pictures';
import viewsJob from '../jobs/display-views';
import type { Stream } from '../stream';

function referencesOf(group: Group, { atlasId: atlas, patches }: AtlasFrame): AtlasPictures['references'] {
  const frames = new Map(group.atlases.get(atlas)?.frames.map((frame) => [frame.decodeIndex, frame]));
  return patches.flatMap(({ index: patch, reference }) => {
    const box = reference && frames.get(reference.decodeIndex)?.patches[reference.patchIndex]?.box;
    return box ? [{ atlas, patch, box }] : [];
  });
}

/** The cloud that came with the last preview, until it is asked for. */
const madeAhead = new WeakMap<Stream, { key: string; encoded: Uint8Array }>();

export default implement(displayService, {
  async pictures({ frame, ticket, previewWidth, ...choice }, context) {
    const { stream } = context.session;
    const references = stream
      .metadata(frame)
      .atlases.flatMap((atlas) => referencesOf(stream.bitstream.groupOfFrame(frame), atlas));
    const input = { choice, previewWidth, references };
    return sendParcel(context, ticket, await stream.runOnFrame(picturesJob, frame, input, context));
  },

  async cloud({ frame, ticket, options, displacement, mostPoints, next }, context) {
    const { stream } = context.session;
    const keyOf = (most: number | undefined): string => JSON.stringify([frame, options, displacement, most]);
    const kept = madeAhead.get(stream);
    if (kept?.key === keyOf(mostPoints)) {
      madeAhead.delete(stream);
      return sendParcel(context, ticket, kept.encoded);
    }
    const made = await stream.runOnFrame(cloudJob, frame, { options, displacement, mostPoints, next }, context);
    if (made.next) madeAhead.set(stream, { key: keyOf(next?.mostPoints), encoded: made.next });
    return sendParcel(context, ticket, made.encoded);
  },

  views: async ({ frame, ticket, options }, context) =>
    sendParcel(context, ticket, await context.session.stream.runOnFrame(viewsJob, frame, { options }, context)),
});
