import { LRUCache } from 'lru-cache';
import { InputError } from '@shared/base/errors';
import { comparePictures, haveSameFormat } from '@shared/compare/metrics/picture-metrics';
import { notesOf } from '@shared/compare/tables';
import { alignedRows } from '@shared/compare/tree-rows';
import {
  compareService,
  type ComparedClouds,
  type ComparedPictures,
  type CompareSetting,
} from '@shared/protocol/compare';
import { encodeMessage } from '@shared/protocol/encoding';
import { videoName } from '@shared/syntax/v3c/video-id';
import { copyPicture } from '@shared/video/picture';
import type { VideoColour } from '@shared/video/types';
import { Comparison, spanOf, type CompareOptions } from '../compare/comparison';
import { diff } from '../compare/diff';
import { guardedInput } from '../compare/guarded-input';
import { metrics } from '../compare/metrics';
import { cloudsSide, streamSide } from '../compare/open';
import { otherSideOf } from '../compare/other-side';
import { UnclearVideo } from '../compare/picture-sides';
import type { Side } from '../compare/side';
import { hasViews, viewsAt } from '../compare/views';
import { implement, type CallContext } from '../host/implement';
import { sendParcel } from '../host/parcel';
import displayErrors from '../jobs/display-errors';
import { runJob } from '../pool';
import { sessionState } from '../session';

async function argumentsOf(
  setting: CompareSetting,
  { session, signal, progress }: CallContext,
): Promise<[Side, Side, CompareOptions]> {
  const { reconstruction, transform } = setting;
  const options = { reconstruction, transform, signal, progress };
  return [streamSide(session.stream), await otherSideOf(session, setting), options];
}

async function comparisonAt(frame: number, setting: CompareSetting, context: CallContext): Promise<Comparison> {
  const comparison = new Comparison(...(await argumentsOf(setting, context)));
  if (!comparison.frames.includes(frame))
    throw new InputError(`B has no frame ${frame}: it has ${spanOf(comparison.b.frames)}.`);
  return comparison;
}

/** Reports over all frames take long, and the panel asks again whenever it is shown. */
const reportsOf = sessionState('revision', () => new LRUCache<string, object>({ max: 8 }));

async function kept<R extends object>(params: object, { session }: CallContext, make: () => Promise<R>): Promise<R> {
  const [reports, key] = [reportsOf(session), JSON.stringify(params)];
  const report = (reports.get(key) as R | undefined) ?? (await make());
  reports.set(key, report);
  return report;
}

type Shown = Omit<ComparedPictures, 'notes' | 'findings'>;

async function videoPictures(comparison: Comparison, frame: number, wanted: string | undefined): Promise<Shown> {
  const choices = comparison.videosAt(frame).flatMap(({ name: video, a, b }) => {
    const length = a && b ? Math.min(a.mapCount, b.mapCount) : 0;
    return Array.from({ length }, (_, map) => ({
      name: a!.mapCount > 1 ? `${video} map ${map}` : video,
      video,
      map,
      a: a!,
      b: b!,
    }));
  });
  const names = choices.map(({ name }) => name);
  const chosen =
    choices.find(({ name }) => name === wanted || name === `${wanted} map 0` || `${name} map 0` === wanted) ??
    choices.find(({ video }) => video.includes('attribute')) ??
    choices[0];
  if (!chosen) return { names, colour: {} };
  const { stream } = comparison.a;
  const track = stream!
    .tracksOf(stream!.bitstream.groupOfFrame(frame))
    .find(({ id }) => videoName(id) === chosen.video);
  const colour: VideoColour = track?.colourAt(0) ?? {};
  const compared = await comparison.withPictures(frame, chosen, chosen.map, (...lent) => {
    const [a, b] = lent.map(copyPicture);
    return { pictures: { a: a!, b: b! }, planes: haveSameFormat(...lent) ? comparePictures(...lent) : undefined };
  });
  return { names, name: chosen.name, colour, ...compared };
}

async function picturesOf(comparison: Comparison, frame: number, wanted: string | undefined): Promise<Shown> {
  const views = hasViews(comparison) ? viewsAt(comparison, frame) : [];
  const view = views.find(({ name }) => name === wanted) ?? (comparison.hasVideos ? undefined : views[0]);
  const videos = comparison.hasVideos ? await videoPictures(comparison, frame, wanted) : { names: [], colour: {} };
  const names = [...videos.names, ...views.map(({ name }) => name)];
  if (!view) return { ...videos, names };
  const pair = await view.pictures();
  return {
    names,
    name: view.name,
    colour: {},
    pictures: pair && { a: pair[0], b: pair[1] },
    planes: pair && comparePictures(...pair, view.camera),
  };
}

export default implement(compareService, {
  async describe(setting, context) {
    try {
      const comparison = new Comparison(...(await argumentsOf(setting, context)));
      const { b, hasVideos, hasClouds } = comparison;
      return {
        other: {
          name: b.name,
          hasSyntax: b.stream !== undefined,
          hasVideos,
          hasViews: hasViews(comparison),
          hasClouds,
        },
      };
    } catch (error) {
      if (error instanceof UnclearVideo && error.videos.length > 0) return { videos: error.videos };
      throw error;
    }
  },

  diff: (params, context) =>
    kept(params, context, async () => {
      const [a, b, options] = await argumentsOf(params, context);
      return diff(a, b, { ...options, all: params.all });
    }),

  metrics: (params, context) =>
    kept(params, context, async () => {
      const [a, b, options] = await argumentsOf(params, context);
      const { estimateNormals, peak, firstFrame } = params;
      const input = params.normals && guardedInput(context.session.guard, params.normals);
      const normals = input ? cloudsSide(input, a.stream, { firstFrame }) : undefined;
      return metrics(a, b, { ...options, estimateNormals, normals, peak });
    }),

  async tree(params, { session }) {
    const [a, b] = [session.stream.bitstream, (await otherSideOf(session, params)).stream?.bitstream];
    if (!b) throw new InputError('B is no stream, so it has no syntax.');
    return alignedRows({ a, b }, a.frameCount > 0 ? a.groupOfFrame(params.frame).index : 0, params);
  },

  async pictures({ frame, ticket, name, ...setting }, context) {
    const comparison = await comparisonAt(frame, setting, context);
    const shown = await picturesOf(comparison, frame, name);
    return sendParcel(
      context,
      ticket,
      encodeMessage({ ...shown, notes: notesOf(comparison.summary), findings: [] } satisfies ComparedPictures),
    );
  },

  async clouds({ frame, ticket, measure, mostPoints, estimateNormals, peak, ...setting }, context) {
    const comparison = await comparisonAt(frame, setting, context);
    const { a, b } = comparison;
    const inputs = await comparison.cloudsAt(frame, true);
    const about = {
      metadata: { a: a.stream!.metadata(frame), b: b.stream?.metadata(frame) },
      notes: notesOf(comparison.summary),
      findings: [],
    };
    const encoded = inputs
      ? await runJob(
          displayErrors,
          { ...inputs, ...about, names: [a.name, b.name], measure, mostPoints, estimateNormals, peak },
          context,
        )
      : encodeMessage({ ...about, largestError: 0, maps: [] } satisfies ComparedClouds);
    return sendParcel(context, ticket, encoded);
  },
});
