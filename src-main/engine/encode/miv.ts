import { layOut } from '@shared/author/miv-encoder/layout';
import { uniteSurveys, type ViewSurvey } from '@shared/author/miv-encoder/pruning';
import { MIV_RATES } from '@shared/author/miv-encoder/settings';
import { atlasData, parameterSet, viewParameters } from '@shared/author/miv-encoder/signalling';
import { orderViews } from '@shared/author/miv-encoder/view-order';
import { sumOf } from '@shared/base/math';
import { videoUnit } from '@shared/document/compose';
import type { UnitDocument } from '@shared/document/types';
import { LIMITED_BT_709 } from '@shared/nominal/colour';
import { mapInOrder } from '../abort';
import paintJob from '../jobs/paint-views';
import pruneJob from '../jobs/prune-views';
import { runJob, THREAD_COUNT } from '../pool';
import { encodeVideo } from '../video/encode';
import type { EncodeOptions } from './options';
import type { SequenceInput } from './sequence-input';
import { CODEC_GROUPS, FOR_PSNR, NOT_A_PICTURE } from './video-settings';

/** Pruning holds all views of a frame, so fewer frames are pruned at once if they are large. */
const PRUNING_SAMPLES = 2 ** 27;

/** MIV Main. The level in the parameter sets is left to the caller. */
export async function encodeMiv(
  input: SequenceInput,
  rate: keyof typeof MIV_RATES,
  options: EncodeOptions,
): Promise<{ units: UnitDocument[]; notes: string[] }> {
  const { codec, groupSize, ffmpeg, signal } = options;
  const { frames, frameRate } = input;
  const { order, basicCount } = orderViews(input.views.map(({ source }) => source.camera));
  const views = order.map((index) => input.views[index]!);
  const cameras = views.map(({ source }) => source.camera);
  // The AVC codec group is for 8-bit video.
  const bitDepth = codec === 'avc' ? 8 : 10;

  // Pruning a frame, and coding its two components, count for a step each.
  let done = 0;
  function advance(steps: number): void {
    done += steps;
    options.progress?.(Math.round(done), 3 * frames.length);
  }

  const surveys: ViewSurvey[][] = [];
  const atOnce = Math.min(
    THREAD_COUNT,
    Math.ceil(PRUNING_SAMPLES / sumOf(cameras, ({ width, height }) => width * height)),
  );
  for await (const own of mapInOrder(
    frames,
    atOnce,
    (frame) => runJob(pruneJob, { views, basicCount, frame }, { signal }),
    signal,
  )) {
    const group = Math.floor(done / groupSize);
    surveys[group] = surveys[group]?.map((survey, view) => uniteSurveys(survey, own[view]!)) ?? own;
    advance(1);
  }

  const { sizes, layouts } = layOut(cameras, surveys, bitDepth);
  const sequence = {
    codecGroup: CODEC_GROUPS[codec],
    bitDepth,
    frameRate,
    basicCount,
    sizes,
    views: views.map(({ id, source }) => ({ id, camera: source.camera })),
  };
  const units: UnitDocument[] = [];
  for (const [group, layout] of layouts.entries()) {
    const own = frames.slice(group * groupSize, (group + 1) * groupSize);
    units.push(parameterSet(sequence), viewParameters(sequence, layout));
    for (const [atlas, size] of sizes.entries()) {
      for (const component of ['geometry', 'attribute'] as const) {
        const paint = (frame: number) =>
          runJob(paintJob, { views, layout, atlas, size, bitDepth, component, frame }, { signal }).finally(() =>
            advance(1 / sizes.length),
          );
        const isGeometry = component === 'geometry';
        const bytes = await encodeVideo({
          codec,
          ffmpeg,
          signal,
          frameRate,
          format: { ...size, bitDepth, chroma: '420' },
          pictures: mapInOrder(own, 2, paint, signal),
          quality: { qp: MIV_RATES[rate][isGeometry ? 'geometry' : 'texture'] },
          colour: isGeometry ? NOT_A_PICTURE : LIMITED_BT_709,
          parameters: FOR_PSNR[codec],
        });
        units.push(videoUnit({ atlas, component }, bytes));
      }
    }
    units.push(...sizes.map((_, atlas) => atlasData(sequence, layout, atlas)));
  }
  const names = views.slice(0, basicCount).map(({ source }) => source.name);
  return {
    units,
    notes:
      views.length > basicCount
        ? [`Coded whole: ${names.join(', ')}. The other views are pruned to what these do not show.`]
        : [],
  };
}
