import { layOut, type PackedFrame } from '@shared/author/vpcc-encoder/layout';
import type { FramePictures } from '@shared/author/vpcc-encoder/painting';
import { RATES, type Rate } from '@shared/author/vpcc-encoder/settings';
import { atlasUnitsOf, type GroupSignalling } from '@shared/author/vpcc-encoder/signalling';
import { memorySource } from '@shared/base/byte-source';
import { InputError } from '@shared/base/errors';
import { sumOf } from '@shared/base/math';
import { atlasHashMessage } from '@shared/check/hash/atlas-hash';
import { nalOf, videoUnit, writeStream } from '@shared/document/compose';
import type { NalDocument, UnitDocument } from '@shared/document/types';
import { Bitstream } from '@shared/stream/bitstream';
import { NalType } from '@shared/syntax/atlas/nal-types';
import type { HashType } from '@shared/syntax/sei/hash';
import { mapInOrder } from '../abort';
import paintJob from '../jobs/paint-atlas';
import segmentJob from '../jobs/segment-cloud';
import surveyJob from '../jobs/survey-cloud';
import { runJob, THREAD_COUNT, type Job } from '../pool';
import { encodeVideo } from '../video/encode';
import { surveySeries } from './cloud-survey';
import type { EncodeOptions } from './options';
import { CODEC_GROUPS, FOR_PSNR, NOT_A_PICTURE } from './video-settings';

async function videoUnitsOf(
  pictures: readonly FramePictures[],
  { qp }: Rate,
  vpsId: number,
  { codec, ffmpeg, signal }: EncodeOptions,
): Promise<UnitDocument[]> {
  const attribute = {
    component: 'attribute',
    qp: qp?.attribute,
    colour: { isFullRange: true, matrix: qp ? 1 : 0 },
  } as const;
  const geometry = { component: 'geometry', qp: undefined, colour: NOT_A_PICTURE } as const;
  const videos = [
    { key: 'occupancy', ...geometry, component: 'occupancy' },
    { key: 'geometry', ...geometry, qp: qp?.geometry },
    // RAW coordinates are no surface: an error in one would put a point anywhere.
    { key: 'auxiliaryGeometry', ...geometry },
    { key: 'attribute', ...attribute },
    { key: 'auxiliaryAttribute', ...attribute },
  ] as const;
  const units: UnitDocument[] = [];
  for (const video of videos) {
    const all = pictures.flatMap((frame) => frame[video.key]);
    if (!all[0]) continue;
    const quality = video.qp === undefined ? 'lossless' : { qp: video.qp };
    // Without B pictures, and with one quantiser for all, both maps of every frame are equally good.
    const parameters = { ...FOR_PSNR[codec], bframes: 0, ipratio: 1 };
    const bytes = await encodeVideo({
      codec,
      ffmpeg,
      signal,
      format: all[0],
      pictures: all,
      quality,
      colour: video.colour,
      parameters,
    });
    units.push(videoUnit({ component: video.component, aux: video.key.startsWith('auxiliary') }, bytes, vpsId));
  }
  return units;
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

/** One PLY file for each frame. The level in the parameter sets is left to the caller. */
export async function encodeVpcc(
  files: readonly string[],
  options: EncodeOptions,
): Promise<{ units: UnitDocument[]; notes: string[] }> {
  const { codec, groupSize, signal } = options;
  const rate: Rate = {
    ...RATES[options.rate],
    ...(options.occupancyPrecision && { occupancyPrecision: options.occupancyPrecision }),
  };
  if (!rate.qp && rate.occupancyPrecision > 1)
    throw new InputError('Lossless coding needs an occupancy precision of 1.');
  if (!rate.qp && codec === 'avc')
    throw new InputError('Lossless coding needs HEVC: the AVC codec group of V-PCC has no lossless 4:4:4 video.');

  // Surveying, segmenting, painting and coding a frame count for so many steps.
  const steps = { survey: 1, segment: 6, paint: 1, code: 4 };
  let done = 0;
  const advance = (count: number): void =>
    options.progress?.((done += count), files.length * sumOf(Object.values(steps)));
  async function runAll<I, O>(job: Job<I, O>, inputs: readonly I[], weight: number): Promise<O[]> {
    const outputs: O[] = [];
    for await (const output of mapInOrder(
      inputs,
      THREAD_COUNT + 1,
      (input) => runJob(job, input, { signal }),
      signal,
    )) {
      outputs.push(output);
      advance(weight);
    }
    return outputs;
  }

  const { grid, hasColours, notes } = surveySeries(await runAll(surveyJob, files, steps.survey), options.bitDepth);

  const units: UnitDocument[] = [];
  for (let first = 0; first < files.length; first += groupSize) {
    const inputs = files.slice(first, first + groupSize).map((file) => ({ file, grid, isLossless: !rate.qp }));
    const { sizes, frames } = layOut(await runAll(segmentJob, inputs, steps.segment));
    for (const { cloud } of frames) cloud.colours = hasColours ? (cloud.colours ?? new Uint8Array()) : undefined;
    const pictures = await runAll(
      paintJob,
      frames.map((frame): Parameters<typeof paintJob.run>[0] => [frame, sizes, rate]),
      steps.paint,
    );
    const codecGroup = CODEC_GROUPS[rate.qp || !hasColours ? codec : 'hevc444'];
    const group = { vpsId: (first / groupSize) % 16, codecGroup, sizes, grid, hasColours };
    units.push(
      ...hashedAtlasUnits(group, frames, options.hash),
      ...(await videoUnitsOf(pictures, rate, group.vpsId, options)),
    );
    advance(steps.code * frames.length);
  }
  return { units, notes };
}
