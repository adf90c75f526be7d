import { layOut, type PackedFrame } from '@shared/author/vpcc-encoder/layout';
import { precisionFor } from '@shared/author/vpcc-encoder/occupancy';
import { RATES, type Rate } from '@shared/author/vpcc-encoder/settings';
import { atlasUnitsOf, type GroupSignalling } from '@shared/author/vpcc-encoder/signalling';
import { memorySource } from '@shared/base/byte-source';
import { InputError } from '@shared/base/errors';
import { countFrom, sumOf } from '@shared/base/math';
import { atlasHashMessage } from '@shared/check/hash/atlas-hash';
import { nalOf, writeStream } from '@shared/document/compose';
import type { NalDocument, UnitDocument } from '@shared/document/types';
import { Bitstream } from '@shared/stream/bitstream';
import { NalType } from '@shared/syntax/atlas/nal-types';
import type { HashType } from '@shared/syntax/sei/hash';
import type { Samples } from '@shared/video/picture';
import { mapInOrder } from '../abort';
import restJob from '../jobs/paint-for-geometry';
import geometryJob from '../jobs/paint-geometry';
import segmentJob from '../jobs/segment-cloud';
import surveyJob from '../jobs/survey-cloud';
import { runJob, THREAD_COUNT, type Job } from '../pool';
import { openStream, type Stream } from '../stream';
import { surveySeries, type SeriesSurvey } from './cloud-survey';
import type { EncodeOptions } from './options';
import { CODEC_GROUPS } from './video-settings';
import { GroupVideos } from './vpcc-video';

/** The work on a frame counts for so many steps of progress. */
const STEPS = { survey: 1, segment: 2, geometry: 4, rest: 6 };

async function allOf<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

/** The hashes are of what a decoder makes of the atlas data, in the form and the NAL unit type that TMC2 expects. */
function hashedAtlasUnits(
  group: GroupSignalling,
  frames: readonly PackedFrame[],
  hash: HashType | undefined,
): UnitDocument[] {
  const units = atlasUnitsOf(group, frames);
  if (!hash) return units;
  const decoded = new Bitstream(memorySource(writeStream(units)));
  return atlasUnitsOf(group, frames, (frame) => {
    const sei_message = [atlasHashMessage(decoded.frame(frame).atlases[0]!, hash, 'TMC2')];
    return [nalOf(NalType.SUFFIX_ESEI, { sei_rbsp: { sei_message } } as NalDocument)];
  });
}

/** Gives the geometry maps of one frame after another, as a decoder gets them. */
function mapReader(stream: Stream, mapCount: number, signal: AbortSignal | undefined): () => Promise<Samples[]> {
  const track = stream.tracksOf(stream.bitstream.groups[0]!).find(({ id }) => id.component === 'geometry' && !id.aux)!;
  let number = 0;
  async function read(): Promise<Samples[]> {
    const maps: Samples[] = [];
    while (maps.length < mapCount) {
      const taken = await track.take(number++, signal);
      maps.push(taken.picture.planes[0]!.slice());
      taken.release();
    }
    return maps;
  }
  let latest: Promise<Samples[]> = Promise.resolve([]);
  return () => (latest = latest.then(read));
}

class SeriesEncoder {
  private done = 0;

  constructor(
    private readonly files: readonly string[],
    private readonly rate: Rate,
    private readonly options: EncodeOptions,
  ) {}

  private advance(steps: number): void {
    this.options.progress?.((this.done += steps), this.files.length * sumOf(Object.values(STEPS)));
  }

  /** Runs a job for each item, a few ahead of the one that is asked for. */
  private async *run<T, I, O>(
    job: Job<I, O>,
    items: readonly T[],
    inputOf: (item: T) => NoInfer<I> | Promise<NoInfer<I>>,
    steps: number,
  ): AsyncGenerator<O> {
    const { signal } = this.options;
    const task = async (item: T): Promise<O> => runJob(job, await inputOf(item), { signal });
    for await (const output of mapInOrder(items, THREAD_COUNT + 1, task, signal)) {
      yield output;
      this.advance(steps);
    }
  }

  async survey(): Promise<SeriesSurvey> {
    return surveySeries(
      await allOf(this.run(surveyJob, this.files, (file) => file, STEPS.survey)),
      this.options.bitDepth,
    );
  }

  async *groups(survey: SeriesSurvey): AsyncGenerator<UnitDocument[]> {
    const { groupSize } = this.options;
    for (let first = 0; first < this.files.length; first += groupSize)
      yield await this.group(this.files.slice(first, first + groupSize), (first / groupSize) % 16, survey);
  }

  private async group(
    files: readonly string[],
    vpsId: number,
    { grid, hasColours }: SeriesSurvey,
  ): Promise<UnitDocument[]> {
    const { rate, options } = this;
    const segmented = await allOf(this.run(segmentJob, files, (file) => ({ file, grid, rate }), STEPS.segment));
    const { sizes, frames } = layOut(segmented, rate);
    const canvas = {
      sizes,
      rate,
      precision:
        options.occupancyPrecision ??
        precisionFor(
          segmented.flatMap(({ pieces }) => pieces),
          rate,
        ),
    };
    const codecGroup = CODEC_GROUPS[rate.qp || !hasColours ? options.codec : 'hevc444'];
    const videos = new GroupVideos(rate, vpsId, options);
    const signalling = { vpsId, codecGroup, sizes, grid, hasColours, mapCount: rate.mapCount };
    const atlas = hashedAtlasUnits(signalling, frames, options.hash);
    const geometryPictures = this.run(geometryJob, frames, (frame) => ({ frame, canvas }), STEPS.geometry);
    const geometry = await videos.code(geometryPictures, 'geometry', ['auxiliaryGeometry']);

    const stream = await openStream(memorySource(writeStream([...atlas, ...geometry])), {
      ffmpeg: options.ffmpeg,
      cacheBytes: 0,
    });
    try {
      const nextMaps = mapReader(stream, rate.mapCount, options.signal);
      const inputOf = async (i: number): Promise<Parameters<typeof restJob.run>[0]> => ({
        frame: frames[i]!,
        canvas,
        source: hasColours ? segmented[i]!.cloud : undefined,
        maps: await nextMaps(),
      });
      const pictures = this.run(restJob, countFrom(0, frames.length), inputOf, STEPS.rest);
      const rest = await videos.code(pictures, 'attribute', ['auxiliaryAttribute', 'occupancy']);
      return [...atlas, rest.at(-1)!, ...geometry, ...rest.slice(0, -1)];
    } finally {
      await stream.close();
    }
  }
}

/** One PLY file for each frame. A group is coded when it is asked for. The level in its VPS is left to the caller. */
export async function encodeVpcc(
  files: readonly string[],
  options: EncodeOptions,
): Promise<{ groups: AsyncIterable<UnitDocument[]>; notes: string[] }> {
  const rate: Rate = RATES[options.rate];
  if (!rate.qp && (options.occupancyPrecision ?? 1) > 1)
    throw new InputError('Lossless coding needs an occupancy precision of 1.');
  if (!rate.qp && options.codec === 'avc')
    throw new InputError('Lossless coding needs HEVC: the AVC codec group of V-PCC has no lossless 4:4:4 video.');
  const encoder = new SeriesEncoder(files, rate, options);
  const survey = await encoder.survey();
  return { groups: encoder.groups(survey), notes: survey.notes };
}
