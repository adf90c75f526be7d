import { z } from 'zod';
import { index } from '../../base/schemas';
import { prepareFrame, type MivFrame } from '../../miv/atlases';
import { occupancyOf } from '../../miv/samples';
import { leastOccupiedSample } from '../../nominal/bit-depth';
import type { DecodedFrame } from '../../nominal/decoded-frame';
import { findPicture } from '../../nominal/find-picture';
import { unpackFrame } from '../../nominal/unpack';
import type { Size } from '../../space/box';
import { describeAtlas, type AtlasDescription } from '../../syntax/v3c/components';
import { FIRST_VIDEO, videoName, type Component, type VideoId } from '../../syntax/v3c/video-id';
import { traitsOf, type Toolset } from '../../toolsets';
import type { Picture, Samples } from '../../video/picture';
import type { VideoColour } from '../../video/types';

export const ATLAS_COMPONENTS = ['occupancy', 'geometry', 'attribute'] as const;

/** Which pictures of a frame to show. An atlas that lacks what is asked for gives the nearest that it has. */
export const pictureChoice = z.object({
  /** By default all. */
  atlas: index.optional(),
  components: z.array(z.enum(ATLAS_COMPONENTS)),
  source: z.union([index, z.enum(['auxiliary', 'packed'])]),
  attribute: index,
  partition: index,
});
export type PictureChoice = z.infer<typeof pictureChoice>;

export interface ChosenPicture {
  id: VideoId;
  /** Its samples as they were decoded. */
  picture?: Picture;
  /** The size that was decoded, if `picture` is a preview with fewer samples. */
  wholeSize?: Size;
  /** Why there is no picture. */
  problem?: string;
  colour: VideoColour;
  /** Geometry: the least and the greatest value in the picture. */
  range?: [min: number, max: number];
  /** Occupancy: the least decoded value that counts as occupied. */
  leastOccupied?: number;
  /** Worked out from the geometry and the patches, since no video carries it. */
  isDerived?: boolean;
}

const hasComponent = (description: AtlasDescription, component: Component): boolean =>
  component === 'packed'
    ? description.regions.length > 0
    : component === 'attribute'
      ? description.attributes.length > 0
      : description[component] !== undefined;

/** MIV's occupancy can be shown without a video of its own. */
export const canShow = (description: AtlasDescription, component: Component, toolset: Toolset): boolean =>
  hasComponent(description, component) || (component === 'occupancy' && traitsOf(toolset).hasEmbeddedOccupancy);

function wantedIds(atlas: number, description: AtlasDescription, choice: PictureChoice, toolset: Toolset): VideoId[] {
  const plain = { atlas, ...FIRST_VIDEO };
  if (choice.source === 'packed' && hasComponent(description, 'packed')) return [{ ...plain, component: 'packed' }];
  const aux = choice.source === 'auxiliary' && description.hasAuxiliaryVideo;
  const map = typeof choice.source === 'number' ? Math.min(choice.source, description.mapCount - 1) : 0;
  const attribute = Math.min(choice.attribute, description.attributes.length - 1);
  const partition = Math.min(choice.partition, (description.attributes[attribute]?.partitions.length ?? 1) - 1);
  const ids: VideoId[] = [
    ...(aux ? [] : [{ ...plain, component: 'occupancy' as const }]),
    { ...plain, component: 'geometry', map, aux },
    { ...plain, component: 'attribute', attribute, partition, map, aux },
  ];
  return ids.filter(
    ({ component }) =>
      (choice.components as Component[]).includes(component) && canShow(description, component, toolset),
  );
}

function rangeOf(samples: Samples): [min: number, max: number] {
  let [min, max] = [2 ** 16, 0];
  for (let i = 0; i < samples.length; i++) {
    const sample = samples[i]!;
    if (sample < min) min = sample;
    if (sample > max) max = sample;
  }
  return [min, max];
}

function derivedOccupancy(frame: MivFrame, atlasId: number): Picture {
  const atlas = frame.atlases.find((each) => each.frame.atlasId === atlasId)!;
  const { width, height } = atlas.frame;
  return { width, height, bitDepth: 1, chroma: '400', planes: [occupancyOf(atlas)] };
}

function problemOf({ findings }: DecodedFrame, id: VideoId): string {
  const names = [id, { ...id, map: 0 }, { atlas: id.atlas, component: 'packed' as const, ...FIRST_VIDEO }].map(
    videoName,
  );
  const cause = findings.find(
    ({ rule, message }) => rule === 'video.absent' || names.some((name) => message.startsWith(`video ${name}:`)),
  );
  return cause?.message.replace(/^video \w+: /, '') ?? `the stream has no picture of ${videoName(id)} for this frame`;
}

/** The pictures share their samples with `frame`. */
export function choosePictures(frame: DecodedFrame, atlases: number[], choice: PictureChoice): ChosenPicture[] {
  const videos = [...frame.videos, ...(choice.source === 'packed' ? frame : unpackFrame(frame)).videos];
  let prepared: MivFrame | undefined;
  return atlases.flatMap((atlasId) => {
    const description = describeAtlas(frame.metadata.vps, atlasId);
    return wantedIds(atlasId, description, choice, frame.metadata.toolset).map((id): ChosenPicture => {
      if (id.component === 'occupancy' && !description.occupancy) {
        const geometry = { ...id, component: 'geometry' as const };
        if (description.geometry && !findPicture(videos, geometry))
          return { id, colour: {}, problem: 'it follows from the geometry picture, which is missing' };
        prepared ??= prepareFrame(frame, {});
        return { id, colour: {}, isDerived: true, picture: derivedOccupancy(prepared, atlasId) };
      }
      const found = findPicture(videos, id);
      if (!found) return { id, colour: {}, problem: problemOf(frame, id) };
      if (id.component === 'attribute' || id.component === 'packed') return { id, ...found };
      const luma = found.picture.planes[0]!;
      const chosen = { id, colour: found.colour, picture: { ...found.picture, planes: [luma] } };
      if (id.component === 'geometry') return { ...chosen, range: rangeOf(luma) };
      const readings = frame.metadata.atlases[0]?.readings;
      return {
        ...chosen,
        leastOccupied: leastOccupiedSample(found.picture.bitDepth, description.occupancy!, readings),
      };
    });
  });
}
