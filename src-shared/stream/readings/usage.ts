// Whether a reading can change the points of some atlas frames. One that cannot needs no evidence.
import type { AtlasData } from '../../atlas/decode';
import type { AtlasFrame, Patch } from '../../atlas/frame';
import { orientationOf } from '../../atlas/orientation';
import { PROJECTIONS } from '../../atlas/projection';
import type { ReadingName } from '../../atlas/readings';
import { blockSizeOf } from '../../syntax/atlas/asps';
import { uniformCount } from '../../syntax/atlas/tile-information';
import { SEI_MESSAGES } from '../../syntax/sei/catalogue';
import type { LocatedSei } from '../../syntax/sei/message';
import type { ToolsetTraits } from '../../toolsets';

export type BitDepthName = Extract<ReadingName, `${string}BitDepth`>;
export type AtlasReadingName = Exclude<ReadingName, BitDepthName | 'recZero'>;

type Usage = (data: AtlasData, traits: ToolsetTraits) => boolean;

const somePatch =
  (test: (patch: Patch, frame: AtlasFrame) => boolean): Usage =>
  ({ frames }) =>
    frames.some((frame) => frame.patches.some((patch) => test(patch, frame)));

const ofPlanes =
  (usage: Usage): Usage =>
  (data, traits) =>
    traits.hasPlanes && usage(data, traits);

export const isTurned = ({ type, orientation, w, h }: Patch): boolean =>
  type === 'projected' && orientationOf(orientation).isSwapped && w !== h;

/** How far a patch ends before the edge of its last block, along each atlas axis that it runs backwards. */
export function mirroredSlack({ type, orientation, box }: Patch, { asps }: AtlasFrame): [x: number, y: number] {
  const { flipsX, flipsY } = orientationOf(type === 'projected' ? orientation : 0);
  const block = blockSizeOf(asps);
  const slack = (size: number): number => Math.ceil(size / block) * block - size;
  return [flipsX ? slack(box.width) : 0, flipsY ? slack(box.height) : 0];
}

function hasRestPartition({ asps, afps }: AtlasData['accessUnits'][number]): boolean {
  const afti = afps.atlas_frame_tile_information;
  const differs = (side: number, sizeMinus1: number | undefined): boolean =>
    sizeMinus1 !== undefined && uniformCount(side, sizeMinus1, true) !== uniformCount(side, sizeMinus1, false);
  return (
    differs(asps.asps_frame_width, afti.afti_partition_cols_width_minus1) ||
    differs(asps.asps_frame_height, afti.afti_partition_rows_height_minus1)
  );
}

function hasQuantizedRawSize({ nals, frames }: AtlasData): boolean {
  return nals.some(({ value: { atlas_tile_layer_rbsp: tile }, decodeIndex }) => {
    const { ath_patch_size_x_info_quantizer: x, ath_patch_size_y_info_quantizer: y } = tile?.atlas_tile_header ?? {};
    const patches = x === undefined ? [] : (tile?.atlas_tile_data_unit?.patch_information_data ?? []);
    if (!patches.some((patch) => patch.raw_patch_data_unit ?? patch.eom_patch_data_unit)) return false;
    const log2Block = frames.find((frame) => frame.decodeIndex === decodeIndex)?.asps
      .asps_log2_patch_packing_block_size;
    return x !== log2Block || y !== log2Block;
  });
}

/** The first frame that starts a sequence after a lasting filter message, and does not bring that message again. */
export function frameAfterFilter({ accessUnits }: AtlasData): AtlasData['accessUnits'][number] | undefined {
  const lasts = ({ message }: LocatedSei): boolean => {
    const { name = '', until, flag = '' } = SEI_MESSAGES[message.payloadType] ?? {};
    return until === 'filter' && (message[name] as Record<string, unknown> | undefined)?.[flag] === 1;
  };
  const sent = new Set<number>();
  return accessUnits.find(({ sequence, sei }, i) => {
    const isLeft = (type: number): boolean => !sei.some(({ message }) => message.payloadType === type);
    if (sequence !== accessUnits[i - 1]?.sequence && [...sent].some(isLeft)) return true;
    for (const { message } of sei.filter(lasts)) sent.add(message.payloadType);
    return false;
  });
}

export const USAGE: Record<AtlasReadingName, Usage> = {
  patchSize: somePatch(isTurned),
  patchOrigin: somePatch(({ tileIndex, isAuxiliary }, { tiles }) => {
    const home = isAuxiliary ? tiles[tileIndex]!.auxiliaryBox : tiles[tileIndex]!.box;
    return home !== undefined && home.x + home.y > 0;
  }),
  farPlanes: ofPlanes(
    somePatch(({ type, projectionId }) => type === 'projected' && PROJECTIONS[projectionId]?.direction === -1),
  ),
  partitions: ({ accessUnits }) => accessUnits.some(hasRestPartition),
  rawSize: hasQuantizedRawSize,
  // Only MIV clips depths to the range.
  depthRange: ({ frames }, { hasViews }) =>
    hasViews && frames.some(({ asps, patches }) => asps.asps_normal_axis_max_delta_value_enabled_flag && patches[0]),
  mirrorEdge: ofPlanes(somePatch((patch, frame) => mirroredSlack(patch, frame).some(Boolean))),
  plrOrder: ofPlanes(
    somePatch(({ orientation, plr }) => orientation !== 0 && Boolean(plr?.some((modes) => modes?.level === 'block'))),
  ),
  eomOrder: ofPlanes(somePatch(({ type }, { asps }) => type === 'eom' && asps.asps_patch_precedence_order_flag === 1)),
  filterLifetime: ofPlanes((data) => frameAfterFilter(data) !== undefined),
};
