import { blockToPatch, type BlockToPatch } from '../atlas/block-to-patch';
import type { AtlasFrame, FrameMetadata } from '../atlas/frame';
import type { Finding, SyntaxAddress } from '../base/findings';
import { requireWithin } from '../base/limits';
import { exactScratch } from '../base/scratch';
import type { ReconstructionOptions } from '../cloud/options';
import { occupancyThreshold } from '../nominal/bit-depth';
import type { DecodedFrame } from '../nominal/decoded-frame';
import { findPicture } from '../nominal/find-picture';
import { unpackFrame } from '../nominal/unpack';
import { findSei } from '../syntax/sei/persistence';
import { describeAtlas } from '../syntax/v3c/components';
import type { Component } from '../syntax/v3c/video-id';
import type { VideoColour } from '../video/types';
import { DEFAULT_UPSCALING, upscaleGeometry, type Guide, type UpscalingParameters } from './geometry-scaling';
import { isOn, textureOffsetOf, viewPatchOf, type ViewPatch } from './patches';
import { nominalPlane, planeOf, type ScaledPlane } from './planes';

const ATTR_TEXTURE = 0;
const ATTR_TRANSPARENCY = 2;

/** An atlas with its videos in nominal format. It lasts until the thread prepares another frame. */
export interface MivAtlas {
  frame: AtlasFrame;
  blocks: BlockToPatch;
  /** By `Patch.index`; for a patch that gives no samples, the reason. */
  patches: (ViewPatch | string)[];
  /** A sample is occupied if it is above the threshold. */
  occupancy?: { plane: ScaledPlane; threshold: number };
  /** `plane` is `coded` after upscaling, where that is done. */
  geometry?: { coded: ScaledPlane; plane: ScaledPlane; upscaling?: UpscalingParameters & { address?: SyntaxAddress } };
  texture?: { planes: [ScaledPlane, ScaledPlane, ScaledPlane]; bitDepth: number; colour: VideoColour };
  transparency?: { plane: ScaledPlane; bitDepth: number };
}

export interface MivFrame {
  atlases: MivAtlas[];
  /** Of the first texture; the depth is the greatest of all, and that of the samples that are read. Absent without texture. */
  texture?: { bitDepth: number; colour: VideoColour };
  /** What came up here, without the findings of the decoded frame. */
  findings: Finding[];
}

export const usedPatches = (atlas: MivAtlas): ViewPatch[] => atlas.patches.filter((patch) => typeof patch !== 'string');

export const hasDepth = ({ frame, geometry }: MivAtlas, { view }: ViewPatch): boolean =>
  Boolean(view.depth && (geometry || frame.asps.asps_miv_extension?.asme_patch_constant_depth_flag));

/** Samples are held in 16 bits, as in the deepest video. */
const held = (bitDepth: number): number => Math.min(16, bitDepth);

function readAtlas({ metadata, videos }: DecodedFrame, frame: AtlasFrame, options: ReconstructionOptions): MivAtlas {
  requireWithin('samples in an atlas or picture', frame.width * frame.height);
  const { occupancy, geometry, attributes } = describeAtlas(metadata.vps, frame.atlasId);
  const find = (component: Component, attribute = 0) =>
    findPicture(videos, { atlas: frame.atlasId, component, attribute });
  const attributeOf = (wanted: number) => {
    const index = attributes.findIndex(({ type }) => type === wanted);
    const video = index < 0 ? undefined : find('attribute', index);
    return (
      video && {
        colour: video.colour,
        bitDepth: held(attributes[index]!.bitDepth),
        plane: (i: number) => planeOf(video.picture, i, attributes[index]!, frame),
      }
    );
  };
  const [occupancyVideo, geometryVideo, texture, transparency] = [
    find('occupancy'),
    find('geometry'),
    attributeOf(ATTR_TEXTURE),
    attributeOf(ATTR_TRANSPARENCY),
  ];
  const views = new Map(metadata.common?.views.map((view) => [view.id, view]));
  const coded = geometry && geometryVideo && planeOf(geometryVideo.picture, 0, geometry, frame);
  return {
    frame,
    blocks: blockToPatch(frame),
    patches: frame.patches.map((patch) =>
      occupancy && !occupancyVideo
        ? 'the occupancy video is missing'
        : viewPatchOf(frame, patch, views.get(patch.projectionId), options),
    ),
    occupancy: occupancy &&
      occupancyVideo && {
        plane: planeOf(occupancyVideo.picture, 0, occupancy, frame),
        threshold: occupancyThreshold(occupancy),
      },
    geometry: coded && { coded, plane: coded },
    texture: texture && {
      planes: [texture.plane(0), texture.plane(1), texture.plane(2)],
      bitDepth: texture.bitDepth,
      colour: texture.colour,
    },
    transparency: transparency && { plane: transparency.plane(0), bitDepth: transparency.bitDepth },
  };
}

