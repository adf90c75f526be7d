import type { AtlasFrame } from '@shared/atlas/frame';
import type { ReadingDecision } from '@shared/atlas/readings';
import { isAbort, surviving } from '@shared/base/errors';
import type { DecodedVideo } from '@shared/nominal/decoded-frame';
import { findPicture } from '@shared/nominal/find-picture';
import { unpackFrame } from '@shared/nominal/unpack';
import type { Bitstream } from '@shared/stream/bitstream';
import type { Group } from '@shared/stream/group';
import type { AtlasPictures, StreamReadings } from '@shared/stream/readings';
import { excessOf } from '@shared/stream/readings/picture-evidence';
import { SURVEYED_FRAMES } from '@shared/stream/readings/survey';
import { isTurned, mirroredSlack } from '@shared/stream/readings/usage';
import { describeAtlas } from '@shared/syntax/v3c/components';
import type { VideoId } from '@shared/syntax/v3c/video-id';
import { traitsOf } from '@shared/toolsets';
import type { Track } from './frame-source';

/** The first frames may be damaged, or may look alike under both readings. */
const MOST_FRAMES = 4;

const COMPONENTS = ['occupancy', 'geometry', 'attribute'] as const;
type Component = (typeof COMPONENTS)[number];

/**
 * Decodes the few pictures that tell the readings which atlas data leaves open. They are always the same pictures,
 * so that no result depends on which frame is asked for first.
 */
export class PictureSurvey {
  private placed: Promise<void> | undefined;
  private readonly sampled = new Map<Component, Promise<void>>();

  constructor(
    private readonly bitstream: Bitstream,
    private readonly tracksOf: (group: Group) => Track[],
  ) {}

  /** Settles where patches lie. Most streams need no picture for that. */
  placePatches(): Promise<void> {
    const group = this.bitstream.groups.find(({ toolset }) => traitsOf(toolset).hasPlanes);
    if (!group) return Promise.resolve();
    const readings = this.bitstream.readingsOf(group.vps!);
    const isTelling = (atlas: AtlasFrame): boolean =>
      atlas.patches.some((patch) => isTurned(patch) || mirroredSlack(patch, atlas).some(Boolean));
    return (this.placed ??= this.look(group, readings, 'occupancy', () => readings.needsOccupancy, isTelling));
  }

  /** Settles all that the frames of a group depend on. */
  async settle(group: Group): Promise<void> {
    if (!traitsOf(group.toolset).hasPlanes) return;
    await this.placePatches();
    const readings = this.bitstream.readingsOf(group.vps!);
    await Promise.all(
      this.deeperComponents(group).map((component) => {
        const name = `${component}BitDepth` as const;
        const sample = async (): Promise<void> => {
          const first = this.bitstream.groups.find((other) => this.deeperComponents(other).includes(component))!;
          await this.look(first, readings, component, () => readings.isOpen(name));
          readings.use(name);
        };
        return this.sampled.get(component) ?? this.sampled.set(component, sample()).get(component);
      }),
    );
  }

  /** Those of the first group's toolset. */
  async decisions(): Promise<ReadingDecision[]> {
    const group = this.bitstream.groups.find(({ vps }) => vps);
    if (!group) return [];
    await this.settle(group);
    return this.bitstream.readingsOf(group.vps!).decisions;
  }

  private deeperComponents(group: Group): Component[] {
    const { vps, toolset } = group;
    const tracks = vps && traitsOf(toolset).hasPlanes ? this.tracksOf(group) : [];
    const isDeeper = (id: VideoId, bitDepth = 0): boolean => {
      const atlas = describeAtlas(vps!, id.atlas);
      const nominal = id.component === 'attribute' ? atlas.attributes[id.attribute] : atlas[id.component as 'geometry'];
      return excessOf(id.component, bitDepth, nominal) > 0;
    };
    const idsIn = ({ id }: Track): VideoId[] =>
      id.component === 'packed' ? describeAtlas(vps!, id.atlas).regions.map((region) => region.id) : [id];
    return COMPONENTS.filter((component) =>
      tracks.some((track) => idsIn(track).some((id) => id.component === component && isDeeper(id, track.bitDepth))),
    );
  }

  /** Shows `readings` a component, with the occupancy, in the frames from the start of a group while `isOpen`. */
  private async look(
    start: Group,
    readings: StreamReadings,
    component: Component,
    isOpen: () => boolean,
    isTelling = ({ patches }: AtlasFrame): boolean => patches.length > 0,
  ): Promise<void> {
    if (!isOpen()) return;
    let left = MOST_FRAMES;
    const end = Math.min(this.bitstream.frameCount, start.firstFrame + SURVEYED_FRAMES.more);
    for (let frame = start.firstFrame; left > 0 && frame < end && isOpen(); frame++) {
      const group = this.bitstream.groupOfFrame(frame);
      if (group.toolset !== start.toolset || !group.frame(frame).atlases.some(isTelling)) continue;
      const tracks = this.tracksOf(group).filter(
        ({ id }) => [component, 'occupancy', 'packed'].includes(id.component) && id.map === 0,
      );
      left--;
      await withPictures(group, tracks, frame, (atlases) =>
        component === 'occupancy' ? readings.weighOccupancy(atlases) : readings.weighSamples(atlases),
      );
    }
  }
}

/** A picture that is damaged or cannot be had is no evidence. Whoever asks for its frame is told why. */
async function withPictures(
  group: Group,
  tracks: Track[],
  frame: number,
  work: (atlases: AtlasPictures[]) => void,
): Promise<void> {
  const results = await Promise.allSettled(tracks.map((track) => track.take(track.pictureAt(frame, 0).picture)));
  try {
    const aborted = results.find((result) => result.status === 'rejected' && isAbort(result.reason));
    if (aborted) throw (aborted as PromiseRejectedResult).reason;
    const taken = results.flatMap((result, i): DecodedVideo[] =>
      result.status === 'fulfilled' && !result.value.fault
        ? [{ id: tracks[i]!.id, colour: {}, pictures: [result.value.picture] }]
        : [],
    );
    const metadata = group.frame(frame);
    const videos = surviving([], () => unpackFrame({ metadata, videos: taken, findings: [] }).videos) ?? [];
    work(
      metadata.atlases.map((atlas) => {
        const description = describeAtlas(metadata.vps, atlas.atlasId);
        // The auxiliary video may be the only one that is deeper than nominal.
        const deepest = (component: Component, attribute = 0) =>
          [false, true]
            .flatMap((aux) => findPicture(videos, { atlas: atlas.atlasId, component, attribute, aux })?.picture ?? [])
            .sort((a, b) => b.bitDepth - a.bitDepth)[0];
        const attributes = description.attributes.map((_, i) => deepest('attribute', i));
        return { atlas, description, occupancy: deepest('occupancy'), geometry: deepest('geometry'), attributes };
      }),
    );
  } finally {
    for (const result of results) if (result.status === 'fulfilled') result.value.release();
  }
}
