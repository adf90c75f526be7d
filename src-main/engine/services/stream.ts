import { chainOf } from '@shared/inspect/patch-track';
import { addGroup, emptyStatistics, type Statistics } from '@shared/inspect/statistics';
import { streamService } from '@shared/protocol/stream';
import type { Bitstream } from '@shared/stream/bitstream';
import { profileOf } from '@shared/stream/summary';
import { implement } from '../host/implement';
import { forEachPaced } from '../host/paced';
import { sessionState } from '../session';
import { CODEC_NAMES } from '../video/decoder';

async function gather(bitstream: Bitstream, signal: AbortSignal): Promise<Statistics> {
  const statistics = emptyStatistics(bitstream);
  function* steps(): Generator<void> {
    for (const group of bitstream.groups) yield* addGroup(statistics, bitstream, group);
  }
  await forEachPaced(steps(), signal);
  return statistics;
}

/** The timeline and the Statistics panel share one pass over the stream. */
const statisticsOf = sessionState(
  'revision',
  (session) => {
    const controller = new AbortController();
    return { controller, result: gather(session.stream.bitstream, controller.signal) };
  },
  ({ controller }) => controller.abort(),
);

export default implement(streamService, {
  overview(_, { session }) {
    const { bitstream } = session.stream;
    const profile = profileOf(bitstream);
    const videos = bitstream.groups.find(({ vps }) => vps)?.videos ?? [];
    return {
      profile: profile?.name,
      level: profile && `level ${profile.level}${profile.tier === 'high' ? ', high tier' : ''}`,
      codecs: [...new Set(videos.map(({ index }) => `${CODEC_NAMES[index.codec]} video`))],
    };
  },

  async decoders(_, { session }) {
    const { stream, settings } = session;
    if (settings.decoded) return [{ text: `Decoded files in ${settings.decoded}`, isAvailable: true }];
    return (await stream.decoders()).map(({ codec, description, isAvailable }) => ({
      text: `${CODEC_NAMES[codec]}: ${description}`,
      isAvailable,
    }));
  },

  patches: ({ frame }, { session }) =>
    session.stream
      .metadata(frame)
      .atlases.flatMap(({ atlasId, patches }) => patches.map((patch) => ({ ...patch, atlas: atlasId }))),

  patch({ frame, atlas, index }, { session }) {
    const patch = session.stream.metadata(frame).atlases.find(({ atlasId }) => atlasId === atlas)?.patches[index];
    return patch && { ...patch, atlas, predictedFrom: chainOf(session.stream.bitstream, { frame, atlas, index })[0] };
  },

  views: ({ frame }, { session }) => session.stream.metadata(frame).common?.views ?? [],

  probe: async ({ frame, at, options }, { session, signal }) =>
    (await session.stream.probe(frame, [at], { ...options, signal }))[0]!,

  statistics: (_, { session }) => statisticsOf(session).result,

  async pointCounts({ options }, { session: { stream }, signal, progress }) {
    const counts = new Float64Array(stream.frameCount);
    const count = async (frame: number): Promise<number> =>
      (await stream.points(frame, { ...options, origins: false, signal })).cloud.count;
    let done = 0;
    for await (const points of stream.mapFrames(counts.keys(), count, { signal })) {
      counts[done++] = points;
      progress(done, counts.length);
    }
    return counts;
  },
});
