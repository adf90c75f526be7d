import { blockToPatch, type BlockToPatch } from '../atlas/block-to-patch';
import type { AtlasFrame } from '../atlas/frame';
import type { Finding } from '../base/findings';
import { requireWithin } from '../base/limits';
import type { ReconstructionOptions } from '../cloud/options';
import { startAfresh } from '../kernels/miv';
import { occupancyThreshold } from '../nominal/bit-depth';
import type { DecodedFrame } from '../nominal/decoded-frame';
import { findPicture } from '../nominal/find-picture';
import { unpackFrame } from '../nominal/unpack';
import { describeAtlas, mivExtensionOf } from '../syntax/v3c/components';
import type { Component } from '../syntax/v3c/video-id';
import { AttributeType } from '../syntax/v3c/video-information';
import { GREY, type TextureFormat } from './colour';
import { findingsOf } from './findings';
import { upscalingOf, type UpscalingParameters } from './geometry-scaling';
import { isOn, textureOffsetOf, viewPatchOf, type ViewPatch } from './patches';
import { planeOf, type ScaledPlane } from './planes';

/** An atlas with its videos in nominal format. */
export interface MivAtlas {
  frame: AtlasFrame;
  blocks: BlockToPatch;
  /** By `Patch.index`; for a patch that gives no samples, the reason. */
  patches: (ViewPatch | string)[];
  /** By `Patch.index`. */
  textureOffsets: ViewPatch['textureOffset'][];
  /** A sample is occupied if it is above the threshold. */
  occupancy?: { plane: ScaledPlane; threshold: number };
  /** `plane` is as it was coded, before any upscaling. */
  geometry?: { plane: ScaledPlane; upscaling?: UpscalingParameters; holdsOccupancy: boolean };
  texture?: [ScaledPlane, ScaledPlane, ScaledPlane];
  /** Of its own texture, or of the mid grey that stands in for one. */
  format: TextureFormat;
  transparency?: { plane: ScaledPlane; bitDepth: number };
}

export interface MivFrame {
  atlases: MivAtlas[];
  /** What pictures are made in: the colour of the first texture, at the greatest depth of all. Absent without texture. */
  texture?: TextureFormat;
  /** What came up here, without the findings of the decoded frame. */
  findings: Finding[];
}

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
    attributeOf(AttributeType.TEXTURE),
    attributeOf(AttributeType.TRANSPARENCY),
  ];
  const views = new Map(metadata.common?.views.map((view) => [view.id, view]));
  // H.2.2 asks the VPS. The ASPS may repeat its flag, which serves where the VPS has no extension.
  const embedded =
    mivExtensionOf(metadata.vps)?.vme_embedded_occupancy_enabled_flag ??
    frame.asps.asps_miv_extension?.asme_embedded_occupancy_enabled_flag;
  return {
    frame,
    blocks: blockToPatch(frame),
    patches: frame.patches.map((patch) =>
      occupancy && !occupancyVideo
        ? 'the occupancy video is missing'
        : viewPatchOf(frame, patch, views.get(patch.projectionId), options),
    ),
    textureOffsets: frame.patches.map((patch) => textureOffsetOf(patch, options)),
    occupancy: occupancy &&
      occupancyVideo && {
        plane: planeOf(occupancyVideo.picture, 0, occupancy, frame),
        threshold: occupancyThreshold(occupancy),
      },
    geometry: geometry &&
      geometryVideo && {
        plane: planeOf(geometryVideo.picture, 0, geometry, frame),
        upscaling: isOn(options, 'geometryUpscaling') ? upscalingOf(metadata, frame) : undefined,
        holdsOccupancy: !occupancy && embedded === 1,
      },
    texture: texture && [texture.plane(0), texture.plane(1), texture.plane(2)],
    format: texture ? { bitDepth: texture.bitDepth, colour: texture.colour } : GREY,
    transparency: transparency && { plane: transparency.plane(0), bitDepth: transparency.bitDepth },
  };
}

/** Unpacking and nominal format. It frees the kernels' memory, and so ends all that lies there of the frame before. */
export function prepareFrame(decoded: DecodedFrame, options: ReconstructionOptions): MivFrame {
  startAfresh();
  const unpacked = unpackFrame({ ...decoded, findings: [] });
  const atlases = decoded.metadata.atlases.map((frame) => readAtlas(unpacked, frame, options));
  const formats = atlases.filter(({ texture }) => texture).map(({ format }) => format);
  return {
    atlases,
    texture: formats[0] && { ...formats[0], bitDepth: Math.max(...formats.map(({ bitDepth }) => bitDepth)) },
    findings: [...unpacked.findings, ...findingsOf(decoded, atlases)],
  };
}
