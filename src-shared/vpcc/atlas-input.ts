import { activityOf, isActive, type Activity } from '../atlas/activity';
import { blockToPatch, type BlockToPatch } from '../atlas/block-to-patch';
import type { AtlasFrame } from '../atlas/frame';
import { invalid, unsupported } from '../base/errors';
import type { Finding } from '../base/findings';
import { requireWithin } from '../base/limits';
import { kernelFields } from '../kernels';
import { bitDepthTable, withBitDepthReadings } from '../nominal/bit-depth';
import type { DecodedFrame } from '../nominal/decoded-frame';
import { findPicture } from '../nominal/find-picture';
import { kernelPlane } from '../nominal/kernel-plane';
import { resizePicture } from '../nominal/resolution';
import { describeAtlas, type AtlasDescription, type NominalFormat } from '../syntax/v3c/components';
import { FIRST_VIDEO, videoName, type VideoId } from '../syntax/v3c/video-id';
import type { Picture, Samples } from '../video/picture';
import type { VideoColour } from '../video/types';

/** The nominal value at (x, y) is `table[samples[y * width + x]]`. */
export interface CodedPlane {
  samples: Samples;
  width: number;
  height: number;
  table: Uint16Array;
}

export const valueAt = ({ samples, width, table }: CodedPlane, x: number, y: number): number =>
  table[samples[y * width + x]!]!;

type GeometryPlane = CodedPlane & { picture: Picture };
type VideoPart = Pick<VideoId, 'component'> & Partial<VideoId>;

/** Samples and points are kept in 16 bits and in single precision. */
const MOST_BITS = 16;
const MOST_CHANNELS = 64;

/** One atlas of a frame with its videos, as far as they are there. It throws if it can give no points at all. */
export class AtlasInput {
  /** Its `mapPredictors`, like all map numbers in reconstruction, count the maps in use. */
  readonly description: AtlasDescription;
  readonly activity: Activity;
  /** The index in the stream of each map in use. */
  readonly maps: number[] = [];
  readonly bitDepth3d: number;
  /** Only projected patches own blocks, as in TMC2. */
  readonly blocks: BlockToPatch;
  /** By map, at the size of the atlas; up to the first that is missing. */
  readonly geometry: GeometryPlane[] = [];
  private readonly geometryFormat: NominalFormat;
  private kernelPlanes: number[] | undefined;

  constructor(
    private readonly frame: DecodedFrame,
    readonly atlas: AtlasFrame,
    readonly findings: Finding[],
  ) {
    requireWithin('atlas side', Math.max(atlas.width, atlas.height));
    requireWithin('samples in an atlas or picture', atlas.width * atlas.height);
    const described = withBitDepthReadings(describeAtlas(frame.metadata.vps, atlas.atlasId), atlas.readings);
    this.activity = activityOf(frame.metadata, atlas.atlasId);
    this.description = { ...described, mapPredictors: this.chooseMaps(described) };
    const { geometry, occupancy, attributes } = described;
    if (!geometry || !occupancy) {
      const message = `the VPS gives atlas ${atlas.atlasId} no ${geometry ? 'occupancy' : 'geometry'}, which V-PCC needs`;
      throw invalid('reconstruction.component', message, { clause: 'V3C H.11.1' });
    }
    const deepest = Math.max(...[geometry, occupancy, ...attributes].map(({ bitDepth }) => bitDepth));
    if (deepest > MOST_BITS)
      throw unsupported(
        'reconstruction.bit-depth',
        `a nominal bit depth of ${deepest} is more than the ${MOST_BITS} that can be reconstructed`,
      );
    const widest = Math.max(...attributes.map(({ dimension }) => dimension));
    if (widest > MOST_CHANNELS)
      throw invalid(
        'reconstruction.component',
        `the partitions of an attribute have ${widest} channels, and at most ${MOST_CHANNELS} are allowed`,
        { clause: 'V3C 8.4.4.5' },
      );
    this.geometryFormat = geometry;
    this.bitDepth3d = geometry.bitDepth3d;
    this.blocks = blockToPatch({ ...atlas, patches: atlas.patches.filter(({ type }) => type === 'projected') });
    for (let map = 0; map < this.maps.length; map++) {
      const plane = this.geometryPlane({ map });
      if (!plane) break;
      this.geometry.push(plane);
    }
  }

  /** Adds a finding, once. */
  report(finding: Finding): void {
    if (!this.findings.some(({ message }) => message === finding.message)) this.findings.push(finding);
  }

  /** A picture as it was decoded. One that is missing is reported, unless it is not active. */
  picture(part: VideoPart): { picture: Picture; colour: VideoColour } | undefined {
    const id = this.idOf(part);
    if (!isActive(this.activity, id, true)) return undefined;
    const found = findPicture(this.frame.videos, id);
    if (!found) {
      const loss =
        part.component === 'attribute' ? 'that attribute is left out' : 'the points that need it are left out';
      this.report({
        severity: 'warning',
        rule: 'reconstruction.video',
        message: `there is no picture of ${this.nameOf(part)}: ${loss}`,
      });
    }
    return found;
  }

  /** B.3.3. Auxiliary video keeps its size, which TMC2 signals wrongly. */
  nominalPicture(part: VideoPart): { picture: Picture; colour: VideoColour } | undefined {
    const found = this.picture(part);
    if (!found || part.aux) return found;
    const { width, height } = this.atlas;
    const picture = resizePicture(found.picture, width, height);
    if (picture !== found.picture) {
      const sizes = `${found.picture.width}×${found.picture.height}, and is resampled to the atlas's ${width}×${height}`;
      this.report({
        severity: 'note',
        rule: 'reconstruction.video-size',
        clause: 'V3C B.3.3',
        message: `${this.nameOf(part)} is ${sizes}`,
      });
    }
    return { ...found, picture };
  }

  geometryPlane(part: { map: number } | { aux: true }): GeometryPlane | undefined {
    const picture = this.nominalPicture({ component: 'geometry', ...part })?.picture;
    if (!picture) return undefined;
    const { width, height, planes, bitDepth } = picture;
    return { picture, samples: planes[0]!, width, height, table: bitDepthTable(bitDepth, this.geometryFormat) };
  }

  /** The addresses of the maps' planes in the kernels, to which they are copied when first asked for. Attributes take their place later. */
  kernelGeometry(): number[] {
    return (this.kernelPlanes ??= this.geometry.map(({ picture }, map) =>
      kernelFields(`geometry plane ${map}`, kernelPlane(`map ${map} channel 0`, picture, 0, this.geometryFormat)),
    ));
  }

  private nameOf(part: VideoPart): string {
    return videoName(this.idOf(part));
  }

  private idOf(part: VideoPart): VideoId {
    const map = part.map === undefined || part.aux ? 0 : this.maps[part.map]!;
    return { atlas: this.atlas.atlasId, ...FIRST_VIDEO, ...part, map };
  }

  /** F.3.10: takes the maps that are active, and gives the predictor of each among those. */
  private chooseMaps({ mapPredictors }: AtlasDescription): AtlasDescription['mapPredictors'] {
    return mapPredictors.flatMap((predictor, map) => {
      if (this.activity.maps && !this.activity.maps.includes(map)) return [];
      if (predictor !== undefined && !this.maps.includes(predictor)) {
        const message = `map ${map} is a difference from map ${predictor}, which is not active: its points are left out`;
        this.report({ severity: 'warning', rule: 'reconstruction.video', clause: 'V3C F.3.10', message });
        return [];
      }
      this.maps.push(map);
      return [predictor === undefined ? undefined : this.maps.indexOf(predictor)];
    });
  }
}
