import type { Finding } from '../base/findings';
import type { ActiveSets } from '../syntax/atlas/tile-header';
import { toolsetOf } from '../syntax/v3c/components';
import type { AccessUnit } from './access-units';
import { AtlasDecoder, type DecoderOptions, type ParameterSets, type ParsedNal } from './decoder';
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

type AtlasOptions = DecoderOptions & { atlasId: number };

function run(units: readonly UnitPayload[], options: DecoderOptions): AtlasDecoder {
  const decoder = new AtlasDecoder(options);
  for (const unit of units) {
    const { nals, findings } = splitNals(unit);
    decoder.findings.push(...findings);
    for (const nal of nals) decoder.push(nal.bytes, nal);
  }
  decoder.end();
  return decoder;
}

/** The atlas data units of one atlas in one group. */
export function decodeAtlasData(units: readonly UnitPayload[], options: AtlasOptions): AtlasData {
  const { nals, findings, sets, tiles } = run(units, options);
  return {
    nals,
    findings,
    sets,
    accessUnits: tiles.frames,
    frames: tiles.finish(options.atlasId, toolsetOf(options.vps), options.conventions ?? {}),
  };
}

export function decodeCommonAtlasData(units: readonly UnitPayload[], options: DecoderOptions): CommonAtlasData {
  const { nals, findings, sets, common } = run(units, options);
  return { nals, findings, sets, frames: common.finish() };
}

/** As many as `decodeAtlasData` gives, from the tile headers alone. */
export const countAtlasFrames = (units: readonly UnitPayload[], options: AtlasOptions): number =>
  run(units, { ...options, headersOnly: true }).tiles.frames.filter(({ isOutput }) => isOutput).length;
