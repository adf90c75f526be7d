import type { Rate } from '@shared/author/vpcc-encoder/settings';
import { videoUnit } from '@shared/document/compose';
import type { UnitDocument } from '@shared/document/types';
import type { Picture } from '@shared/video/picture';
import { encodeVideo } from '../video/encode';
import type { EncodeOptions } from './options';
import { FOR_PSNR, NOT_A_PICTURE } from './video-settings';

const VIDEOS = {
  occupancy: { component: 'occupancy', aux: false },
  geometry: { component: 'geometry', aux: false },
  auxiliaryGeometry: { component: 'geometry', aux: true },
  attribute: { component: 'attribute', aux: false },
  auxiliaryAttribute: { component: 'attribute', aux: true },
} as const;

type Video = keyof typeof VIDEOS;

/** A pyramid of four pictures. With two maps it makes each second map a B picture that nothing refers to. */
const PYRAMID = { bframes: 3, 'b-adapt': 0, ipratio: 1.6 };
/** Of all that the slower presets add, these bring most of the gain, in a small part of the time. */
const THOROUGH = { hevc: { rd: 4, 'rdoq-level': 2 }, avc: { trellis: 2 } };
/** Outlines are predicted best in small blocks. */
const OUTLINES = { hevc: { rect: 1, ctu: 32, 'tu-intra-depth': 4, 'tu-inter-depth': 4 }, avc: {} };

/** RAW coordinates are no surface, and are coded as exactly as the codec group allows: AVC's has no lossless coding. */
const RAW_QP = { hevc: undefined, avc: 1 };

function parametersOf(video: Video, isLossy: boolean, codec: EncodeOptions['codec']): Record<string, number> {
  if (video === 'occupancy') return { bframes: 0, ...(isLossy && OUTLINES[codec]) };
  if (!isLossy || VIDEOS[video].aux) return { bframes: 0 };
  // The second map lies only a step behind the first, and a coarser quantiser would lose that step.
  return { ...PYRAMID, ...THOROUGH[codec], ...(video === 'geometry' && { pbratio: 1 }) };
}

/** Codes the videos of one group. */
export class GroupVideos {
  constructor(
    private readonly rate: Rate,
    private readonly vpsId: number,
    private readonly options: EncodeOptions,
  ) {}

  /** Codes `main` while its frames are still being painted, and then the `others`. One without pictures has no unit. */
  async code<V extends Video>(
    frames: AsyncIterable<Record<V, Picture[]>>,
    main: V,
    others: readonly V[],
  ): Promise<UnitDocument[]> {
    const kept = others.map((): Picture[] => []);
    async function* pictures(): AsyncGenerator<Picture> {
      for await (const frame of frames) {
        others.forEach((video, i) => kept[i]!.push(...frame[video]));
        yield* frame[main];
      }
    }
    const units = await this.unitsOf(main, pictures());
    for (const [i, video] of others.entries()) units.push(...(await this.unitsOf(video, kept[i]!.values())));
    return units;
  }

  private async unitsOf(
    video: Video,
    source: AsyncGenerator<Picture> | IterableIterator<Picture>,
  ): Promise<UnitDocument[]> {
    const { codec, ffmpeg, signal } = this.options;
    const { qp: qps } = this.rate;
    const { component, aux } = VIDEOS[video];
    const qp = component === 'occupancy' ? undefined : video === 'auxiliaryGeometry' ? RAW_QP[codec] : qps?.[component];
    const first = await source.next();
    if (first.done) return [];
    async function* pictures(): AsyncGenerator<Picture> {
      yield first.value as Picture;
      yield* source;
    }
    try {
      const bytes = await encodeVideo({
        codec,
        ffmpeg,
        signal,
        format: first.value,
        pictures: pictures(),
        quality: qp === undefined ? 'lossless' : { qp },
        colour: component === 'attribute' ? { isFullRange: true, matrix: qps ? 1 : 0 } : NOT_A_PICTURE,
        preset: qps ? 'medium' : 'fast',
        parameters: { ...FOR_PSNR[codec], ...parametersOf(video, qps !== undefined, codec) },
      });
      return [videoUnit({ component, aux }, bytes, this.vpsId)];
    } finally {
      // Nothing may still be painting when a failure is reported.
      await source.return?.(undefined);
    }
  }
}