const guideOf = ({ frame, texture }: MivAtlas, options: ReconstructionOptions): Guide | undefined =>
  texture && {
    planes: texture.planes,
    largest: (1 << texture.bitDepth) - 1,
    offsets: Int32Array.from([[0, 0, 0], ...frame.patches.map((patch) => textureOffsetOf(patch, options))].flat()),
  };

function upscalingOf(metadata: FrameMetadata, frame: AtlasFrame): UpscalingParameters & { address?: SyntaxAddress } {
  const sei = findSei([...(metadata.common?.activeSei ?? []), ...frame.activeSei], 'geometry_upscaling_parameters').at(
    -1,
  );
  if (sei?.payload.gup_type !== 0) return DEFAULT_UPSCALING;
  const { gup_erode_threshold, gup_delta_threshold, gup_max_curvature } = sei.payload;
  return {
    erodeThreshold: gup_erode_threshold!,
    deltaThreshold: gup_delta_threshold!,
    maxCurvature: gup_max_curvature!,
    address: sei.address,
  };
}

function upscale(metadata: FrameMetadata, atlas: MivAtlas, options: ReconstructionOptions): void {
  const { frame, blocks, geometry } = atlas;
  const asme = frame.asps.asps_miv_extension;
  const isScaled = asme?.asme_geometry_scale_factor_x_minus1 || asme?.asme_geometry_scale_factor_y_minus1;
  if (!geometry || !isScaled || !isOn(options, 'geometryUpscaling')) return;
  const { width, height } = frame;
  const levels = exactScratch(`miv geometry ${frame.atlasId}`, Uint16Array, width * height);
  geometry.upscaling = upscalingOf(metadata, frame);
  upscaleGeometry(geometry.coded, { width, height, blocks }, geometry.upscaling, guideOf(atlas, options), levels);
  geometry.plane = nominalPlane(levels, frame, 32 - Math.clz32(geometry.coded.nominal[geometry.coded.largest]!), frame);
}

function findingsOf({ common, index }: FrameMetadata, atlases: MivAtlas[]): Finding[] {
  const findings: Finding[] = [];
  const add = (severity: Finding['severity'], rule: string, message: string, place?: Partial<Finding>): void =>
    void findings.push({ severity, rule, message, frame: index, ...place });
  if (!common) add('error', 'view.none', 'no view parameters are in force, so no sample can be placed');
  const ids = new Set(common?.views.map(({ id }) => id));
  for (const atlas of atlases) {
    const { atlasId, asps, patches } = atlas.frame;
    const stray = common && patches.find(({ type, projectionId }) => type === 'projected' && !ids.has(projectionId));
    if (stray)
      add(
        'error',
        'miv.patch-view',
        `patch ${stray.index} names view ${stray.projectionId}, which is not among the views`,
        { ...stray.address, atlas: atlasId, patch: stray.index },
      );
    if (asps.asps_miv_extension?.asme_ancillary_atlas_flag)
      add('note', 'miv.ancillary', `atlas ${atlasId} is ancillary, and is left out`, { atlas: atlasId });
    if (asps.asps_miv_2_extension?.asme_colorized_geometry_enabled_flag)
      add(
        'warning',
        'unsupported.colourized-geometry',
        `atlas ${atlasId} has colourized geometry, of which only the luma plane is used`,
        { atlas: atlasId },
      );
  }
  const flat = atlases.filter((atlas) => usedPatches(atlas).some((patch) => !hasDepth(atlas, patch)));
  if (flat.length > 0) {
    const where =
      flat.length === atlases.length ? 'the frame' : `atlas ${flat.map(({ frame }) => frame.atlasId).join(', ')}`;
    add(
      'warning',
      'miv.no-depth',
      `${where} has no depth: its views can be shown, but give no points and no viewport`,
      { clause: 'MIV H.1.3' },
    );
  }
  const axes = common?.casps.casps_miv_extension?.vui_parameters?.coordinate_system_parameters;
  if (
    axes &&
    (axes.csp_forward_axis ||
      axes.csp_delta_left_axis_minus1 ||
      !axes.csp_forward_sign ||
      !axes.csp_left_sign ||
      !axes.csp_up_sign)
  )
    add(
      'warning',
      'unsupported.axes',
      'the VUI gives other axes than x forward, y left and z up; positions are not converted',
      { clause: 'MIV H.2.1' },
    );
  return findings;
}

/** Unpacking, nominal format and geometry upscaling: all that comes before single samples can be read. */
export function prepareFrame(decoded: DecodedFrame, options: ReconstructionOptions): MivFrame {
  const unpacked = unpackFrame({ ...decoded, findings: [] });
  const { metadata } = decoded;
  const atlases = metadata.atlases.map((frame) => readAtlas(unpacked, frame, options));
  for (const atlas of atlases) upscale(metadata, atlas, options);
  const textures = atlases.flatMap(({ texture }) => texture ?? []);
  return {
    atlases,
    texture: textures[0] && {
      bitDepth: Math.max(...textures.map(({ bitDepth }) => bitDepth)),
      colour: textures[0].colour,
    },
    findings: [...unpacked.findings, ...findingsOf(metadata, atlases)],
  };
}
