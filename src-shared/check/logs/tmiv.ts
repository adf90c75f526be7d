import { blockToPatch } from '../../atlas/block-to-patch';
import type { AtlasFrame, CommonAtlasFrame, Patch } from '../../atlas/frame';
import type { View } from '../../atlas/view';
import { videosOfAtlas } from '../../syntax/v3c/components';
import { videoName } from '../../syntax/v3c/video-id';
import { UNKNOWN, type Log } from './log';
import type { LoggedFrame, LoggedGroup } from './logged-frame';
import { floatWords, wordCrc } from './word-crc';

/** Its place and size in the atlas are not hashed. */
const patchWords = ({ miv, ...patch }: Patch): number[] => [
  patch.offsetU,
  patch.offsetV,
  patch.offsetD,
  patch.rangeD,
  patch.projectionId,
  patch.orientation,
  patch.lodX,
  patch.lodY,
  miv?.entityId ?? 0,
  miv?.depthOccThreshold ?? 0,
  ...(miv?.attributeOffset ?? [0, 0, 0]),
  Number(miv?.isInpaint ?? false),
];

function intrinsicsOf(view: View): [type: number, ...values: number[]] {
  if (view.projection === 'equirectangular') return [0, view.phiMin, view.phiMax, view.thetaMin, view.thetaMax];
  return view.projection === 'perspective'
    ? [1, ...view.focal, ...view.principalPoint]
    : [2, view.orthoWidth, view.orthoHeight];
}

function depthWords({ depth }: View): number[] {
  if (!depth) return [0, 0, 0];
  return depth.law === 'disparity'
    ? [...floatWords(depth.normDispLow, depth.normDispHigh), depth.occupancyThreshold]
    : [];
}

function viewWords(view: View): number[] {
  const [type, ...intrinsics] = intrinsicsOf(view);
  const [x, y, z, w] = view.rotation;
  const { parents } = view;
  return [
    type,
    view.width - 1,
    view.height - 1,
    ...floatWords(...intrinsics, ...view.position, w, x, y, z),
    ...depthWords(view),
    Number(view.isInpaint),
    Number(parents?.length === 0),
    parents?.length ?? 0,
    ...(parents ?? []),
  ];
}

const EXTENSIONS = {
  asme: [
    'ancillary_atlas_flag',
    'embedded_occupancy_enabled_flag',
    'depth_occ_threshold_flag',
    ...['geometry', 'occupancy'].flatMap((part) =>
      ['enabled_flag', 'factor_x_minus1', 'factor_y_minus1'].map((name) => `${part}_scale_${name}`),
    ),
    'patch_constant_depth_flag',
    'patch_attribute_offset_enabled_flag',
    'patch_attribute_offset_bit_depth_minus1',
    'max_entity_id',
    'inpaint_enabled_flag',
  ],
  afme: ['inpaint_lod_enabled_flag', 'inpaint_lod_scale_x_minus1', 'inpaint_lod_scale_y_idc'],
  casme: ['depth_low_quality_flag', 'depth_quantization_params_present_flag', 'vui_params_present_flag'],
};

const extensionWords = (prefix: keyof typeof EXTENSIONS, extension: object | undefined): number[] =>
  extension ? EXTENSIONS[prefix].map((name) => (extension as Record<string, number>)[`${prefix}_${name}`] ?? 0) : [];

const metadataHashes = (atlas: AtlasFrame, common: CommonAtlasFrame | undefined): string[] =>
  [
    blockToPatch(atlas).patches,
    atlas.patches.flatMap(patchWords),
    common?.views.flatMap(viewWords) ?? [],
    extensionWords('asme', atlas.asps.asps_miv_extension),
    extensionWords('afme', atlas.afps.afps_miv_extension),
    extensionWords('casme', common?.casps.casps_miv_extension),
  ].map((words) => wordCrc(words));

const LETTERS = { occupancy: 'O', geometry: 'G', attribute: 'A', packed: 'P' };

function pictureFields({ metadata, hashes }: LoggedFrame, atlasId: number): (string | number)[] {
  const ids = videosOfAtlas(metadata.vps, atlasId).filter(({ partition, map, aux }) => partition + map === 0 && !aux);
  return ids.flatMap((id) => {
    const pictures = hashes?.pictures[videoName(id)];
    if (pictures?.length === 0) return [];
    const hash = pictures?.[0]!.hashes[0] ?? UNKNOWN;
    if (id.component !== 'attribute') return [LETTERS[id.component], hash];
    return [...(id.attribute === 0 ? [LETTERS.attribute] : []), id.attribute, hash];
  });
}

/** What a group of frames adds to TMIV's log: a line for each frame and atlas. */
export function tmivLogs({ frames }: LoggedGroup): Log[] {
  /** The frame at which each atlas frame came into force. It lasts until the next, while the order count goes on. */
  const starts = new Map<string, number>();
  const lines = frames.flatMap((frame) => {
    const { index, atlases, common } = frame.metadata;
    return atlases.map((atlas) => {
      const key = `${atlas.atlasId} ${atlas.decodeIndex}`;
      if (!starts.has(key)) starts.set(key, index);
      const head = [atlas.orderCount + index - starts.get(key)!, atlas.atlasId, atlas.width, atlas.height];
      return {
        text: [...head, ...pictureFields(frame, atlas.atlasId), ...metadataHashes(atlas, common)].join(' '),
        frame: index,
      };
    });
  });
  return [{ kind: 'dec', lines }];
}
