import type { Finding } from '../base/findings';
import type { ActiveSets } from '../syntax/atlas/tile-header';
import { inOutputOrder, type AccessUnit } from './access-units';
import { AtlasDecoder, type DecoderOptions, type Legacy, type ParameterSets, type ParsedNal } from './decoder';
import type { AtlasFrame, CommonAtlasFrame } from './frame';
import { splitNals, type UnitPayload } from './nal-stream';

interface SubBitstreamData<Frame> {
  nals: ParsedNal[];
  /** Those that are output, in output order. */
  frames: Frame[];
  findings: Finding[];
  /** Those in force at its end. */
  sets: ParameterSets;
}

export type AtlasData = SubBitstreamData<AtlasFrame> & {
  /** In decoding order, with the frames that are not output. */
  accessUnits: (AccessUnit & ActiveSets)[];
};
export type CommonAtlasData = SubBitstreamData<CommonAtlasFrame>;

type Options = DecoderOptions & {
  /** Stops after about so many atlas frames. */
  mostFrames?: number;
};

function run(units: Iterable<UnitPayload>, options: Options): AtlasDecoder {
  const decoder = new AtlasDecoder(options);
  for (const unit of units) {
    const { nals, findings } = splitNals(unit);
    decoder.findings.push(...findings);
    for (const nal of nals) {
      decoder.push(nal.bytes, nal);
      if (decoder.tiles.frames.length > (options.mostFrames ?? Infinity)) {
        decoder.tiles.frames.pop();
        return decoder;
      }
    }
  }
  decoder.end();
  return decoder;
}

/** The atlas data units of one atlas in one group. */
export function decodeAtlasData(units: Iterable<UnitPayload>, options: Options & { atlasId: number }): AtlasData {
  const { nals, findings, sets, tiles, readings, seiStart } = run(units, options);
  const frames = tiles.finish(options.atlasId, readings, seiStart);
  return { nals, findings, sets, accessUnits: tiles.frames, frames };
}

export function decodeCommonAtlasData(units: Iterable<UnitPayload>, options: Options): CommonAtlasData {
  const { nals, findings, sets, common, seiStart } = run(units, options);
  return { nals, findings, sets, frames: common.finish(seiStart) };
}

export type OutlinedFrame = Pick<AccessUnit, 'decodeIndex' | 'sequence' | 'orderCount' | 'nalType' | 'isOutput'>;

/** What the headers alone tell of a sub-bitstream in one group. It is small enough to be kept for every group. */
export interface Outline {
  /** The atlas frames that have a time, whether they are output or not, in output order. */
  frames: OutlinedFrame[];
  legacy: Legacy;
}

export function outlineOf(units: Iterable<UnitPayload>, options: Options): Outline {
  const { tiles, legacy } = run(units, { ...options, headersOnly: true });
  const frames = inOutputOrder(tiles.frames.filter(({ isSkipped }) => !isSkipped)).map(
    ({ decodeIndex, sequence, orderCount, nalType, isOutput }) => ({
      decodeIndex,
      sequence,
      orderCount,
      nalType,
      isOutput,
    }),
  );
  return { frames, legacy };
}
