import { countFrom } from '@shared/base/math';
import type { FrameCosts } from '@shared/inspect/blocks/types';
import { blocksService } from '@shared/protocol/blocks';
import { encodeMessage } from '@shared/protocol/encoding';
import { describeAtlas } from '@shared/syntax/v3c/components';
import { videoName, type VideoId } from '@shared/syntax/v3c/video-id';
import { frameBlocks, frameCosts, videoSamples } from '../blocks';
import { implement } from '../host/implement';
import { sendParcel } from '../host/parcel';

export default implement(blocksService, {
  async pictures({ frame, ticket, ids }, context) {
    const { stream } = context.session;
    const { vps } = stream.metadata(frame);
    const names = new Set(ids.map(videoName));
    const isWanted = (id: VideoId): boolean => {
      const parts = id.component === 'packed' ? describeAtlas(vps, id.atlas).regions.map((region) => region.id) : [];
      return [id, ...parts].some((each) => names.has(videoName(each)));
    };
    const blocks = await frameBlocks(stream, frame, { isWanted, signal: context.signal });
    return sendParcel(context, ticket, encodeMessage(blocks));
  },

  sample: ({ frame, at }, { session, signal }) => videoSamples(session.stream, frame, at, { signal }),

  costs: ({ frame, options, grids }, { session, signal }) =>
    frameCosts(session.stream, frame, { ...options, grids, signal }),

  async totals({ options }, { session: { stream }, signal, progress }) {
    const totals: Omit<FrameCosts, 'patches'>[] = [];
    const costsOf = (frame: number): Promise<FrameCosts> => frameCosts(stream, frame, { ...options, signal });
    for await (const { patches: _, ...rest } of stream.mapFrames(countFrom(0, stream.frameCount), costsOf, { signal }))
      progress(totals.push(rest), stream.frameCount);
    return totals;
  },
});
